// Highway compiles this file once for each instruction set.
#include "core/scan/index_lookup.h"

#include "core/format/damage.h"
#include "core/scan/trie_walker.h"
#include "core/simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/scan/index_lookup.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if AC_VECTOR_TARGET
HWY_BEFORE_NAMESPACE();
namespace ac::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using HeadLanes = hn::FixedTag<uint8_t, Head::kSize>;

// About what each costs in trie steps.
constexpr size_t kStepsPerRecord = 3;
constexpr size_t kStepsPerTail = 4;

constexpr size_t kCacheLine = 64;

// Bytes past the end of the text may be anything.
HWY_INLINE void read_head(std::span<const uint8_t> text, size_t position, Head& head) {
  static constexpr std::array<uint8_t, size_t{2} * Head::kSize> kPlaces{
      0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  const HeadLanes lanes;
  const size_t start = HWY_MIN(position, text.size() - Head::kSize);
  hn::StoreU(hn::TableLookupBytes(hn::LoadU(lanes, &text[start]),
                                  hn::LoadU(lanes, &kPlaces[position - start])),
             lanes, reinterpret_cast<uint8_t*>(&head));
}

HWY_INLINE size_t equal_bytes(const Head& head, const uint8_t* keyword) {
  const HeadLanes lanes;
  const auto text = hn::LoadU(lanes, reinterpret_cast<const uint8_t*>(&head));
  uint64_t equal = 0;
  hn::StoreMaskBits(lanes, hn::Eq(text, hn::LoadU(lanes, keyword)),
                    reinterpret_cast<uint8_t*>(&equal));
  return std::countr_one(equal);
}

// The longest keyword that `rest` starts with, in the bucket at `place`. Reads no more records
// once `steps` reaches `budget`.
HWY_INLINE KeywordId search_bucket(std::span<const uint8_t> records, size_t place, const Head& head,
                                   std::span<const uint8_t> rest, size_t& steps, size_t budget) {
  while (steps < budget) {
    require_sound(place < records.size(), "its index is cut short");
    const auto record = load<IndexRecord>(&records[place]);
    const uint8_t* const keyword = records.data() + place + sizeof record;
    const size_t length = record.length();
    place += sizeof record + length;
    steps += kStepsPerRecord;

    size_t equal = HWY_MIN(equal_bytes(head, keyword), rest.size());
    if (equal == Head::kSize && length > equal && length <= rest.size()) [[unlikely]] {
      require_sound(place <= records.size(), "its index is cut short");
      steps += kStepsPerTail;
      if (std::memcmp(&rest[equal], keyword + equal, length - equal) == 0) equal = length;
    }
    // One branch for both, which is easy to predict: most buckets have one record.
    const uint32_t matches = equal >= length ? 1 : 0;
    if (((matches | record.bits) & IndexRecord::kIsLast) != 0) return record.keyword() & -matches;
  }
  return kNoKeyword;
}

size_t look_up(const Tables& tables, const Haystack& haystack, std::span<const uint16_t> candidates,
               size_t budget, Hit* hits) {
  const PrefixIndex& index = tables.index();
  const std::span<const uint8_t> records = index.records();
  const std::span<const uint8_t> text(haystack.bytes, haystack.size);
  const uint32_t from = haystack.from;

  // A pass of its own, so that the cache misses overlap.
  std::array<Head, kBatchSize> heads;
  std::array<uint32_t, kBatchSize> starts;
  for (size_t i = 0; i < candidates.size(); ++i) {
    read_head(text, from + candidates[i], heads[i]);
    const size_t bucket = index.shape().bucket_of(heads[i]);
    const size_t near_start = HWY_MIN(bucket * index.shape().stride, records.size());
    __builtin_prefetch(records.data() + near_start);
    // Still inside the tables, as more of them follows the index.
    __builtin_prefetch(records.data() + near_start + kCacheLine);
    starts[i] = index.start_of(bucket);
  }

  size_t count = 0;
  size_t steps = 0;
  for (size_t i = 0; i < candidates.size(); ++i) {
    const uint32_t position = from + candidates[i];
    KeywordId keyword = kNoKeyword;
    if (starts[i] == PrefixIndex::kCrowded) [[unlikely]] {
      State state = kRoot;
      size_t left = budget - steps;
      if (!finish_walk(tables, haystack, state, position, left)) return kOverBudget;
      steps = budget - left;
      keyword = tables.longest(state);
    } else {
      keyword = search_bucket(records, starts[i], heads[i], text.subspan(position), steps, budget);
      if (steps >= budget) return kOverBudget;
      require_sound(keyword <= tables.keyword_count(), "its index names a keyword that it lacks");
    }
    hits[count] = {position, keyword};
    count += keyword != kNoKeyword ? 1 : 0;
  }
  return count;
}

}  // namespace
}  // namespace ac::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace ac {

LookUpKernel look_up_kernel(Simd simd) { return AC_CHOOSE_KERNEL(simd, look_up, LookUpKernel{}); }

}  // namespace ac
#endif
