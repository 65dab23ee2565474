#include "core/compile/prefix_index.h"

#include <numeric>

namespace ac {
namespace {

// A larger list has so many candidates that walks in step hide their cache misses as well.
constexpr size_t kMostRecordBytes = size_t{1} << 20;
constexpr size_t kMostInBucket = 8;
// Crowded buckets are walked one at a time, which is slower than without an index.
constexpr size_t kPatternsPerCrowdedOne = 8;

// One for each group of equal patterns, or none if they are too many for an index.
Buffer<Pattern> distinct_patterns(Host& host, const PatternSet& patterns,
                                  const ColumnValues& columns) {
  Buffer<Pattern> distinct(host);
  size_t bytes = 0;
  for (const Pattern& pattern : patterns.patterns()) {
    host.pace();
    if (columns[kTotal][pattern.id] == 0) continue;
    bytes += sizeof(IndexRecord) + pattern.length;
    if (bytes > kMostRecordBytes || pattern.id > IndexRecord::kMaxKeyword)
      return Buffer<Pattern>(host);
    distinct.push_back(pattern);
  }
  return distinct;
}

// All but records_size.
PrefixIndex::Shape shape_for(const Buffer<Pattern>& distinct) {
  const auto bucket_count = static_cast<uint32_t>(distinct.size() * 3 / 2);
  uint32_t key_width = Head::kSize;
  uint32_t bytes = 0;
  for (const Pattern& pattern : distinct) {
    key_width = std::min(key_width, pattern.length);
    bytes += sizeof(IndexRecord) + pattern.length;
  }
  // With a fifth to spare, few buckets are pushed far by the ones before.
  return {bucket_count, key_width, 0, (bytes + bytes / 5) / bucket_count + 1};
}

// Puts `distinct` in order of bucket, and returns where each bucket ends.
Buffer<uint32_t> sort_by_bucket(Host& host, const PatternSet& patterns,
                                const PrefixIndex::Shape& shape, Buffer<Pattern>& distinct) {
  Buffer<uint32_t> buckets(host);
  buckets.reserve(distinct.size());
  Buffer<uint32_t> places(host, shape.bucket_count, 0);
  for (const Pattern& pattern : distinct) {
    host.pace();
    Head head{};
    std::memcpy(&head, patterns.bytes(pattern), shape.key_width);
    buckets.push_back(static_cast<uint32_t>(shape.bucket_of(head)));
    ++places[buckets.back()];
  }
  std::exclusive_scan(places.begin(), places.end(), places.begin(), 0U);
  Buffer<Pattern> sorted(host);
  sorted.resize(distinct.size());
  for (size_t i = 0; i < distinct.size(); ++i) sorted[places[buckets[i]]++] = distinct[i];
  distinct.swap(sorted);
  return places;
}

bool is_crowded(std::span<const Pattern> bucket) {
  return bucket.size() > kMostInBucket ||
         std::any_of(bucket.begin(), bucket.end(), [](const Pattern& pattern) {
           return pattern.length > IndexRecord::kMaxLength;
         });
}

void append_bucket(const PatternSet& patterns, std::span<Pattern> bucket, Bytes& records) {
  std::sort(bucket.begin(), bucket.end(), [](const Pattern& left, const Pattern& right) {
    return left.length != right.length ? left.length > right.length : left.id < right.id;
  });
  for (const Pattern& pattern : bucket) {
    records.resize(records.size() + sizeof(IndexRecord));
    store(records.end() - sizeof(IndexRecord),
          IndexRecord::make(pattern.id, pattern.length, &pattern == &bucket.back()));
    records.append(patterns.bytes(pattern), pattern.length);
  }
}

}  // namespace

PrefixIndexBuilder::PrefixIndexBuilder(Host& host, const PatternSet& patterns,
                                       const ColumnValues& columns)
    : host_(host), directory_(host), records_(host) {
  Buffer<Pattern> distinct = distinct_patterns(host, patterns, columns);
  if (distinct.empty()) return;
  const PrefixIndex::Shape shape = shape_for(distinct);

  Buffer<uint32_t> directory = sort_by_bucket(host, patterns, shape, distinct);
  Bytes records(host, PrefixIndex::kFirstRecord, 0);
  size_t begin = 0;
  size_t crowded = 0;
  for (size_t number = 0; number < directory.size(); ++number) {
    host.pace();
    uint32_t& entry = directory[number];
    const std::span<Pattern> bucket(distinct.data() + begin, entry - begin);
    begin = entry;
    if (bucket.empty()) {
      entry = PrefixIndex::kFirstRecord;
    } else if (is_crowded(bucket)) {
      entry = PrefixIndex::kCrowded;
      crowded += bucket.size();
      if (crowded * kPatternsPerCrowdedOne > distinct.size()) return;
    } else {
      // The first records go where empty buckets look for them.
      if (records.size() > PrefixIndex::kFirstRecord)
        records.resize(std::max(records.size(), number * shape.stride), 0);
      entry = static_cast<uint32_t>(records.size());
      append_bucket(patterns, bucket, records);
    }
  }
  shape_ = shape;
  shape_.records_size = static_cast<uint32_t>(records.size());
  directory_ = std::move(directory);
  records_ = std::move(records);
}

void PrefixIndexBuilder::write(uint8_t* out) const {
  if (shape_.bucket_count == 0) return;
  Column::write(host_, directory_, shape_.directory(), out);
  uint8_t* const records = out + shape_.directory_size();
  paced_copy(host_, records_.data(), records_.size(), records);
  std::fill(records + records_.size(), out + shape_.stored_size(), 0);
}

}  // namespace ac
