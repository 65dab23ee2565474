#pragma once

#include "core/base/keyed_list.h"
#include "core/match/search.h"

namespace ac {

// Finds the distinct labels in a document.
class Tagger {
 public:
  explicit Tagger(Host& host)
      : host_(host),
        seen_(host),
        part_labels_(host),
        labels_(host),
        new_entries_(host),
        firsts_(host),
        tags_(host) {}

  // Returns an entry that has each label: of the matches, in order of first appearance, or of the
  // rules that hold, in order of id. They last until the next call.
  std::span<const KeywordId> tags(Search& search, const Automaton& automaton,
                                  const Document& document, Mode mode);

 private:
  struct Seen {
    KeywordId key;
    bool with_prefixes;
    bool tagged;
  };
  struct PartLabel {
    KeywordId key;  // the part's first entry that has the label
  };
  struct Label {
    std::string_view key;
    bool tagged;
  };
  struct NewEntry {
    uint32_t length;
    KeywordId id;
    KeywordId keyword;
  };

  void tag_once(const Automaton& automaton, KeywordId entry);
  void tag_edited(Search& search, const Automaton& automaton, const Document& document);
  template <class Visit>
  void for_each_new_label(PartSearch& search, Visit&& visit);
  void find_new_entries(PartSearch& search, Hit hit);

  Host& host_;
  KeyedList<Seen> seen_;
  KeyedList<PartLabel> part_labels_;
  KeyedList<Label> labels_;
  Buffer<NewEntry> new_entries_;
  Buffer<Match> firsts_;  // each part's first match with each of its labels
  Buffer<KeywordId> tags_;
};

}  // namespace ac
