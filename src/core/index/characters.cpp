#include "core/index/characters.h"

#include <unicode/unorm2.h>
#include <unicode/ustring.h>
#include <unicode/utf16.h>

#include <algorithm>
#include <iterator>
#include <new>
#include <string_view>

namespace ac::index {
namespace {

using enum CharClass;

struct Range {
  char32_t first : 24;
  CharClass type : 8;
};

// NOLINTNEXTLINE(modernize-avoid-c-arrays): the compiler counts the entries
constexpr Range kRanges[] = {
#include "core/index/classes.inc"
};

CharClass class_of(char32_t code) {
  const Range* const next = std::partition_point(std::begin(kRanges), std::end(kRanges),
                                                 [&](Range range) { return range.first <= code; });
  return next[-1].type;
}

// Calls visit(part) for each code point of what an ICU string function makes of `code`.
template <class Map, class Visit>
void for_each_mapped(char32_t code, Map map, Visit visit) {
  std::array<UChar, U16_MAX_LENGTH> in{};
  int32_t in_size = 0;
  U16_APPEND_UNSAFE(in, in_size, code);
  std::array<UChar, 32> out{};
  UErrorCode status = U_ZERO_ERROR;
  const int32_t size = map(std::u16string_view(in.data(), in_size), std::span(out), &status);
  // The buffer holds any character's result, so ICU can fail only for lack of memory.
  if (U_FAILURE(status) != 0) throw std::bad_alloc();
  for (int32_t offset = 0; offset < size;) {
    UChar32 part = 0;
    U16_NEXT(out, offset, size, part);
    visit(static_cast<char32_t>(part));
  }
}

int32_t decompose(std::u16string_view in, std::span<UChar> out, UErrorCode* status) {
  const UNormalizer2* const form = unorm2_getNFKDInstance(status);
  if (U_FAILURE(*status) != 0) return 0;
  return unorm2_normalize(form, in.data(), static_cast<int32_t>(in.size()), out.data(),
                          static_cast<int32_t>(out.size()), status);
}

int32_t fold_case(std::u16string_view in, std::span<UChar> out, UErrorCode* status) {
  return u_strFoldCase(out.data(), static_cast<int32_t>(out.size()), in.data(),
                       static_cast<int32_t>(in.size()), U_FOLD_CASE_DEFAULT, status);
}

// Adds a character that has been decomposed and put in lower case.
void add_folded(Character& character, char32_t code) {
  constexpr std::u32string_view kStroked = U"øłđħıðæœþ";
  constexpr std::array kPlain{U"o", U"l", U"d", U"h", U"i", U"d", U"ae", U"oe", U"th"};
  if (const size_t place = kStroked.find(code); place != std::u32string_view::npos) {
    for (const char32_t letter : std::u32string_view(kPlain[place]))
      character.folded.at(character.size++) = {letter, kLetter};
    return;
  }
  if ((code >= U'ァ' && code <= U'ヶ') || code == U'ヽ') code -= U'ァ' - U'ぁ';
  const CharClass type = class_of(code);
  if (type >= kSilentLetter) {
    ++character.dropped;
  } else {
    character.folded.at(character.size++) = {code, type};
  }
}

Character read_character(char32_t code) {
  Character character{code, class_of(code), 0, 0, {}};
  // An acute accent that stands for an apostrophe would decompose to a space.
  if (character.type == kApostrophe || character.type >= kSilentLetter) {
    add_folded(character, code);
    return character;
  }
  for_each_mapped(code, decompose, [&](char32_t part) {
    for_each_mapped(part, fold_case, [&](char32_t folded) { add_folded(character, folded); });
  });
  return character;
}

}  // namespace

const Character& character_of(char32_t code) {
  // An entry that has not been filled yet has neither folded nor dropped characters.
  static std::array<Character, 8192> cache;
  Character& entry = cache[code % cache.size()];
  if (entry.code != code || entry.size + entry.dropped == 0) [[unlikely]]
    entry = read_character(code);
  return entry;
}

}  // namespace ac::index
