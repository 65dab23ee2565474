#include "core/rules/typed/typed_words.h"

#include <algorithm>
#include <array>

#include "core/rules/characters.h"

namespace ac {
namespace {

constexpr size_t kNowhere = std::string_view::npos;
constexpr std::string_view kDefaultDistance = "10";

constexpr Complaint kSeparator{"a comma or semicolon between keywords",
                               "Write OR for any of them, or AND for all. To find text that has "
                               "the sign, put it in double quotes."};
constexpr Complaint kField{"a field name",
                           "A rule searches the whole text, so leave out the name and its colon. "
                           "To find text that has a colon, put it in double quotes."};
constexpr Complaint kBoost{"\"^\" asks for a weight",
                           "A rule holds or it does not, so leave out the weight."};
constexpr Complaint kBracket{"a bracket",
                             "Group with ( and ), list a range with OR, and write =WHO for exact "
                             "case. To find a bracket, put the keyword in double quotes."};
constexpr Complaint kEscape{"a backslash before a sign",
                            "Leave out the backslash, and put the keyword in double quotes."};

bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
bool is_letter(char byte) { return static_cast<uint8_t>((byte | 0x20) - 'a') < 26; }
bool is_beyond_ascii(char byte) { return static_cast<uint8_t>(byte) >= 0x80; }
bool is_number(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), is_digit);
}

// Whether the text is `name`, in any case.
bool is_named(std::string_view text, std::string_view name) {
  return std::equal(text.begin(), text.end(), name.begin(), name.end(), [](char byte, char lower) {
    return (is_letter(byte) ? byte | 0x20 : byte) == lower;
  });
}

bool is_any_of(std::string_view text, std::initializer_list<std::string_view> names) {
  return std::any_of(names.begin(), names.end(), [&](auto name) { return is_named(text, name); });
}

TypedWord mistake(Complaint complaint, size_t offset) {
  return {.kind = TypedWord::kMistake, .complaint = complaint, .offset = offset};
}

bool is_url(std::string_view word) {
  const size_t slash = word.find('/');
  return word.find("://") != kNowhere || word.starts_with("mailto:") || word.starts_with("www.") ||
         (slash != kNowhere && word.substr(0, slash).find('.') != kNowhere);
}

// Whether the word is another tool's operator, such as ADJ2, NEAR/3f or w/s. As a keyword, it would
// keep a rule from ever holding.
bool is_foreign_operator(std::string_view word) {
  constexpr std::array kInCapitals{"ADJ", "ANDNOT", "NEAR",  "NOTNEAR", "ONEAR", "XOR",
                                   "UND", "ODER",   "NICHT", "SAUF",    "ИЛИ"};
  const std::string_view name = word.substr(0, word.find_first_of("0123456789/:~"));
  const std::string_view rest = word.substr(name.size());
  const bool has_number = rest.size() > 1 && is_digit(rest[1]);
  if (std::find(kInCapitals.begin(), kInCapitals.end(), name) != kInCapitals.end()) return true;
  if (is_any_of(name, {"near", "onear", "pre"}) && has_number && !is_digit(rest[0])) return true;
  if (is_named(name, "adj") && is_number(rest)) return true;
  if (word.size() > 2 && word.starts_with('<') && word.ends_with('>'))
    return word == "<->" || is_number(word.substr(1, word.size() - 2));
  return is_any_of(word, {"/s", "/p", "w/s", "w/p", "w/sent", "w/para", "w/seg", "pre/s", "pre/p"});
}

// Returns where the colon is in a word like title:cat, or kNowhere.
size_t field_colon(std::string_view word) {
  const auto* const end = std::find_if_not(word.begin(), word.end(), [](char byte) {
    return is_letter(byte) || is_digit(byte) || is_beyond_ascii(byte) || byte == '_' ||
           byte == '.' || byte == '-';
  });
  const std::string_view rest(end, word.end());
  const bool is_field =
      end != word.begin() && !is_digit(word[0]) && rest.starts_with(':') && !rest.starts_with("::");
  return is_field ? end - word.begin() : kNowhere;
}

Complaint complaint_about_sign(std::string_view core, size_t at, bool is_in_url) {
  const char before = at > 0 ? core[at - 1] : ' ';
  const char after = at + 1 < core.size() ? core[at + 1] : ' ';
  if (core[at] == '*') return kInnerWildcard;
  if (is_in_url && after != ' ') return {};
  switch (core[at]) {
    case ',':
      return is_digit(before) && is_digit(after) ? Complaint{} : kSeparator;
    case ';':
      return kSeparator;
    case '?':
      return kInnerWildcard;
    case '~':
      return kFuzzy;
    case '^':
      return kBoost;
    case '[':
    case ']':
    case '{':
    case '}':
      return kBracket;
    case '\\':
      return is_letter(after) || is_digit(after) || is_beyond_ascii(after) ? Complaint{} : kEscape;
    default:
      return {};
  }
}

}  // namespace

std::string_view core_of(std::string_view word) {
  if (word.starts_with("\\*")) word.remove_prefix(1);
  if (word.starts_with('*')) word.remove_prefix(1);
  if (word.ends_with("\\*"))
    word.remove_suffix(2);
  else if (word.ends_with('*'))
    word.remove_suffix(1);
  return word;
}

bool is_count_operator(std::string_view word) {
  constexpr std::string_view kName = "atleast";
  return is_named(word.substr(0, kName.size()), kName) && is_number(word.substr(kName.size()));
}

TypedWord read_typed_keyword(std::string_view word) {
  const std::string_view core = core_of(word);
  const size_t start = core.data() - word.data();
  if (word.find_first_not_of('*') == kNowhere ||
      (rule_chars::without_invisible_edges(core).empty() && word.find('\\') == kNowhere)) {
    return mistake(kMatchesNothing, 0);
  }
  const bool is_in_url = is_url(core);
  if (const size_t colon = field_colon(core); colon != kNowhere && core.find("://") != colon &&
                                              !core.starts_with("mailto:") &&
                                              !(is_in_url && core.find('.') < colon)) {
    return mistake(kField, 0);
  }
  for (size_t at = 0; at < core.size(); ++at) {
    const Complaint complaint = complaint_about_sign(core, at, is_in_url);
    if (complaint.problem != nullptr) return mistake(complaint, start + at);
  }
  return {};
}

TypedWord read_typed_word(std::string_view word) {
  if (is_named(word, "and")) return {TypedWord::kAnd, word != "AND"};
  if (is_any_of(word, {"or", "and/or"})) return {TypedWord::kOr, word != "OR"};
  if (is_named(word, "not")) return {TypedWord::kNot, word != "NOT"};
  if (word == "NEAR" || word == "ONEAR")
    return {TypedWord::kLink, false, word == "ONEAR", kDefaultDistance};
  if (const size_t slash = word.find('/'); slash != kNowhere && is_number(word.substr(slash + 1))) {
    const std::string_view name = word.substr(0, slash);
    const bool is_ordered = is_any_of(name, {"onear", "pre"});
    if (is_ordered || is_any_of(name, {"near", "w", ""}))
      return {TypedWord::kLink, false, is_ordered, word.substr(slash + 1)};
  }
  if (is_foreign_operator(word)) return mistake(kForeignOperator, 0);
  if (word == "+" || word == "/") return mistake(kLoneSign, 0);
  return read_typed_keyword(word);
}

}  // namespace ac
