// The choice depends on the list alone, and is made in integers, so that every CPU
// makes the same.
#include "core/compile/scan_plan.h"

#include "core/compile/nibble_screen.h"
#include "core/compile/register_screen.h"

namespace ac {
namespace {

// Up to this many patterns need no filter: the screen tells them apart, even in DNA.
constexpr size_t kFewPatterns = kBuckets;
// One pattern in this many may be shorter than the prefix filter's width.
constexpr size_t kPatternsPerShortOne = 32;
// The filter is wide enough when only one pattern in this many shares that much with another. Text
// of the same kind will then seldom share it either.
constexpr size_t kPatternsPerAlikeOne = 64;

uint8_t log_words_for(size_t entries, size_t bits_each) {
  return std::clamp<uint32_t>(std::bit_width(entries * bits_each / 32), 4,
                              PrefixFilter::kMostLogWords);
}

// Leaves short_buckets to choose_screens().
PrefixFilter choose_prefix_filter(const LengthCounts& lengths, const Trie& trie) {
  const size_t count = lengths.total();
  uint32_t widest = 1;
  while (widest < PrefixFilter::kWidest &&
         lengths.shorter_than(widest + 1) <= count / kPatternsPerShortOne) {
    ++widest;
  }
  if (count <= kFewPatterns || widest < PrefixFilter::kNarrowest) return {};
  uint32_t width = PrefixFilter::kPieceSize;
  while (width < widest && trie.alike_for[width] > count / kPatternsPerAlikeOne)
    width += PrefixFilter::kPieceSize;
  PrefixFilter filter{};
  filter.width = std::min(width, widest);
  // Generous while the filter fits the first-level cache.
  filter.log_words =
      std::max(log_words_for(count, 16), std::min<uint8_t>(log_words_for(count, 64), 13));
  for (uint32_t piece = 0; piece + 1 < filter.piece_count(); ++piece) {
    const uint32_t end = PrefixFilter::kPieceSize * (piece + 1);
    const uint32_t next = std::min<uint32_t>(end + PrefixFilter::kPieceSize, filter.width);
    if (lengths.shorter_than(next) > lengths.shorter_than(end)) filter.early_ends |= 1U << piece;
  }
  return filter;
}

// A larger table tells more first bytes apart: capitals from 14 bits, and digits and punctuation
// from 15. A keyword of one or two bytes has little else to go by.
uint8_t gram_bits_for(const LengthCounts& lengths) {
  if (lengths.total() > 16'384 || lengths.shortest() == 1) return GramScreen::kMostBits;
  if (lengths.total() > 256 || lengths.shortest() == 2) return 14;
  return lengths.total() > 32 ? 13 : GramScreen::kLeastBits;
}

// Returns true if the list leaves most text without a candidate, even if only half of its grams are
// looked up. Short patterns have few to spare.
bool is_sparse(const LengthCounts& lengths) {
  // Each pattern counts once, and more for each of these lengths that it does not reach.
  const size_t crowding = lengths.total() + lengths.shorter_than(6) + 4 * lengths.shorter_than(5) +
                          10 * lengths.shorter_than(4) + 16 * lengths.shorter_than(3);
  return crowding <= 2560;
}

void choose_screens(Host& host, const PatternSet& patterns, const LengthCounts& lengths,
                    ScanPlan& plan) {
  // Past this share of a text's offsets, walking the nibble screen's candidates costs more than the
  // next screen would. A sparse list has the quicker of those.
  const uint32_t most_per_mille = is_sparse(lengths) ? 2 : 5;
  if (const auto nibbles = draft_nibble_screen(host, patterns, lengths, plan.filter.shortest_held(),
                                               most_per_mille)) {
    plan.screen = nibbles->has_only_bytes ? ScreenKind::kBytes : ScreenKind::kNibbles;
    plan.nibbles = nibbles->screen;
    plan.filter.short_buckets = nibbles->short_buckets;
    return;
  }
  // At an odd offset, a pattern of one byte would be known by five bits.
  const bool is_even = is_sparse(lengths) && lengths.shortest() > 1;
  const Buckets buckets(lengths, plan.filter.shortest_held());
  plan.screen = is_even ? ScreenKind::kEvenGrams : ScreenKind::kGrams;
  plan.grams = {gram_bits_for(lengths), static_cast<uint8_t>(is_even ? 2 : 1)};
  plan.registers = choose_register_screen(host, patterns, buckets);
  plan.filter.short_buckets = buckets.short_buckets();
}

}  // namespace

ScanPlan plan_scan(Host& host, const PatternSet& patterns, const Trie& trie) {
  const LengthCounts lengths(host, patterns);
  ScanPlan plan{};
  plan.filter = choose_prefix_filter(lengths, trie);
  choose_screens(host, patterns, lengths, plan);
  return plan;
}

}  // namespace ac
