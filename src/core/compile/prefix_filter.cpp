#include "core/compile/prefix_filter.h"

#include <array>

namespace ac {

void write_prefix_filter(Host& host, const PatternSet& patterns, PrefixFilter filter,
                         uint8_t* out) {
  if (!filter.exists()) return;
  std::memset(out, 0, filter.stored_size());
  std::array<uint8_t, PrefixFilter::kWidest> padded{};
  for (const Pattern& pattern : patterns.patterns()) {
    host.pace();
    if (pattern.length < filter.shortest_held()) continue;
    std::memcpy(padded.data(), patterns.bytes(pattern),
                std::min<size_t>(pattern.length, filter.width));
    const size_t pieces = pattern.length < filter.width ? pattern.length / PrefixFilter::kPieceSize
                                                        : filter.piece_count();
    uint64_t hash = 0;
    // Past `width`, the padding is still zeros.
    for (size_t piece = 0; piece < pieces; ++piece)
      hash += PrefixFilter::hash_of(padded.data(), piece);
    uint8_t* const word = out + filter.word_offset(hash);
    store(word, load<uint32_t>(word) | 1U << PrefixFilter::first_bit(hash) |
                    1U << PrefixFilter::second_bit(hash));
  }
}

}  // namespace ac
