#include "core/rules/characters.h"

#include <unicode/uchar.h>

#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace ac::rule_chars {

bool is_space(char32_t code) {
  if (code < 0x80) return code == ' ' || (code >= '\t' && code <= '\r');
  return code != kEnd && is_white_space(code);
}

bool is_invisible(char32_t code) {
  return code >= 0x80 && code != kEnd &&
         u_hasBinaryProperty(static_cast<UChar32>(code), UCHAR_DEFAULT_IGNORABLE_CODE_POINT) != 0;
}

bool is_invisible_at_end(char32_t code) {
  return is_invisible(code) && role_of(code) != Role::kMark && role_of(code) != Role::kFlagTag;
}

std::string_view without_invisible_edges(std::string_view text) {
  while (!text.empty()) {
    const utf8::Char first = utf8::decode(bytes_of(text), text.size());
    if (!is_invisible(first.code)) break;
    text.remove_prefix(first.size);
  }
  while (!text.empty()) {
    const size_t start = utf8::previous_start(bytes_of(text), text.size());
    const utf8::Char last = utf8::decode(bytes_of(text) + start, text.size() - start);
    if (start + last.size != text.size() || !is_invisible_at_end(last.code)) break;
    text.remove_suffix(last.size);
  }
  return text;
}

bool is_dash(char32_t code) {
  if (code < 0x80 || code == kEnd) return code == '-';
  return u_hasBinaryProperty(static_cast<UChar32>(code), UCHAR_DASH) != 0;
}

char32_t narrow(char32_t code) {
  return code >= U'！' && code <= U'～' ? code - U'！' + '!' : code;
}

char32_t plain_sign(char32_t code) {
  if (code < 0x80) return code;
  if (is_one_of(code, U"、､،")) return ',';
  return u_isalnum(static_cast<UChar32>(code)) != 0 ? code : narrow(code);
}

std::u32string_view closers_of(char32_t code) {
  if (code < 0x80) return U"";
  if (is_one_of(code, U"«»")) return U"«»";
  if (is_one_of(code, U"‹›")) return U"‹›";
  if (is_one_of(code, U"「」｢｣")) return U"」｣";
  if (is_one_of(code, U"『』")) return U"』";
  return is_one_of(code, U"＂〝〞〟") ? U"＂〞〟\"”" : U"";
}

}  // namespace ac::rule_chars
