#include "core/spelling/approximate_finder.h"

namespace ac {

ApproximateFinder::ApproximateFinder(Host& host, Window& window, ApproximateWalk& walk)
    : host_(host),
      window_(window),
      walk_(walk),
      read_ordinary_(SkeletonReader::kernel_for(window.simd())),
      skeleton_(host),
      candidates_(host),
      forms_(host),
      starts_(host) {}

void ApproximateFinder::open(const Automaton& automaton) {
  automaton_ = &automaton;
  walk_.open(automaton);
  const ApproximateTrie& trie = automaton.approximate_trie();
  reader_ = {};
  for (uint8_t code = 0; code < 0x80; ++code) {
    const CharKind kind = trie.kinds().of(code);
    const bool may_split = is_hyphen(code) || is_apostrophe(code) || code == '.';
    reader_.ordinary.add_if(!may_split || !automaton.options().ignore_punctuation, code);
    reader_.in_skeleton.add_if(!is_break(kind), code);
    reader_.may_start.add_if(!is_break(kind) || trie.child(trie.root(), code) != nullptr, code);
    reader_.in_word.add_if(is_in_word(kind) && automaton.reading().starts_only_at_words, code);
  }
}

std::span<const uint32_t> ApproximateFinder::find_starts(const Automaton& automaton) {
  // The serial stays 0 until this returns, so that an exception leaves nothing half made in use.
  if (std::exchange(serial_, 0) != automaton.serial()) open(automaton);
  const Haystack& text = window_.text();
  read_window(std::min(text.size, text.until + kLongestApproximate));
  while (!candidates_.empty() && candidates_.back().offset >= text.until)
    candidates_.resize(candidates_.size() - 1);

  const ApproximateFilter filter = automaton.approximate_trie().filter();
  host_.pace(candidates_.size() * (automaton.options().typos != 0 ? 16 : 4));
  starts_.clear();
  const uint8_t* const skeleton = skeleton_.data();
  for (const auto [offset, place] : candidates_) {
    const uint8_t* const rest = skeleton + (place & ~kBeforeSplit);
    const TypoHints hints = filter.possible_typos(rest);
    if (hints == 0 && place < kBeforeSplit && !filter.may_match_exactly(rest)) continue;
    forms_.clear();
    walk_.find(offset, forms_, hints);
    if (!forms_.empty()) starts_.push_back(offset);
  }
  serial_ = automaton.serial();
  return {starts_.data(), starts_.size()};
}

// Fills skeleton_ and candidates_.
void ApproximateFinder::read_window(uint32_t until) {
  const Haystack& text = window_.text();
  const ApproximateTrie& trie = automaton_->approximate_trie();
  const bool starts_at_words = automaton_->reading().starts_only_at_words;
  host_.pace(until - text.from);
  static_assert(ApproximateFilter::kReach >= SkeletonReader::kSlack);
  skeleton_.resize(until - text.from + ApproximateFilter::kReach);
  candidates_.resize(until - text.from + SkeletonReader::kSlack);
  reader_.skeleton = skeleton_.data();
  reader_.candidates = candidates_.data();
  SkeletonReader::Cursor at{{text.from, 0}, 0};
  while (at.next.offset < until) {
    // The kernel is not worth calling for one byte, such as a space between Cyrillic words.
    if (at.next.offset + 1 < until && reader_.ordinary.has(text.bytes[at.next.offset]) &&
        reader_.ordinary.has(text.bytes[at.next.offset + 1])) {
      at = read_ordinary_(reader_, text, at, until);
      continue;
    }
    const uint32_t offset = at.next.offset;
    const CharKinds::Char next = trie.kinds().read(view_of(text.bytes, text.size), offset);
    if (may_split_word(offset, next)) mark_split(offset, at.count);
    const bool may_start =
        next.code < 0x80 ? reader_.may_start.has(next.code)
                         : !is_break(next.kind) || trie.child(trie.root(), next.code) != nullptr;
    if (may_start && !utf8::is_continuation(text.bytes[offset]) &&
        (!starts_at_words || window_.is_word_start(offset))) {
      candidates_[at.count++] = at.next;
    }
    skeleton_[at.next.place] = ApproximateFilter::skeleton_byte(next.code);
    at.next = {offset + next.size, at.next.place + (is_break(next.kind) ? 0 : 1)};
  }
  std::fill_n(&skeleton_[at.next.place], ApproximateFilter::kReach, 0);
  candidates_.resize(at.count);
  if (automaton_->options().ignore_punctuation && window_.has_soft_hyphens()) mark_soft_hyphens();
}

inline bool ApproximateFinder::may_split_word(uint32_t offset, CharKinds::Char next) const {
  if (next.kind != CharKind::kPunctuation || !automaton_->options().ignore_punctuation)
    return false;
  const Haystack& text = window_.text();
  const uint32_t after = offset + next.size;
  if (is_hyphen(next.code)) return true;
  return (is_apostrophe(next.code) || next.code == '.') && after < text.size &&
         text.bytes[after] > '9';
}

// Of the first `count` candidates, marks those that have no ASCII break between them and `offset`.
void ApproximateFinder::mark_split(uint32_t offset, size_t count) {
  const uint8_t* const text = window_.text().bytes;
  while (count > 0 && candidates_[--count].place < kBeforeSplit) {
    for (; offset > candidates_[count].offset; --offset) {
      if (text[offset - 1] < 0x80 && !reader_.in_skeleton.has(text[offset - 1])) return;
    }
    candidates_[count].place |= kBeforeSplit;
  }
}

// These are the soft hyphens that folding has dropped.
void ApproximateFinder::mark_soft_hyphens() {
  const Haystack& text = window_.text();
  size_t count = 0;
  for (uint32_t offset = text.from; offset < text.size; ++offset) {
    host_.pace(2);
    while (count < candidates_.size() && candidates_[count].offset < offset) ++count;
    if (window_.follows_soft_hyphen(offset)) mark_split(offset, count);
  }
}

}  // namespace ac
