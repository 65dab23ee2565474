#include "core/spelling/typo_search.h"

namespace ac {
namespace {

// When this many corrections have been remembered, all are forgotten.
constexpr size_t kMostRemembered = size_t{1} << 17;

}  // namespace

void TypoSearch::open(const ApproximateTrie& trie) {
  trie_ = &trie;
  memo_.clear();
  // All words without corrections share this empty list.
  remembered_.clear();
  remembered_.push_back({});
}

void TypoSearch::find(const Node& from, uint8_t spent, TypoHints hints, std::string_view word,
                      Buffer<Correction>& out) {
  if (word.size() < kShortestMisspelling) return;
  hints_ = hints | kSomeTypo;
  out_ = &out;
  first_out_ = out.size();
  if (word.size() > WordMemo::kLongestWord) {
    if (read_word(word)) search_word(from, spent);
    return;
  }
  // Only a search from the root, which is node 0, has hints that vary.
  const uint32_t node = trie_->index_of(from);
  const auto key = WordMemo::Key::of(word, node == 0 ? hints_ : kAnyTypos + 2 * node + spent);
  host_.pace(4);
  if (const uint32_t* const place = memo_.find(key)) {
    for (const Correction* each = &remembered_[*place]; each->end != nullptr; ++each)
      out.push_back(*each);
    return;
  }
  if (read_word(word)) search_word(from, spent);
  if (out.size() == first_out_) return memo_.add(key, 0);
  if (remembered_.size() > kMostRemembered) open(*trie_);
  const auto place = static_cast<uint32_t>(remembered_.size());
  remembered_.append(&out[first_out_], out.size() - first_out_);
  remembered_.push_back({});
  memo_.add(key, place);
}

// Returns false if the word cannot be a misspelling.
bool TypoSearch::read_word(std::string_view word) {
  size_ = 0;
  for (size_t offset = 0; offset < word.size();) {
    const CharKinds::Char next = trie_->kinds().read(word, offset);
    if (next.kind == CharKind::kDigit || size_ == kLongestMisspelling) return false;
    letters_[size_++] = next.code;
    offset += next.size;
  }
  letters_[size_] = letters_[size_ + 1] = Node::kEnd;
  return size_ >= kShortestMisspelling;
}

void TypoSearch::search_word(const Node& from, uint8_t spent) {
  exact_ = &from;
  for (size_t at = 0; at < size_ && exact_ != nullptr; ++at)
    exact_ = trie_->child(*exact_, letters_[at]);
  // The keyword's word may be longer than the text's by as many letters as it has typos.
  most_typos_ = typos_for_word(size_ + 2) == 2 ? 2 : 1;
  search(trie_->child(from, letters_[0]), 1, 0, spent);
  if (spent == 0 && from.keyword_typos == kMostTypos && (hints_ & kWrongFirstLetter) != 0)
    search_with_wrong_first_letter(from);
}

// Tries each typo at the first letter. It uses up the keyword's whole allowance, so the rest of the
// word must be exact.
void TypoSearch::search_with_wrong_first_letter(const Node& from) {
  const bool is_hangul = trie_->kinds().of(letters_[0]) == CharKind::kHangul;
  for (const Node& child : trie_->children(from)) {
    host_.pace();
    if (child.keyword_typos < kMostTypos || child.word_typos == 0 || child.code == letters_[0] ||
        (trie_->kinds().of(child.code) == CharKind::kHangul) != is_hangul) {
      continue;
    }
    search(trie_->child(child, letters_[0]), 1, 1, kMostTypos);  // dropped
    search(trie_->child(child, letters_[1]), 2, 1, kMostTypos);  // changed
    if (child.code != letters_[1]) continue;
    search(&child, 2, 1, kMostTypos);                            // added
    search(trie_->child(child, letters_[0]), 2, 1, kMostTypos);  // swapped
  }
}

// Whether a word that has so many typos before letter `at` may have another there.
inline bool TypoSearch::may_add_typo(size_t at, uint8_t typos) const {
  // Even after a dropped letter, the text's first seven letters are among the keyword's first
  // eight.
  return typos < most_typos_ && (typos == 0 || at >= 7 || (hints_ & kTwoEarlyTypos) != 0);
}

// Goes on from a node, if there is one, that the first `at` letters have reached with so many
// typos.
void TypoSearch::search(const Node* node, size_t at, uint8_t typos, uint8_t spent) {
  for (; node != nullptr; node = trie_->child(*node, letters_[at++])) {
    host_.pace();
    if (node->word_typos < std::max<uint8_t>(typos, 1) || node->keyword_typos < spent) return;
    if (may_add_typo(at, typos) && typos < node->word_typos && spent < node->keyword_typos)
      try_typos(*node, at, typos + 1, spent + 1);
    if (at < size_) continue;
    if (node->end_typos >= typos && node != exact_) add({node, typos, spent});
    return;
  }
}

// Tries each typo at letter `at`. The counts already include it.
void TypoSearch::try_typos(const Node& node, size_t at, uint8_t typos, uint8_t spent) {
  const char32_t letter = letters_[at];
  const char32_t next = letters_[at + 1];
  if (at < size_) search(&node, at + 1, typos, spent);  // added
  // Unless another typo may follow, or the word ends, a child needs an edge for the text's letter.
  const bool is_last = !may_add_typo(at + 1, typos) || spent == kMostTypos;
  const uint32_t edges = Node::bit_of(letter) | Node::bit_of(next);
  const std::span<const Node> children = trie_->children(node);
  host_.pace(children.size());
  for (const Node& child : children) {
    if (child.word_typos < typos) continue;
    if ((is_last || child.word_typos == typos) && (child.buckets & edges) == 0 && at + 1 < size_)
      continue;
    search(&child, at, typos, spent);  // dropped
    if (at == size_ || child.code == letter) continue;
    search(&child, at + 1, typos, spent);                                               // changed
    if (child.code == next) search(trie_->child(child, letter), at + 2, typos, spent);  // swapped
  }
}

// Several alignments may reach one word, and the one with the fewest typos counts.
void TypoSearch::add(Correction correction) {
  host_.pace((out_->size() - first_out_) / 8);
  Correction* const same =
      std::find_if(out_->begin() + first_out_, out_->end(),
                   [&](const Correction& each) { return each.end == correction.end; });
  if (same == out_->end()) {
    out_->push_back(correction);
  } else if (correction.typos < same->typos) {
    *same = correction;
  }
}

}  // namespace ac
