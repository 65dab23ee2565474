// Finds the keywords' words that a word of the text may be a misspelling of, by a depth-first
// search of the trie that tries each kind of typo at each letter. The distance is the optimal
// string alignment. Its cost is bounded by the trie's branching, whatever the text.
#pragma once

#include "core/spelling/approximate_trie.h"
#include "core/spelling/typo_limits.h"
#include "core/spelling/word_memo.h"

namespace ac {

class TypoSearch {
 public:
  using Node = ApproximateTrie::Node;
  struct Correction {
    const Node* end;  // the last letter of the keyword's word
    uint8_t typos;
    uint8_t spent;  // of the keyword's allowance, by this word and those before it
  };

  explicit TypoSearch(Host& host) : host_(host), memo_(host), remembered_(host) {}

  // Forgets the last trie. This one must last until the next open().
  void open(const ApproximateTrie& trie);

  // Appends the corrections of a folded word, among the words that start below `from`, given that
  // earlier words have `spent` so much. A word that is spelt exactly is not a correction.
  void find(const Node& from, uint8_t spent, TypoHints hints, std::string_view word,
            Buffer<Correction>& out);

 private:
  bool read_word(std::string_view word);
  void search_word(const Node& from, uint8_t spent);
  void search_with_wrong_first_letter(const Node& from);
  void search(const Node* node, size_t at, uint8_t typos, uint8_t spent);
  bool may_add_typo(size_t at, uint8_t typos) const;
  void try_typos(const Node& node, size_t at, uint8_t typos, uint8_t spent);
  void add(Correction correction);

  Host& host_;
  const ApproximateTrie* trie_ = nullptr;
  WordMemo memo_;                  // gives a place in remembered_
  Buffer<Correction> remembered_;  // lists, each ended by one with no node

  // The search in progress.
  std::array<char32_t, kLongestMisspelling + 2> letters_{};  // followed by two kEnd
  size_t size_ = 0;
  TypoHints hints_ = 0;
  uint8_t most_typos_ = 0;
  const Node* exact_ = nullptr;
  Buffer<Correction>* out_ = nullptr;
  size_t first_out_ = 0;
};

}  // namespace ac
