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

// The plain spelling of a letter that Unicode does not decompose, or nothing.
std::u32string_view plain_spelling(char32_t code) {
  constexpr std::u32string_view kLetters = U"øłđħıðæœþØŁĐĦÐÆŒÞ";
  constexpr std::array kPlain{U"o", U"l", U"d", U"h", U"i", U"d",  U"ae", U"oe", U"th",
                              U"O", U"L", U"D", U"H", U"D", U"AE", U"OE", U"TH"};
  const size_t place = kLetters.find(code);
  return place == std::u32string_view::npos ? U"" : kPlain[place];
}

char32_t plain_punctuation(char32_t code) {
  if (std::u32string_view(U"‘’‚‛ʼ´").find(code) != std::u32string_view::npos) return '\'';
  if (code >= U'“' && code <= U'‟') return '"';
  return has(code, UCHAR_DASH) ? '-' : code;
}

bool has_script(char32_t code, UScriptCode script) {
  return uscript_hasScript(static_cast<UChar32>(code), script) != 0;
}

bool is_accent(char32_t code) {
  constexpr char32_t kTatweel = 0x640;
  constexpr uint8_t kNuktaClass = 7;
  constexpr char32_t kMyanmarToneMark = 0x1037;  // has that class, but is no nukta
  if (code == kTatweel || has(code, UCHAR_EMOJI_MODIFIER)) return true;
  if (!is_in(code, U_GC_M_MASK)) return false;
  return (code >= 0x300 && code <= 0x36F) || has(code, UCHAR_VARIATION_SELECTOR) ||
         has_script(code, USCRIPT_ARABIC) || has_script(code, USCRIPT_HEBREW) ||
         (u_getCombiningClass(static_cast<UChar32>(code)) == kNuktaClass &&
          code != kMyanmarToneMark);
}

// Calls visit(part) over the character's decomposition.
template <class Visit>
void decompose(char32_t code, bool is_compatible, Visit&& visit) {
  const auto normalize = [&](const UChar* in, int32_t size, UChar* out, int32_t room,
                             UErrorCode* status) {
    const UNormalizer2* const canonical = unorm2_getNFDInstance(status);
    const UNormalizer2* const form = is_compatible ? unorm2_getNFKDInstance(status) : canonical;
    check(*status);
    const int32_t result = unorm2_normalize(form, in, size, out, room, status);
    // NFKD spells a spacing accent as a space and a mark.
    const bool is_spacing_accent = result > 1 && out[0] == ' ';
    return is_spacing_accent ? unorm2_normalize(canonical, in, size, out, room, status) : result;
  };
  for_each_mapped(code, normalize, visit);
}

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
  if (!has(code, UCHAR_ALPHABETIC) && !is_in(code, U_GC_ND_MASK)) return WordClass::kOther;
  return is_spaceless(code) ? WordClass::kSpaceless : WordClass::kWord;
}

Role role_of(char32_t code) {
  if (is_in(code, U_GC_M_MASK)) return Role::kMark;
  if (is_in(code, U_GC_CF_MASK) && has(code, UCHAR_DEFAULT_IGNORABLE_CODE_POINT)) {
    if (code == 0x200B) return Role::kZeroWidthSpace;
    if (code == 0x200D) return Role::kEmojiJoiner;
    return has(code, UCHAR_EMOJI_COMPONENT) ? Role::kFlagTag : Role::kFormat;
  }
  if (has(code, UCHAR_EMOJI_MODIFIER)) return Role::kSkinTone;
  if (has(code, UCHAR_REGIONAL_INDICATOR)) return Role::kFlagHalf;
  if (has(code, UCHAR_EXTENDED_PICTOGRAPHIC)) return Role::kPictograph;
  const bool is_hangul =
      u_getIntPropertyValue(static_cast<UChar32>(code), UCHAR_SCRIPT) == USCRIPT_HANGUL;
  return is_hangul ? Role::kHangul : Role::kNone;
}

bool is_symbol(char32_t code) { return is_in(code, U_GC_S_MASK); }

bool extends_unit(char32_t code, const Options& options) {
  const bool is_voicing_mark = code == U'ﾞ' || code == U'ﾟ';
  if (options.normalize_unicode && is_voicing_mark) return true;
  if (options.ignore_accents && is_accent(code)) return true;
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
    if (options.normalize_unicode) {
      if (has(part, UCHAR_DEFAULT_IGNORABLE_CODE_POINT)) return;
      part = plain_punctuation(part);
    }
    // Taken before case folding, which turns the mark U+0345 into a letter.
    const uint8_t order = decomposes ? u_getCombiningClass(static_cast<UChar32>(part)) : 0;
    const auto add = [&](char32_t result) {
      fold.elements.at(fold.size++) = {result, order, part == 'I' && result == 'i'};
    };
    const auto add_folded = [&](char32_t folded) {
      if (!options.ignore_accents || folded == kBreve || folded == kNegatingStroke)
        return add(folded);
      const std::u32string_view plain = plain_spelling(folded);
      for (const char32_t letter : plain) add(letter);
      if (plain.empty() && !is_accent(folded)) add(folded);
    };
    if (!options.ignore_case) return add_folded(part);
    const auto fold_case = [](const UChar* in, int32_t size, UChar* out, int32_t room,
                              UErrorCode* status) {
      return u_strFoldCase(out, room, in, size, U_FOLD_CASE_DEFAULT, status);
    };
    for_each_mapped(part, fold_case, add_folded);
  };
  if (decomposes) {
    decompose(code, options.normalize_unicode, add_decomposed);
  } else {
    add_decomposed(code);
  }
  return fold;
}

char32_t fold_case_beyond_ascii(char32_t code) {
  return u_foldCase(static_cast<UChar32>(code), U_FOLD_CASE_DEFAULT);
}

char32_t compose(char32_t base, char32_t mark) {
  UErrorCode status = U_ZERO_ERROR;
  const UNormalizer2* const form = unorm2_getNFCInstance(&status);
  check(status);
  return std::max(0,
                  unorm2_composePair(form, static_cast<UChar32>(base), static_cast<UChar32>(mark)));
}

bool has_dotless_i(std::string_view locale) {
  const std::string_view language = locale.substr(0, locale.find_first_of("-_.@"));
  if (language.size() != 2) return false;
  const auto is = [&](const char* name) {
    return (language[0] | 0x20) == name[0] && (language[1] | 0x20) == name[1];
  };
  return is("tr") || is("az");
}

}  // namespace ac
