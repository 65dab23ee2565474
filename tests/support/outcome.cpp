#include "support/outcome.h"

#include "core/match/queries.h"
#include "core/rewrite/headline.h"
#include "core/rewrite/templating.h"

namespace ac::test {
namespace {

Found found_of(const Automaton& automaton, const Occurrence& occurrence) {
  Found found{automaton.reported_id(occurrence.entry), occurrence.position, occurrence.length,
              std::string(occurrence.matched)};
  if (automaton.rules() != nullptr)
    found.term = automaton.spelling(occurrence.entry, occurrence.spelling).value_or("");
  return found;
}

}  // namespace

std::ostream& operator<<(std::ostream& out, const Found& found) {
  return out << '(' << found.keyword << ',' << found.position << ',' << found.length << ','
             << found.matched << (found.term.empty() ? "" : ",") << found.term << ')';
}

std::ostream& operator<<(std::ostream& out, const Outcome& outcome) {
  for (const ModeOutcome& mode : outcome.by_mode) {
    out << '\n' << mode.match_count << " matches ";
    for (const Found& found : mode.matches) out << found;
    out << " counts";
    for (const auto& [keyword, count] : mode.counts) out << ' ' << keyword << ':' << count;
    out << " tags";
    for (const std::string& tag : mode.tags) out << ' ' << tag;
    out << " replaced " << mode.replaced << " templated " << mode.templated;
  }
  if (!outcome.holding.empty()) out << "\nholding";
  for (const int64_t rule : outcome.holding) out << ' ' << rule;
  out << "\ncontains " << outcome.contains << " masked " << outcome.masked << " highlighted "
      << outcome.highlighted;
  return outcome.first ? out << " first " << *outcome.first : out;
}

Outcome Observer::observe(const Automaton& automaton, std::string_view text, Charset& charset,
                          size_t piece_size) {
  const Document whole(text, charset);
  Pieces pieces(text, piece_size);
  const Document streamed = piece_size == 0 ? whole : Document(pieces, text.size(), charset);
  Bytes bytes(search_.host());
  const auto written = [&](auto write) {
    bytes.clear();
    write(Output(bytes, kNoBudget));
    return std::string(view_of(bytes));
  };

  Outcome outcome;
  for (size_t index = 0; index < kModes.size(); ++index) {
    const Mode mode = kModes[index];
    ModeOutcome& result = outcome.by_mode[index];
    for_each_occurrence(search_, automaton, whole, mode, [&](const Occurrence& occurrence) {
      result.matches.push_back(found_of(automaton, occurrence));
    });
    result.match_count = count_matches(search_, automaton, streamed, mode);
    for (const KeywordCount& count : tally_.count(search_, automaton, streamed, mode))
      result.counts.emplace_back(automaton.reported_id(count.entry), count.count);
    for (const KeywordId entry : tagger_.tags(search_, automaton, streamed, mode))
      result.tags.emplace_back(automaton.label(entry).value_or(""));
    if (automaton.options().binary) continue;
    const Templating style{.text = "<{keyword}|{label}|{matched}>", .mode = mode};
    result.templated = written([&](Output out) { rewrite(search_, automaton, whole, style, out); });
    if (mode != Mode::kOverlapping) {
      result.replaced =
          written([&](Output out) { replace(search_, automaton, whole, std::nullopt, mode, out); });
    }
  }
  if (automaton.rules() != nullptr) {
    tally_.for_each_id(search_, automaton, streamed, Mode::kOverlapping, [&](KeywordId rule) {
      outcome.holding.push_back(automaton.reported_id(rule));
    });
  }
  outcome.contains = contains(search_, automaton, streamed);
  if (const auto first = first_occurrence(search_, automaton, streamed, bytes))
    outcome.first = found_of(automaton, *first);
  if (automaton.options().binary) return outcome;
  outcome.masked = written([&](Output out) { mask(search_, automaton, whole, "*", out); });
  outcome.highlighted = written([&](Output out) {
    highlight(search_, automaton, whole, {"[", "]", false}, out);
  });
  return outcome;
}

std::string Observer::headline(const Automaton& automaton, std::string_view text, size_t context,
                               size_t max_fragments) {
  Bytes bytes(search_.host());
  ac::headline(search_, automaton, Document(text, Charset::utf8()),
               {context, max_fragments, {"[", "]", false}, "|"}, Output(bytes, kNoBudget));
  return std::string(view_of(bytes));
}

}  // namespace ac::test
