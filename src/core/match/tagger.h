#pragma once

#include "core/match/keyed_list.h"
#include "core/match/search.h"

namespace ac {

class Tagger {
 public:
  struct Tag {
    KeywordId key;  // the first keyword that can match and has the label
  };

  explicit Tagger(Host& host) : seen_(host), tags_(host) {}

  // The distinct labels of the matches, in order of first appearance. Valid until the next call.
  std::span<const Tag> tags(Search& search, const Automaton& automaton, const Document& document,
                            Mode mode);

 private:
  struct Seen {
    KeywordId key;
    bool with_prefixes;
    bool tagged;
  };

  KeyedList<Seen> seen_;
  KeyedList<Tag> tags_;
};

}  // namespace ac
