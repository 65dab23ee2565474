// The current state and its failure chain are the walks from every offset that are still going.
// A walk's hit is known when it ends, and it ends once, so recording hits then costs one step for
// each offset, where listing every keyword that ends at each byte would cost one for each match.
//
// A failed goto shows the walks that end at the head of the chain. Those that end further down,
// behind one that goes on, are found through the `dropped` link of the state just entered.
#include "core/scan/failure_scan.h"

namespace ac {

void scan_with_failure_links(Host& host, const Tables& tables, const Haystack& text,
                             Buffer<KeywordId>& longest) {
  const uint8_t* const bytes = text.rest();
  const size_t size = text.rest_size();
  const size_t starts = text.until - text.from;
  longest.clear();
  longest.resize(starts, kNoKeyword);

  size_t position = 0;
  // Measured: left as calls, these two cost a sixth of the time.
  const auto end_walk = [&](State state) __attribute__((always_inline)) {
    host.pace();
    if (tables.node(state).holds_match()) {
      if (const size_t start = position - tables.depth(state); start < starts)
        longest[start] = tables.longest(state, bytes + start, size - start);
    }
    return tables.failure(state);
  };
  const auto step = [&](State state, uint8_t byte) __attribute__((always_inline)) {
    while (!tables.advance(state, byte) && state != kRoot) state = end_walk(state);
    return state;
  };

  State state = kRoot;
  const size_t last = std::min(size, starts + tables.max_length());
  for (; position < last; ++position) {
    if (position >= starts && tables.depth(state) <= position - starts) return;
    const uint8_t byte = bytes[position];
    State above = state;
    state = step(state, byte);
    // Forged links need not lead down the chain.
    for (State suffix = tables.dropped(state); suffix != kRoot && suffix < above;) {
      above = suffix;
      suffix = tables.dropped(step(suffix, byte));
      host.pace();
    }
  }
  while (state != kRoot) state = end_walk(state);
}

}  // namespace ac
