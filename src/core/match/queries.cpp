#include "core/match/queries.h"

namespace ac {

// These two are flattened: on a short row, calls would take as long as the scan.
[[gnu::flatten]] bool contains(Search& search, const Automaton& automaton,
                               const Document& document) {
  return search.has_match(automaton, document);
}

[[gnu::flatten]] uint64_t count_matches(Search& search, const Automaton& automaton,
                                        const Document& document, Mode mode) {
  if (search.rules_out(automaton, document)) return 0;
  uint64_t count = 0;
  if (!Search::can_search_by_parts(automaton, mode)) {
    search.for_each_match(automaton, document, {mode}, [&](const Match& /*match*/) { ++count; });
    return count;
  }
  search.for_each_part(automaton, [&](PartSearch& part_search) {
    if (automaton.rules() == nullptr) [[likely]] {
      part_search.keywords().open(document, {mode});
      count += part_search.keywords().count();
    } else {
      part_search.rules().open(document, {mode});
      part_search.rules().for_each_count(
          [&](KeywordId /*rule*/, TermId /*spelling*/, uint64_t own) { count += own; });
    }
  });
  return count;
}

void for_each_occurrence(Search& search, const Automaton& automaton, const Document& document,
                         Mode mode, const std::function<void(const Occurrence&)>& visit) {
  Host& host = search.host();
  const std::string_view text = document.read(0);
  PositionCounter positions(host, document.charset());
  Occurrence occurrence{};
  size_t begin = 0;
  search.for_each_match(automaton, document, {mode}, [&](const Match& match) {
    // Duplicates follow one another, and share their position and length.
    if (match.begin != begin || match.end - begin != occurrence.matched.size()) {
      occurrence.position = 1 + positions.add(text.substr(begin, match.begin - begin));
      begin = match.begin;
      occurrence.matched = text.substr(begin, match.end - begin);
      occurrence.length = PositionCounter(host, document.charset()).add(occurrence.matched);
    }
    host.pace(16 + occurrence.matched.size());
    occurrence.entry = match.entry;
    occurrence.spelling = match.spelling;
    visit(occurrence);
  });
}

std::optional<Occurrence> first_occurrence(Search& search, const Automaton& automaton,
                                           const Document& document, Bytes& matched) {
  search.open(automaton, document, {.mode = Mode::kLeftmostLongest, .stops_early = true});
  const std::span<const Match> matches = search.next();
  if (matches.empty()) return std::nullopt;
  const Match& match = matches.front();

  PositionCounter positions(search.host(), document.charset());
  size_t before = 0;
  document.for_each_piece(0, match.begin,
                          [&](std::string_view piece) { before = positions.add(piece); });
  matched.clear();
  document.for_each_piece(match.begin, match.end,
                          [&](std::string_view piece) { append(matched, piece); });
  return Occurrence{match.entry, match.spelling, before + 1,
                    positions.add(view_of(matched)) - before, view_of(matched)};
}

}  // namespace ac
