#include "core/compile/wildcards.h"

#include <unicode/uchar.h>

#include "core/text/utf8.h"

namespace ac {
namespace {

constexpr std::string_view kEscapedStar = "\\*";

bool is_ignored(char32_t code, const Options& options) {
  const auto has = [&](UProperty property) {
    return u_hasBinaryProperty(static_cast<UChar32>(code), property) != 0;
  };
  return (options.collapse_whitespace && has(UCHAR_WHITE_SPACE)) ||
         (options.normalize_unicode && has(UCHAR_DEFAULT_IGNORABLE_CODE_POINT));
}

// A star is at a keyword's end though a carriage return follows it, if the options ignore that.
std::string_view trimmed(std::string_view text, const Options& options) {
  while (!text.empty()) {
    const utf8::Char first = utf8::decode(bytes_of(text), text.size());
    if (!is_ignored(first.code, options)) break;
    text.remove_prefix(first.size);
  }
  while (!text.empty()) {
    const size_t start = utf8::previous_start(bytes_of(text), text.size());
    const utf8::Char last = utf8::decode(bytes_of(text) + start, text.size() - start);
    if (start + last.size != text.size() || !is_ignored(last.code, options)) break;
    text.remove_suffix(last.size);
  }
  return text;
}

}  // namespace

Spelling read_stars(std::string_view given, const Options& options) {
  std::string_view core = trimmed(given, options);
  if (core.find_first_not_of('*') == std::string_view::npos) return {};
  Spelling spelling;
  const char* begin = given.data();
  const char* end = begin + given.size();
  if (core.starts_with('*')) {
    spelling.flags |= kOpenStart;
    core.remove_prefix(1);
    begin = core.data();
  }
  if (core.ends_with('*') && !core.ends_with(kEscapedStar)) {
    spelling.flags |= kOpenEnd;
    core.remove_suffix(1);
    end = core.data() + core.size();
  }
  if (core.starts_with(kEscapedStar)) {
    core.remove_prefix(1);
    begin = core.data();
  }
  if (core.ends_with(kEscapedStar)) {
    spelling.star_follows = true;
    end = core.data() + core.size() - kEscapedStar.size();
  }
  spelling.text = {begin, end};
  return spelling;
}

std::string_view Spelling::literal(Bytes& scratch) const {
  if (!star_follows) return text;
  scratch.clear();
  append(scratch, text);
  scratch.push_back('*');
  return view_of(scratch);
}

Spelling spelling_of(Host& host, const KeywordList& list, KeywordId id, const Options& options) {
  Spelling spelling{list.keyword(id).value_or("")};
  host.pace(1 + spelling.text.size());
  const Syntax syntax = list.shape().syntax;
  const bool has_wildcards =
      syntax == Syntax::kWildcards || (syntax == Syntax::kRules && list.is_exception(id));
  if (has_wildcards && spelling.text.find('*') != std::string_view::npos)
    spelling = read_stars(spelling.text, options);
  spelling.flags |= list.flags(id);
  return spelling;
}

}  // namespace ac
