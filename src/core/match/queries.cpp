#include "core/match/queries.h"

namespace ac {

// These two are flattened: on a short row, calls would take as long as the scan.
[[gnu::flatten]] bool contains(Search& search, const Automaton& automaton,
                               const Document& document) {
  if (automaton.rules() != nullptr) return search.any_rule_holds(automaton, document);
  if (automaton.edits() != nullptr) return search.merger().has_match(automaton, document);
  search.open(automaton, document, Mode::kOverlapping);
  return search.has_match();
}

[[gnu::flatten]] uint64_t count_matches(Search& search, const Automaton& automaton,
                                        const Document& document, Mode mode) {
  search.open(automaton, document, mode);
  uint64_t count = 0;
  for (;;) {
    const std::span<const Hit> hits = search.next();
    if (hits.empty()) return count;
    count += search.count(hits);
  }
}

void for_each_occurrence(Search& search, const Automaton& automaton, const Document& document,
                         Mode mode, const std::function<void(const Occurrence&)>& visit) {
  const std::string_view text = document.read(0);
  PositionCounter positions(search.host(), document.charset());
  size_t counted = 0;
  const auto occurrence_of = [&](const Match& match) {
    const size_t position = 1 + positions.add(text.substr(counted, match.begin - counted));
    counted = match.begin;
    const std::string_view matched = text.substr(match.begin, match.end - match.begin);
    const size_t length = PositionCounter(search.host(), document.charset()).add(matched);
    return Occurrence{match.keyword, position, length, matched};
  };
  const auto visit_keywords = [&](Hit hit) {
    search.for_each_keyword(hit, [&](KeywordId keyword) {
      Occurrence occurrence = occurrence_of(search.locate({hit.start, keyword}));
      search.for_each_entry(keyword, [&](KeywordId id) {
        search.host().pace(occurrence.matched.size());
        occurrence.keyword = id;
        visit(occurrence);
      });
    });
  };
  const auto visit_rules = [&](Hit hit) {
    for (const Reports::Index index : search.rules().reports_of(hit)) {
      const Reports::Report report = search.rules().reports()[index];
      Occurrence occurrence = occurrence_of(search.locate({hit.start, report.term}));
      search.host().pace(16 + occurrence.matched.size());
      occurrence.keyword = report.rule;
      occurrence.term = report.spelling;
      visit(occurrence);
    }
  };
  const auto visit_merged = [&](const MergedMatch& match) {
    Occurrence occurrence = occurrence_of(match);
    search.host().pace(16 + occurrence.matched.size());
    occurrence.term = match.term;
    visit(occurrence);
  };
  search.open(automaton, document, mode);
  for (auto hits = search.next(); !hits.empty(); hits = search.next()) {
    if (search.is_edited()) {
      for (const MergedMatch& match : search.merger().matches()) visit_merged(match);
    } else if (search.has_rules()) {
      std::for_each(hits.begin(), hits.end(), visit_rules);
    } else {
      std::for_each(hits.begin(), hits.end(), visit_keywords);
    }
  }
}

std::optional<Occurrence> first_occurrence(Search& search, const Automaton& automaton,
                                           const Document& document, Bytes& matched) {
  search.open(automaton, document, Mode::kLeftmostLongest);
  const std::span<const Hit> hits = search.first_hits();
  if (hits.empty()) return std::nullopt;
  const Match match = search.locate(hits.front());
  TermId term = kNoKeyword;
  if (search.is_edited()) {
    term = search.merger().longest().term;
  } else if (search.has_rules()) {
    term = search.rules().reports().first_spelling_of(hits.front().keyword);
  }

  PositionCounter positions(search.host(), document.charset());
  size_t before = 0;
  document.for_each_piece(0, match.begin,
                          [&](std::string_view piece) { before = positions.add(piece); });
  matched.clear();
  document.for_each_piece(match.begin, match.end,
                          [&](std::string_view piece) { append(matched, piece); });
  return Occurrence{match.keyword, before + 1, positions.add(view_of(matched)) - before,
                    view_of(matched), term};
}

}  // namespace ac
