#include "core/spelling/char_kind.h"

#include <unicode/uchar.h>

#include "core/base/sort.h"
#include "core/text/folding.h"

namespace ac {
namespace {

CharKind kind_from_icu(char32_t code) {
  const uint32_t category = U_GET_GC_MASK(static_cast<UChar32>(code));
  if ((category & U_GC_ND_MASK) != 0) return CharKind::kDigit;
  const WordClass word_class = word_class_of(code);
  if (word_class == WordClass::kSpaceless || word_class == WordClass::kSpacelessMark)
    return CharKind::kSpaceless;
  if (word_class != WordClass::kOther)
    return role_of(code) == Role::kHangul ? CharKind::kHangul : CharKind::kLetter;
  if (is_white_space(code)) return CharKind::kSpace;
  if (std::u32string_view(U"#%&@*").find(code) != std::u32string_view::npos) return CharKind::kSign;
  return (category & U_GC_P_MASK) != 0 || code == kSoftHyphen ? CharKind::kPunctuation
                                                              : CharKind::kSign;
}

}  // namespace

CharKind natural_kind(char32_t code) {
  // Each byte is a kind plus one, or 0 until ICU has been asked. Only the pages in use take memory.
  static std::array<uint8_t, UCHAR_MAX_VALUE + 1> known;
  if (known[code] == 0) known[code] = static_cast<uint8_t>(kind_from_icu(code)) + 1;
  return static_cast<CharKind>(known[code] - 1);
}

CharKinds::CharKinds(Host& host, const Options& options) : word_chars_(host) {
  for_each_char(host, options.word_chars, [&](char32_t code) { word_chars_.push_back(code); });
  paced_sort(host, word_chars_, std::less<>());
  for (char32_t code = 0; code < ascii_.size(); ++code) ascii_[code] = look_up(code);
}

CharKinds::Char CharKinds::decode(std::string_view text, size_t offset) const {
  const utf8::Char next = utf8::decode(bytes_of(text) + offset, text.size() - offset);
  return {next.code, static_cast<uint16_t>(next.size), look_up(next.code)};
}

CharKind CharKinds::look_up(char32_t code) const {
  const CharKind kind = natural_kind(code);
  const bool may_be_listed = kind == CharKind::kSign || kind == CharKind::kPunctuation;
  return may_be_listed && std::binary_search(word_chars_.begin(), word_chars_.end(), code)
             ? CharKind::kWordSign
             : kind;
}

}  // namespace ac
