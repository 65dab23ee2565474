#include "support/reference.h"

#include <unicode/utf8.h>

#include <algorithm>
#include <map>

namespace ac::test {
Reference::Reference(const Strings& keywords, const Options& options, Strings labels)
    : keywords_(keywords), options_(options), labels_(std::move(labels)), text_(options) {
  labels_.resize(keywords.size());
  for (const auto& keyword : keywords)
    folded_keywords_.push_back(text_.fold_keyword(keyword.value_or("")));
}

std::vector<Reference::Span> Reference::all_matches(std::string_view text) const {
  const ReferenceText::Units units = text_.units_of(text);
  std::vector<Span> spans;
  for (size_t first = 0; first < units.size(); ++first) {
    if (!text_.may_start(units, first)) continue;
    for (KeywordId id = 1; id <= folded_keywords_.size(); ++id) {
      std::u32string_view rest = folded_keywords_[id - 1];
      size_t next = first;
      while (!rest.empty() && next < units.size() && rest.starts_with(units[next].folded)) {
        rest.remove_prefix(units[next++].folded.size());
      }
      if (rest.empty() && next > first && text_.may_end(units, next))
        spans.push_back({units[first].begin, units[next - 1].end, id});
    }
  }
  std::sort(spans.begin(), spans.end());
  return spans;
}

std::vector<Reference::Span> Reference::choose(const std::vector<Span>& all, Mode mode) {
  if (mode == Mode::kOverlapping) return all;
  std::vector<Span> chosen;
  for (const Span& span : all) {
    if (chosen.empty() || span.begin >= chosen.back().end) {
      chosen.push_back(span);
    } else if (span.begin == chosen.back().begin &&
               (mode == Mode::kLeftmostLongest ? span.end > chosen.back().end
                                               : span.keyword < chosen.back().keyword)) {
      chosen.back() = span;
    }
  }
  return chosen;
}

ModeOutcome Reference::describe(std::string_view text, const std::vector<Span>& spans,
                                bool positions_in_bytes) const {
  std::vector<size_t> positions{1};
  for (const char byte : text)
    positions.push_back(positions.back() + (positions_in_bytes || !U8_IS_TRAIL(byte) ? 1 : 0));
  ModeOutcome outcome;
  std::map<KeywordId, uint64_t> counts;
  for (const Span& span : spans) {
    outcome.matches.push_back({span.keyword, positions[span.begin],
                               positions[span.end] - positions[span.begin],
                               std::string(text.substr(span.begin, span.end - span.begin))});
    if (counts[span.keyword]++ == 0 &&
        std::count(outcome.tags.begin(), outcome.tags.end(), label(span.keyword)) == 0) {
      outcome.tags.push_back(label(span.keyword));
    }
  }
  outcome.match_count = spans.size();
  outcome.counts.assign(counts.begin(), counts.end());
  return outcome;
}

Outcome Reference::expect(std::string_view text, bool positions_in_bytes) const {
  const std::vector<Span> all = all_matches(text);
  Outcome outcome;
  for (size_t index = 0; index < kModes.size(); ++index) {
    const std::vector<Span> spans = choose(all, kModes[index]);
    ModeOutcome& result = outcome.by_mode[index] = describe(text, spans, positions_in_bytes);
    if (kModes[index] == Mode::kLeftmostLongest && !spans.empty())
      outcome.first = result.matches.front();
    if (kModes[index] == Mode::kOverlapping || options_.binary) continue;
    size_t done = 0;
    for (const Span& span : spans) {
      result.replaced.append(text.substr(done, span.begin - done)).append(label(span.keyword));
      done = span.end;
    }
    result.replaced += text.substr(done);
  }
  outcome.contains = !all.empty();
  if (options_.binary) return outcome;

  std::vector<bool> covered(text.size() + 1);
  std::vector<bool> inside(text.size() + 1);
  for (const Span& span : all) {
    for (size_t offset = span.begin; offset < span.end; ++offset) covered[offset] = true;
    for (size_t offset = span.begin + 1; offset < span.end; ++offset) inside[offset] = true;
  }
  for (size_t offset = 0; offset < text.size();) {
    const std::string character(text.substr(offset, char_size(text, offset)));
    const size_t end = offset + character.size();
    outcome.masked += covered[offset] ? "*" : character;
    outcome.highlighted += (covered[offset] && !inside[offset] ? "[" : "") + character +
                           (covered[offset] && !inside[end] ? "]" : "");
    offset = end;
  }
  return outcome;
}

}  // namespace ac::test
