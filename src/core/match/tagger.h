#pragma once

#include "core/base/keyed_list.h"
#include "core/match/search.h"

namespace ac {

class Tagger {
 public:
  struct Tag {
    KeywordId key;  // the first keyword that can match and has the label
  };

  explicit Tagger(Host& host) : seen_(host), labels_(host), tags_(host) {}

  // The distinct labels of the matches, in order of first appearance, or those of the rules that
  // hold, in order of id. Valid until the next call.
  std::span<const Tag> tags(Search& search, const Automaton& automaton, const Document& document,
                            Mode mode);

 private:
  struct Seen {
    KeywordId key;
    bool with_prefixes;
    bool tagged;
  };
  struct Label {
    std::string_view key;
  };

  std::span<const Tag> tag_rules(Search& search, const Automaton& automaton,
                                 const Document& document);
  std::span<const Tag> tag_edited(Search& search, const Automaton& automaton,
                                  const Document& document, Mode mode);
  // For where the tables do not say which entries share a label.
  void tag_by_label(Host& host, const Automaton& automaton, KeywordId id);

  KeyedList<Seen> seen_;
  KeyedList<Label> labels_;
  KeyedList<Tag> tags_;
};

}  // namespace ac
