#include "core/spelling/approximate_filter.h"

namespace ac {

constinit const std::array<uint64_t, 2048> ApproximateFilter::kBitSets = [] {
  std::array<uint64_t, 2048> sets{};
  uint64_t random = 1;
  for (uint64_t& set : sets) {
    while (std::popcount(set) < 5) {
      random = random * 6364136223846793005 + 1442695040888963407;
      set |= uint64_t{1} << (random >> 58);
    }
  }
  return sets;
}();

void ApproximateFilter::Builder::add_exact(std::span<const uint8_t> skeleton) {
  const size_t size = (std::min<size_t>(skeleton.size(), 7) - 1) | 1;
  uint64_t first = 0;
  std::memcpy(&first, skeleton.data(), size);
  keys_.push_back(exact_key(first, size));
  kinds_ |= uint64_t{1} << size;
}

// A keyword that takes a typo has at least 8 letters, and one that takes two at least 13.
void ApproximateFilter::Builder::add_with_typos(std::span<const uint8_t> skeleton,
                                                std::span<const uint8_t> word_typos,
                                                bool may_have_two) {
  const auto first = load<uint64_t>(skeleton.data());
  kinds_ |= kHasOneTypo;
  // The last key also serves for a letter that is added, and for typos that come later.
  for (size_t place = may_have_two ? 0 : 1; place < 8; ++place) {
    if (word_typos[place] != 0 || place == 7) keys_.push_back(without(first, place));
  }
  // A word that takes a typo has five letters, so two such words can both have one this early only
  // if they hold the second byte and the eighth.
  const auto early = word_typos.first(8);
  const bool has_two_early =
      std::find(early.begin(), early.end(), 2) != early.end() || (early[1] != 0 && early[7] != 0);
  if (!may_have_two || !has_two_early) return;
  kinds_ |= kHasTwoTypos;
  uint64_t tail = 0;
  std::memcpy(&tail, &skeleton[8], 5);
  keys_.push_back(tail_key(skeleton[0], tail));
  // One of the typos may swap the eighth letter with the ninth.
  keys_.push_back(tail_key(skeleton[0], (tail & ~low_bytes(1)) | skeleton[7]));
}

Buffer<uint64_t> ApproximateFilter::Builder::finish() const {
  // With 32 bits or more for each key, about one lookup in a thousand passes by chance.
  const size_t size = std::bit_ceil(keys_.size() / 2 + 256);
  Buffer<uint64_t> words(host_, 1 + size, 0);
  words[0] = kinds_;
  for (const uint64_t key : keys_) {
    host_.pace();
    const uint64_t hash = hash_of(key);
    words[1 + (hash >> shift_for(size))] |= bits_of(hash);
  }
  return words;
}

}  // namespace ac
