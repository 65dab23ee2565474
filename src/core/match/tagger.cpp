#include "core/match/tagger.h"

#include "core/base/sort.h"

namespace ac {

// Calls visit(hit, id) for the first match with each label in one part. The tables say which of a
// part's entries share a label, so no text is compared.
template <class Visit>
void Tagger::for_each_new_label(PartSearch& search, Visit&& visit) {
  KeywordSearch& keywords = search.keywords();
  const Tables& tables = search.hits().tables();
  const IdSet removed = keywords.part().removed;
  const auto tag = [&](Hit hit, KeywordId id) {
    if (part_labels_.find_or_add(tables.first_with_label(id)).second) visit(hit, id);
  };
  seen_.clear();
  part_labels_.clear();
  for (auto hits = keywords.next_hits(); !hits.empty(); hits = keywords.next_hits()) {
    for (const Hit hit : hits) {
      if (keywords.is_one_match(hit)) {
        if (!removed.contains(hit.keyword)) tag(hit, hit.keyword);
        continue;
      }
      find_new_entries(search, hit);
      for (const NewEntry& entry : new_entries_) tag({hit.start, entry.keyword}, entry.id);
    }
  }
}

// Lists the entries that have their first match at this hit, in the order of those matches.
void Tagger::find_new_entries(PartSearch& search, Hit hit) {
  KeywordSearch& keywords = search.keywords();
  new_entries_.clear();
  const auto add_if_new = [&](KeywordId keyword) {
    if (std::exchange(seen_.find_or_add(keyword).first.tagged, true)) return;
    const uint32_t length = search.hits().sieve().length({hit.start, keyword});
    keywords.for_each_entry(keyword, [&](KeywordId id) {
      new_entries_.push_back({length, id, keyword});
    });
  };
  if (keywords.takes_all_prefixes(hit)) {
    keywords.for_each_keyword(hit, add_if_new, [&](KeywordId keyword) {
      return std::exchange(seen_.find_or_add(keyword).first.with_prefixes, true);
    });
    return;
  }
  keywords.for_each_keyword(hit, add_if_new);
  // Different keywords can match the same text, and then their duplicates may interleave.
  const auto is_earlier = [](const NewEntry& left, const NewEntry& right) {
    return std::tie(left.length, left.id) < std::tie(right.length, right.id);
  };
  if (!std::is_sorted(new_entries_.begin(), new_entries_.end(), is_earlier))
    paced_sort(host_, new_entries_, is_earlier);
}

std::span<const KeywordId> Tagger::tags(Search& search, const Automaton& automaton,
                                        const Document& document, Mode mode) {
  tags_.clear();
  labels_.clear();
  if (automaton.rules() != nullptr) {
    for (const KeywordId rule : search.holding_rules(automaton, document))
      tag_once(automaton, rule);
  } else if (!Search::can_search_by_parts(automaton, mode)) {
    seen_.clear();
    search.for_each_match(automaton, document, {mode}, [&](const Match& match) {
      if (seen_.find_or_add(match.entry).second) tag_once(automaton, match.entry);
    });
  } else if (ListPart::has_added(automaton)) {
    tag_edited(search, automaton, document);
  } else {
    search.for_each_part(automaton, [&](PartSearch& part_search) {
      part_search.keywords().open(document, {mode});
      for_each_new_label(part_search, [&](Hit /*hit*/, KeywordId id) { tags_.push_back(id); });
    });
  }
  return {tags_.data(), tags_.size()};
}

void Tagger::tag_once(const Automaton& automaton, KeywordId entry) {
  const std::string_view label = automaton.label(entry).value_or("");
  host_.pace(8 + label.size() / 8);
  if (labels_.find_or_add(label).second) tags_.push_back(entry);
}

// Merges the tags of the two parts. Only the few labels of added entries can be in both.
void Tagger::tag_edited(Search& search, const Automaton& automaton, const Document& document) {
  firsts_.clear();
  size_t split = 0;
  search.for_each_part(automaton, [&](PartSearch& part_search) {
    split = firsts_.size();
    part_search.keywords().open(document, {Mode::kOverlapping});
    Hit located{0, kNoKeyword};
    Match match{};
    for_each_new_label(part_search, [&](Hit hit, KeywordId id) {
      // A keyword's entries are all new at one hit, so they are located once.
      if (std::exchange(located, hit).keyword != hit.keyword)
        match = part_search.hits().locate(hit);
      part_search.part().name(append_match(firsts_, match), id);
    });
  });
  for (size_t index = split; index < firsts_.size(); ++index) {
    host_.pace(8);
    labels_.find_or_add(automaton.label(firsts_[index].entry).value_or(""));
  }
  merge_parts(host_, firsts_, split, comes_before);
  for (const Match& match : firsts_) {
    if (!labels_.entries().empty()) {
      const std::string_view label = automaton.label(match.entry).value_or("");
      host_.pace(2 + label.size() / 8);
      if (labels_.find(label) != nullptr &&
          std::exchange(labels_.find_or_add(label).first.tagged, true)) {
        continue;
      }
    }
    tags_.push_back(match.entry);
  }
}

}  // namespace ac
