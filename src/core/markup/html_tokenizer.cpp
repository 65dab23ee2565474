#include "core/markup/html_tokenizer.h"

namespace ac::html {
namespace {

using Kind = Markup::Kind;

constexpr ByteSet kEndsTagName(" \t\n\f\r/>");
constexpr ByteSet kIsBetweenAttributes(" \t\n\f\r/");
constexpr ByteSet kEndsAttributeName(" \t\n\f\r/>=");
constexpr ByteSet kEndsBareValue(" \t\n\f\r>");
constexpr ByteSet kIsAngle("<>");

size_t after(const ByteReader& html, size_t offset) { return std::min(offset + 1, html.size()); }

// The run to skip is usually empty, and testing one byte is quicker than starting a search.
size_t skip_spaces(const ByteReader& html, size_t from) {
  return kIsSpace(html[from]) ? html.skip(from, kIsSpace) : from;
}

size_t end_of_attribute(const ByteReader& html, size_t begin) {
  const size_t sign = skip_spaces(html, html.find_after_word(begin + 1, kEndsAttributeName));
  if (html[sign] != '=') return sign;
  const size_t value = skip_spaces(html, sign + 1);
  const char quote = html[value];
  if (quote != '"' && quote != '\'') return html.find_if(value, kEndsBareValue);
  return after(html, html.find(value + 1, quote));
}

Markup tag_named_at(const ByteReader& html, size_t begin, Kind kind) {
  size_t offset = html.find_after_word(begin + 1, kEndsTagName);
  const std::string_view name = html.between(begin, offset);
  while (html[offset] != '>') {
    const bool is_usual = html[offset] == ' ' && ascii::is_letter(html[offset + 1]);
    offset = is_usual ? offset + 1 : html.skip(offset, kIsBetweenAttributes);
    if (offset == html.size()) return {Kind::kIgnored, false, offset, {}};
    if (html[offset] == '>') return {kind, html[offset - 1] == '/', offset + 1, name};
    offset = end_of_attribute(html, offset);
  }
  return {kind, false, offset + 1, name};
}

// Finds the first ">" for which is_end(the text from `begin` up to it) holds.
template <class IsEnd>
size_t find_closer(const ByteReader& html, size_t begin, IsEnd is_end) {
  size_t closer = html.find(begin, '>');
  while (closer < html.size() && !is_end(html.between(begin, closer)))
    closer = html.find(closer + 1, '>');
  return closer;
}

bool is_whole_comment(std::string_view text) {
  return text.ends_with("--") || text.ends_with("--!") || text.empty() || text == "-";
}

Markup cdata_from(const ByteReader& html, size_t begin) {
  const size_t closer =
      find_closer(html, begin, [](std::string_view text) { return text.ends_with("]]"); });
  return {Kind::kCdata, false, after(html, closer),
          html.between(begin, closer == html.size() ? closer : closer - 2)};
}

bool has_name_at(const ByteReader& html, size_t offset, std::string_view name) {
  return html.has_at(offset, name) && kEndsTagName(html[offset + name.size()]);
}

}  // namespace

[[gnu::flatten]] Markup markup_at(const ByteReader& html, size_t offset, bool allows_cdata) {
  const char second = html[offset + 1];
  const bool is_end = second == '/';
  const size_t name = offset + (is_end ? 2 : 1);
  if (ascii::is_letter(html[name]))
    return tag_named_at(html, name, is_end ? Kind::kEndTag : Kind::kStartTag);
  if (is_end ? name == html.size() : second != '!' && second != '?')
    return {Kind::kText, false, offset + 1, {}};

  constexpr std::string_view kComment = "<!--";
  constexpr std::string_view kCdata = "<![CDATA[";
  const std::string_view rest = html.between(offset, html.size());
  if (allows_cdata && rest.starts_with(kCdata)) return cdata_from(html, offset + kCdata.size());
  const size_t closer = rest.starts_with(kComment)
                            ? find_closer(html, offset + kComment.size(), is_whole_comment)
                            : html.find(offset, '>');
  return {Kind::kIgnored, false, after(html, closer), {}};
}

size_t end_of_raw_text(const ByteReader& html, size_t from, std::string_view name) {
  for (;; ++from) {
    from = html.find(from, '<');
    if (from == html.size() || (html[from + 1] == '/' && has_name_at(html, from + 2, name)))
      return from;
  }
}

// After "<!--", a script may hold "<script>" and its end tag, until "-->".
size_t end_of_script(const ByteReader& html, size_t from) {
  enum class State : uint8_t { kPlain, kEscaped, kNested } state = State::kPlain;
  for (;; ++from) {
    from = state == State::kPlain ? html.find(from, '<') : html.find_if(from, kIsAngle);
    if (from == html.size()) return from;
    if (html[from] == '>') {
      if (html.has_at(from - 2, "--")) state = State::kPlain;
    } else if (has_name_at(html, from, "</script")) {
      if (state != State::kNested) return from;
      state = State::kEscaped;
    } else if (state == State::kPlain) {
      if (html.has_at(from, "<!--")) state = State::kEscaped;
    } else if (has_name_at(html, from, "<script")) {
      state = State::kNested;
    }
  }
}

}  // namespace ac::html
