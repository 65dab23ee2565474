#include "support/reference.h"

#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include <algorithm>

#include "support/reference_approximate.h"
#include "support/reference_disguises.h"

namespace ac::test {
namespace {

Options heeding_case(Options options) {
  options.ignore_case = false;
  return options;
}

// Whether the options ignore this character at a keyword's end.
bool is_ignored(const std::string& character, const Options& options) {
  UChar32 code = 0;
  U8_GET(bytes_of(character), 0, 0, static_cast<int32_t>(character.size()), code);
  return (options.collapse_whitespace && u_isUWhiteSpace(code) != 0) ||
         (options.normalize_unicode &&
          u_hasBinaryProperty(code, UCHAR_DEFAULT_IGNORABLE_CODE_POINT) != 0);
}

// The unit after those from `first` that spell `folded`, if some do.
std::optional<size_t> after_spelling(const ReferenceText::Units& units, size_t first,
                                     std::u32string_view folded, bool in_any_case) {
  size_t next = first;
  for (; !folded.empty(); ++next) {
    if (next == units.size()) return std::nullopt;
    const std::u32string& unit = units[next].folded;
    if (in_any_case ? !in_one_case(std::u32string(folded)).starts_with(in_one_case(unit))
                    : !folded.starts_with(unit))
      return std::nullopt;
    folded.remove_prefix(unit.size());
  }
  return next;
}

}  // namespace

Reference::Reference(const Strings& keywords, const Options& options, const Strings& labels,
                     const Extras& extras)
    : options_(options),
      wildcards_(extras.wildcards),
      text_(options),
      cased_text_(heeding_case(options)) {
  for (size_t i = 0; i < keywords.size(); ++i) {
    const int64_t id = extras.ids.empty() ? static_cast<int64_t>(i) + 1 : extras.ids[i];
    const std::string keyword = keywords[i].value_or("");
    labels_[id] = i < labels.size() ? labels[i].value_or(keyword) : keyword;
    spellings_[id] = keyword;
    keywords_.push_back(entry_of(id, keyword, text_));
    keywords_.back().takes_typos = extras.case_sensitive.empty() || !extras.case_sensitive[i];
    if (keywords_.back().takes_typos) continue;
    cased_keywords_.push_back(entry_of(id, keyword, cased_text_));
    // An ending may follow, in any case.
    cased_keywords_.back().tests_end = false;
  }
  for (const auto& exception : extras.exceptions)
    exceptions_.push_back(entry_of(0, exception.value_or(""), text_));
}

Reference::Entry Reference::entry_of(int64_t id, const std::string& given,
                                     const ReferenceText& rules) const {
  if (!wildcards_) return {id, rules.fold_keyword(given), true, true, given};
  std::vector<std::string> chars;
  for (size_t offset = 0; offset < given.size(); offset += chars.back().size())
    chars.push_back(given.substr(offset, char_size(given, offset)));
  size_t first = 0;
  size_t next = chars.size();
  while (first < next && is_ignored(chars[first], options_)) ++first;
  while (first < next && is_ignored(chars[next - 1], options_)) --next;
  const auto is_star = [](const std::string& character) { return character == "*"; };
  if (first < next && std::all_of(chars.data() + first, chars.data() + next, is_star))
    return {id, U"", true, true};
  const auto is_escape = [&](size_t at) {
    return at >= first && at < next && at + 1 < next && chars[at] == "\\" && is_star(chars[at + 1]);
  };

  const bool open_start = first < next && is_star(chars[first]);
  const bool open_end = first < next && is_star(chars[next - 1]) && !is_escape(next - 2);
  size_t from = open_start ? ++first : 0;
  size_t until = open_end ? --next : chars.size();
  if (is_escape(first)) from = ++first;
  if (is_escape(next - 2)) {
    chars[next - 2].clear();
    until = next;
  }
  std::string literal;
  while (from < until) literal += chars[from++];
  return {id, rules.fold_keyword(literal), !open_start, !open_end, literal};
}

Reference::Inflections Reference::inflections_of(const Entry& entry) const {
  if (entry.folded.empty()) return {};
  Inflections all{{entry.folded, U""}};
  if (!entry.tests_end) return all;
  for_each_suffix(options_.suffixes, [&](std::string_view suffix) {
    all.emplace_back(entry.folded, text_.fold_keyword(suffix));
  });
  if (!options_.plurals) return all;
  std::u32string small = entry.folded;
  for (char32_t& code : small) code += code >= 'A' && code <= 'Z' ? 'a' - 'A' : 0;
  if (!small.ends_with(U"s")) all.emplace_back(entry.folded, U"s");
  for (const char32_t* end : {U"s", U"x", U"z", U"ch", U"sh", U"o"}) {
    if (small.ends_with(end)) all.emplace_back(entry.folded, U"es");
  }
  for (const char32_t consonant : std::u32string_view(U"bcdfghjklmnpqrstvwxyz")) {
    if (small.ends_with(std::u32string{consonant, 'y'}))
      all.emplace_back(entry.folded.substr(0, small.size() - 1), U"ies");
  }
  return all;
}

Reference::Forms Reference::forms_of(const Entries& entries, const ReferenceText& rules,
                                     std::string_view text, bool only_plain) const {
  Forms forms;
  if (entries.empty()) return forms;
  const ReferenceText::Units units = rules.units_of(text);
  std::optional<ReferenceDisguises> disguises;
  if (options_.disguises && !only_plain) disguises.emplace(options_, rules, units);
  for (const Entry& entry : entries) {
    for (const auto& [keyword, ending] : inflections_of(entry)) {
      const bool is_stem = keyword != entry.folded;
      const ReferenceDisguises::Wanted wanted{keyword, ending, entry.tests_start, entry.tests_end};
      for (size_t first = 0; first < units.size(); ++first) {
        const auto add = [&](size_t after_keyword, size_t next, Source source) {
          forms.push_back({{units[first].begin, units[next - 1].end, entry.id},
                           units[after_keyword - 1].end,
                           is_stem,
                           source});
        };
        if (disguises) {
          for (const auto found : disguises->find(first, wanted))
            add(found.after_keyword, found.next, Source::kDisguised);
        }
        const auto after_keyword = after_spelling(units, first, keyword, false);
        const auto next =
            after_keyword ? after_spelling(units, *after_keyword, ending, true) : std::nullopt;
        if (next && rules.may_start(units, first, entry.tests_start) &&
            rules.may_end(units, *next, entry.tests_end)) {
          add(*after_keyword, *next, Source::kPlain);
        }
      }
    }
  }
  if (!only_plain && (options_.ignore_punctuation || options_.typos != 0))
    add_approximate_forms(entries, text, forms);
  return forms;
}

void Reference::add_approximate_forms(const Entries& entries, std::string_view text,
                                      Forms& forms) const {
  const ReferenceText::Units units = text_.units_of(text);
  const ReferenceApproximate approximate(options_, units);
  for (const Entry& entry : entries) {
    for (const auto& [keyword, ending] : inflections_of(entry)) {
      const ReferenceApproximate::Wanted wanted{
          entry.folded,      ending,          keyword != entry.folded,
          entry.tests_start, entry.tests_end, entry.takes_typos};
      for (size_t first = 0; first < units.size(); ++first) {
        if (!text_.may_start(units, first, entry.tests_start)) continue;
        for (const auto found : approximate.find(first, wanted)) {
          const auto next = after_spelling(units, found.after_keyword, ending, true);
          if (!next || !text_.may_end(units, *next, entry.tests_end || found.is_cut) ||
              !approximate.is_short(first, *next)) {
            continue;
          }
          forms.push_back({{units[first].begin, units[*next - 1].end, entry.id, found.typos},
                           units[found.after_keyword - 1].end,
                           wanted.loses_y,
                           Source::kApproximate});
        }
      }
    }
  }
}

bool Reference::keeps_case_apart_from_breaks(const Entry& cased, std::string_view written,
                                             bool is_stem) const {
  const ReferenceText::Units none;
  const ReferenceApproximate approximate(options_, none);
  return approximate.without_breaks(
             cased.folded.substr(0, cased.folded.size() - (is_stem ? 1 : 0))) ==
         approximate.without_breaks(cased_text_.fold_keyword(written));
}

void Reference::drop_wrong_case(Forms& forms, std::string_view text) const {
  if (!options_.ignore_case) return;
  std::set<Span> cased;
  for (const Form& form : forms_of(cased_keywords_, cased_text_, text, true))
    cased.insert(form.span);
  std::erase_if(forms, [&](const Form& form) {
    const auto entry =
        std::find_if(cased_keywords_.begin(), cased_keywords_.end(),
                     [&](const Entry& each) { return each.id == form.span.keyword; });
    if (entry == cased_keywords_.end()) return false;
    const size_t begin = form.span.begin;
    const std::string_view written = text.substr(begin, form.end_of_keyword - begin);
    if (form.source == Source::kApproximate)
      return !keeps_case_apart_from_breaks(*entry, written, form.is_stem);
    if (form.source == Source::kPlain && !form.is_stem)
      return !cased.contains({begin, form.end_of_keyword, entry->id});
    return !keeps_written_case(cased_text_, options_, written, entry->literal, form.is_stem);
  });
}

std::vector<Reference::Span> Reference::all_matches(std::string_view text) const {
  Forms forms = forms_of(keywords_, text_, text, false);
  drop_wrong_case(forms, text);
  // At one start, a keyword's cheapest form counts, and of those the longest.
  const auto rank = [](const Form& form) {
    return std::tuple(form.span.begin, form.span.keyword, form.source, form.span.typos,
                      ~form.span.end);
  };
  std::sort(forms.begin(), forms.end(),
            [&](const Form& left, const Form& right) { return rank(left) < rank(right); });
  const Forms excepted = forms_of(exceptions_, text_, text, false);
  std::vector<Span> spans;
  for (size_t i = 0; i < forms.size(); ++i) {
    const Span span = forms[i].span;
    if (i > 0 && forms[i - 1].span.begin == span.begin && forms[i - 1].span.keyword == span.keyword)
      continue;
    const auto covers = [&](const Form& cover) {
      return cover.span.begin <= span.begin && span.end <= cover.span.end &&
             (cover.source == Source::kPlain || cover.source == forms[i].source);
    };
    if (std::none_of(excepted.begin(), excepted.end(), covers)) spans.push_back(span);
  }
  std::sort(spans.begin(), spans.end());
  return spans;
}

std::vector<Reference::Span> Reference::choose(const std::vector<Span>& all, Mode mode) {
  if (mode == Mode::kOverlapping) return all;
  std::vector<Span> chosen;
  for (const Span& span : all) {
    const auto is_closer = [&](const Span& other) {
      return other.begin == span.begin && other.end == span.end && other.typos < span.typos;
    };
    if (span.typos > 0 && std::any_of(all.begin(), all.end(), is_closer)) continue;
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
  std::map<int64_t, uint64_t> counts;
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

// Matches that overlap are rewritten as one, under the name of their leftmost longest.
std::string Reference::templated(std::string_view text, const std::vector<Span>& spans) const {
  std::string result;
  size_t done = 0;
  for (auto first = spans.begin(), next = first; first != spans.end(); first = next) {
    size_t end = first->end;
    for (; next != spans.end() && next->begin < end; ++next) end = std::max(end, next->end);
    const int64_t id = choose({first, next}, Mode::kLeftmostLongest).front().keyword;
    result.append(text.substr(done, first->begin - done)).append("<").append(spellings_.at(id));
    result.append("|").append(label(id)).append("|");
    result.append(text.substr(first->begin, end - first->begin)).append(">");
    done = end;
  }
  return result.append(text.substr(done));
}

Outcome Reference::expect(std::string_view text, bool positions_in_bytes) const {
  return outcome_of(text, all_matches(text), positions_in_bytes);
}

Outcome Reference::outcome_of(std::string_view text, const std::vector<Span>& all,
                              bool positions_in_bytes) const {
  Outcome outcome;
  for (size_t index = 0; index < kModes.size(); ++index) {
    const std::vector<Span> spans = choose(all, kModes[index]);
    ModeOutcome& result = outcome.by_mode[index] = describe(text, spans, positions_in_bytes);
    if (kModes[index] == Mode::kLeftmostLongest && !spans.empty())
      outcome.first = result.matches.front();
    if (options_.binary) continue;
    result.templated = templated(text, spans);
    if (kModes[index] == Mode::kOverlapping) continue;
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
