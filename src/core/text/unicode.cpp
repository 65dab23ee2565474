#include "core/text/unicode.h"

#include <unicode/uchar.h>
#include <unicode/unorm2.h>
#include <unicode/uscript.h>
#include <unicode/ustring.h>
#include <unicode/utf16.h>

#include <algorithm>
#include <new>
#include <span>

namespace ac {
namespace {

// The buffers hold any character's result, so ICU can fail only for lack of memory.
void check(UErrorCode status) {
  if (U_FAILURE(status) != 0) throw std::bad_alloc();
}

bool has(char32_t code, UProperty property) {
  return u_hasBinaryProperty(static_cast<UChar32>(code), property) != 0;
}

bool is_in(char32_t code, uint32_t categories) {
  return (U_GET_GC_MASK(static_cast<UChar32>(code)) & categories) != 0;
}

// Calls visit(code) for each code point that map(in, in_size, out, out_size, status) gives.
template <class Map, class Visit>
void for_each_mapped(char32_t code, Map&& map, Visit&& visit) {
  std::array<UChar, U16_MAX_LENGTH> in{};
  int32_t in_size = 0;
  U16_APPEND_UNSAFE(in, in_size, code);
  std::array<UChar, 32> out{};
  UErrorCode status = U_ZERO_ERROR;
  const int32_t size =
      map(in.data(), in_size, out.data(), static_cast<int32_t>(out.size()), &status);
  check(status);
  for (int32_t i = 0; i < size;) {
    UChar32 next = 0;
    U16_NEXT(out, i, size, next);
    visit(static_cast<char32_t>(next));
  }
}

// Letters whose stroke or missing dot Unicode does not decompose.
char32_t without_stroke(char32_t code) {
  constexpr std::u32string_view kStroked = U"øłđħıØŁĐĦ";
  constexpr std::u32string_view kPlain = U"oldhiOLDH";
  const size_t place = kStroked.find(code);
  return place == std::u32string_view::npos ? code : kPlain[place];
}

bool is_accent(char32_t code) { return code >= 0x300 && code <= 0x36F; }

}  // namespace

uint32_t unicode_version() {
  std::array<uint8_t, U_MAX_VERSION_LENGTH> version{};
  u_getUnicodeVersion(version.data());
  return version[0] << 16 | version[1] << 8 | version[2];
}

// By script extensions, so that the long-vowel sign shared by hiragana and katakana counts.
bool is_spaceless(char32_t code) {
  constexpr std::array kScripts{USCRIPT_HAN, USCRIPT_HIRAGANA, USCRIPT_KATAKANA, USCRIPT_THAI,
                                USCRIPT_LAO, USCRIPT_KHMER,    USCRIPT_MYANMAR};
  const auto listed = [&](UScriptCode script) {
    return std::find(kScripts.begin(), kScripts.end(), script) != kScripts.end();
  };
  UErrorCode status = U_ZERO_ERROR;
  if (listed(uscript_getScript(static_cast<UChar32>(code), &status))) return true;
  std::array<UScriptCode, 64> scripts{};
  const int32_t count = uscript_getScriptExtensions(static_cast<UChar32>(code), scripts.data(),
                                                    scripts.size(), &status);
  check(status);
  return std::all_of(scripts.begin(), scripts.begin() + count, listed);
}

WordClass word_class_of(char32_t code) {
  if (is_in(code, U_GC_M_MASK))
    return is_spaceless(code) ? WordClass::kSpacelessMark : WordClass::kMark;
  if (!is_in(code, U_GC_L_MASK | U_GC_ND_MASK)) return WordClass::kOther;
  return is_spaceless(code) ? WordClass::kSpaceless : WordClass::kWord;
}

bool extends_unit(char32_t code, const Options& options) {
  if (options.normalize_unicode && has(code, UCHAR_DEFAULT_IGNORABLE_CODE_POINT)) return true;
  if (!options.normalize_unicode && !options.ignore_accents) return false;
  const int32_t jamo =
      u_getIntPropertyValue(static_cast<UChar32>(code), UCHAR_HANGUL_SYLLABLE_TYPE);
  return is_in(code, U_GC_M_MASK) || jamo == U_HST_VOWEL_JAMO || jamo == U_HST_TRAILING_JAMO;
}

bool is_white_space(char32_t code) { return has(code, UCHAR_WHITE_SPACE); }

CharFold fold_char(char32_t code, const Options& options) {
  const bool decomposes = options.normalize_unicode || options.ignore_accents;
  CharFold fold;
  const auto add_decomposed = [&](char32_t part) {
    if (options.normalize_unicode && has(part, UCHAR_DEFAULT_IGNORABLE_CODE_POINT)) return;
    // Taken before case folding, which turns the mark U+0345 into a letter.
    const uint8_t order = decomposes ? u_getCombiningClass(static_cast<UChar32>(part)) : 0;
    const auto add_folded = [&](char32_t folded) {
      if (options.ignore_accents && is_accent(folded)) return;
      fold.elements.at(fold.size++) = {options.ignore_accents ? without_stroke(folded) : folded,
                                       order};
    };
    if (!options.ignore_case) return add_folded(part);
    const auto fold_case = [](const UChar* in, int32_t size, UChar* out, int32_t room,
                              UErrorCode* status) {
      return u_strFoldCase(out, room, in, size, U_FOLD_CASE_DEFAULT, status);
    };
    for_each_mapped(part, fold_case, add_folded);
  };
  if (!decomposes) {
    add_decomposed(code);
    return fold;
  }
  const auto decompose = [&](const UChar* in, int32_t size, UChar* out, int32_t room,
                             UErrorCode* status) {
    const UNormalizer2* form =
        options.normalize_unicode ? unorm2_getNFKDInstance(status) : unorm2_getNFDInstance(status);
    check(*status);
    return unorm2_normalize(form, in, size, out, room, status);
  };
  for_each_mapped(code, decompose, add_decomposed);
  return fold;
}

}  // namespace ac
