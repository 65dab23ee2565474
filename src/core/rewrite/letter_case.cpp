#include "core/rewrite/letter_case.h"

#include <unicode/casemap.h>
#include <unicode/stringoptions.h>
#include <unicode/uchar.h>

#include <array>
#include <new>

#include "core/text/char_at.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace ac {
namespace {

// Punctuation and symbols before a word, as in #Tag or [name], are not its first letter.
bool starts_word(char32_t code) { return u_isalnum(static_cast<UChar32>(code)) != 0; }
bool is_capital(char32_t code) { return u_isUUppercase(static_cast<UChar32>(code)) != 0; }
bool is_small(char32_t code) { return u_islower(static_cast<UChar32>(code)) != 0; }
// A title-case letter is a capital and a small letter in one character, such as ǅ.
bool is_title(char32_t code) { return u_istitle(static_cast<UChar32>(code)) != 0; }

}  // namespace

CaseCopier::CaseCopier(Host& host, Charset& charset, const Options& options)
    : host_(host),
      charset_(charset),
      is_turkic_(has_dotless_i(options.locale)),
      own_text_(host),
      result_(host) {}

CaseCopier::Capitals CaseCopier::capitals_of(std::string_view text) {
  std::optional<bool> starts_with_capital;
  size_t capitals = 0;
  bool has_small = false;
  for (size_t offset = 0; offset < text.size() && !has_small;) {
    host_.pace();
    const Charset::Char next = char_at(charset_, text, offset);
    offset += next.size;
    if (!starts_with_capital && (starts_word(next.code) || is_capital(next.code)))
      starts_with_capital = is_capital(next.code) || is_title(next.code);
    capitals += is_capital(next.code) ? 1 : 0;
    has_small = is_small(next.code) || is_title(next.code);
  }
  if (capitals >= 2 && !has_small) return Capitals::kAll;
  return starts_with_capital.value_or(false) ? Capitals::kFirst : Capitals::kNone;
}

// This maps a character at a time, so that each can fall back on its own spelling. Only Greek's and
// Lithuanian's rules look further, and no automaton has those.
void CaseCopier::append_capital(std::string_view spelling, Charset::Char letter,
                                Capitals capitals) {
  if (u_hasBinaryProperty(static_cast<UChar32>(letter.code), UCHAR_CHANGES_WHEN_CASEMAPPED) == 0)
    return append(result_, spelling);
  std::array<uint8_t, 2 * utf8::kMaxBytes> small{};
  uint32_t size = utf8::encode(letter.code, small.data());
  if (letter.second_code != 0) size += utf8::encode(letter.second_code, small.data() + size);

  const char* const locale = is_turkic_ ? "tr" : "";
  const auto* const from = reinterpret_cast<const char*>(small.data());
  std::array<char, 32> capital{};
  UErrorCode status = U_ZERO_ERROR;
  const int32_t capital_size =
      capitals == Capitals::kAll
          ? icu::CaseMap::utf8ToUpper(locale, 0, from, size, capital.data(), capital.size(),
                                      nullptr, status)
          : icu::CaseMap::utf8ToTitle(locale, U_TITLECASE_WHOLE_STRING | U_TITLECASE_NO_LOWERCASE,
                                      nullptr, from, size, capital.data(), capital.size(), nullptr,
                                      status);
  // The buffer holds any character's result, so ICU can fail only for lack of memory.
  if (U_FAILURE(status) != 0) throw std::bad_alloc();
  append(
      result_,
      charset_.try_encode({capital.data(), static_cast<size_t>(capital_size)}).value_or(spelling));
}

std::string_view CaseCopier::in_case_of(std::string_view model, std::string_view text) {
  // It may lie in the charset's scratch, which decoding uses too.
  own_text_.clear();
  append(own_text_, text);
  text = view_of(own_text_);

  const Capitals capitals = capitals_of(model);
  if (capitals == Capitals::kNone) return text;
  result_.clear();
  for (bool is_done = false; !text.empty() && !is_done;) {
    host_.pace(16);
    const Charset::Char next = char_at(charset_, text, 0);
    is_done = capitals == Capitals::kFirst && starts_word(next.code);
    if (capitals == Capitals::kAll || is_done) {
      append_capital(text.substr(0, next.size), next, capitals);
    } else {
      append(result_, text.substr(0, next.size));
    }
    text.remove_prefix(next.size);
  }
  append(result_, text);
  return view_of(result_);
}

}  // namespace ac
