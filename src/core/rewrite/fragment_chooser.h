#pragma once

#include "core/base/keyed_list.h"
#include "core/rewrite/snippets.h"

namespace ac {

// Chooses the stretches of a document that a headline shows.
//
// Matches whose contexts would overlap are joined into a fragment, until it would pass ten times
// the context. A match brings its partners in a NEAR with it. The fragments are then chosen
// greedily, each time the one with the most keywords that are not shown yet, and on a tie the
// earliest. So that memory does not grow with the document, a fragment after the first few hundred
// is kept only if it has a keyword that no earlier one has, or more keywords than any.
class FragmentChooser {
 public:
  FragmentChooser(Host& host, const Automaton& automaton, const Document& document, size_t context,
                  size_t max_fragments);

  // Matches must come in order of their beginnings.
  void add(const Match& match);
  // Returns the chosen fragments in order, without their context. None overlaps another.
  Buffer<Stretch> choose();

 private:
  struct Fragment {
    Stretch stretch;
    // Its distinct keywords are [first_keyword, end_keyword) of shown_.
    size_t first_keyword;
    size_t end_keyword;
  };
  // Entries that are spelled alike are one keyword to the reader, whichever rules they are in.
  struct Keyword {
    std::string_view key;
    size_t last_fragment;  // the number of the latest that has it, from 1
    bool is_chosen;
  };
  struct Entry {
    uint64_t key;
    uint32_t keyword;
  };

  uint32_t keyword_of(const Match& match);
  size_t length_of(size_t begin, size_t end) const;
  bool fits(Stretch stretch, size_t length) const;
  bool grow_over(Stretch stretch);
  void open(Stretch stretch);
  void close();
  size_t count_unchosen(const Fragment& fragment);

  Host& host_;
  const Automaton& automaton_;
  std::string_view text_;
  const Charset& charset_;
  size_t context_;
  size_t max_fragments_;
  KeyedList<Keyword> keywords_;
  KeyedList<Entry> entries_;
  Buffer<uint32_t> shown_;
  Buffer<Fragment> kept_;
  size_t most_keywords_ = 0;  // in any fragment so far

  // The fragment that is still growing.
  size_t number_ = 0;
  Fragment growing_{};
  size_t length_ = 0;
  bool is_full_ = false;
  bool has_new_keyword_ = false;
};

}  // namespace ac
