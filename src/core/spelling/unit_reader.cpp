#include "core/spelling/unit_reader.h"

namespace ac {
namespace {

constexpr uint32_t kMostUnderscores = 3;
// This is the size of a decomposed Hangul syllable.
constexpr uint32_t kWidestApart = 9;
constexpr char32_t kFirstHan = 0x2E80;

// Whether a sign may set letters apart. These ranges have the first bytes that the finder looks
// for. The apostrophe is left out, so that "Bob's c a m" is no scam, and so is U+FFFC, which stands
// for a skipped element or URL.
bool is_in_block_of_signs(char32_t code) {
  return code < 0xC0 || (code >= 0x2000 && code < 0x3040 && code != U'’') ||
         (code >= 0xF000 && code < 0x40000 && code != 0xFFFC);
}

// Such a letter may stand beside a word that is spelled out, as in "what a s c a m".
bool is_word_by_itself(uint8_t letter) {
  return std::string_view("aiuAIU").find(static_cast<char>(letter)) != std::string_view::npos;
}

}  // namespace

constexpr std::array<UnitInfo::Kind, 0x80> UnitReader::kAsciiKinds = [] {
  std::array<UnitInfo::Kind, 0x80> kinds{};
  kinds.fill(UnitInfo::kGap);
  kinds['\''] = UnitInfo::kOther;
  for (size_t digit = '0'; digit <= '9'; ++digit) kinds[digit] = UnitInfo::kDigit;
  for (size_t letter = 'a'; letter <= 'z'; ++letter)
    kinds[letter] = kinds[letter - 'a' + 'A'] = UnitInfo::kLetter;
  return kinds;
}();

UnitInfo UnitReader::beyond_ascii(uint32_t offset) const {
  const utf8::Char first = char_at(start_ + offset);
  uint32_t end = offset + first.size;
  while (end <= limit_ && !window_.is_unit_boundary(start_ + end)) ++end;
  host_.pace(8 + end - offset);
  if (end > limit_) return {};

  UnitInfo unit{first.code, static_cast<uint16_t>(end - offset), UnitInfo::kOther};
  unit.is_one_char = unit.size == first.size;
  unit.may_stand_apart = unit.is_one_char || (unit.size <= kWidestApart &&
                                              end - utf8::previous_start(bytes_, end) >= 3);
  const WordClass word_class = table_->info(first.code).word_class;
  if (first.code < 0x80) {
    if (kAsciiKinds[first.code] != UnitInfo::kGap) unit.kind = kAsciiKinds[first.code];
  } else if (word_class == WordClass::kWord || word_class == WordClass::kSpaceless) {
    unit.kind = UnitInfo::kLetter;
    unit.is_han =
        word_class == WordClass::kSpaceless && first.code >= kFirstHan && unit.may_stand_apart;
  } else if (word_class == WordClass::kOther && is_in_block_of_signs(first.code)) {
    unit.kind = UnitInfo::kGap;
  }
  return unit;
}

uint32_t UnitReader::count_run(uint32_t offset, uint32_t size) const {
  const size_t first = start_ + offset;
  const auto is_copy = [&](size_t at) {
    host_.pace(2 + size);
    if (at + size > start_ + size_ || std::memcmp(text() + at, text() + first, size) != 0)
      return false;
    for (size_t i = 0; i <= size; ++i) {
      if (window_.is_unit_boundary(at + i) != (i == 0 || i == size)) return false;
    }
    return true;
  };
  if (first >= size && is_copy(first - size)) return 0;
  uint32_t count = 1;
  for (; is_copy(first + size_t{count} * size); ++count) {
    if (offset + (count + 1) * size > limit_) return 0;
  }
  return count >= 3 ? count : 0;
}

UnitReader::Edge UnitReader::start_edge() const {
  const Needs needs = needs_to_start(window_, whole_words_, start_);
  if (needs != kOpenStart) return {needs, false};
  for (uint32_t count = 1; count <= std::min(start_, kMostUnderscores); ++count) {
    if (text()[start_ - count] != '_') break;
    if (window_.is_word_start(start_ - count)) return {0, true};
  }
  return {needs, false};
}

UnitReader::Edge UnitReader::end_edge(uint32_t offset) const {
  const Needs needs = needs_to_end(window_, whole_words_, start_ + offset);
  if (needs != kOpenEnd) return {needs, false};
  for (uint32_t end = offset; end < std::min(size_, offset + kMostUnderscores); ++end) {
    if (bytes_[end] != '_') break;
    if (window_.is_word_end(start_ + end + 1)) return {0, true};
  }
  return {needs, false};
}

bool UnitReader::is_word_char(char32_t code) const {
  return table_->info(code).word_class == WordClass::kWord;
}

char32_t UnitReader::sign_before() const {
  const char32_t code = start_ > 0 ? char_at(utf8::previous_start(text(), start_)).code : 0;
  return table_->info(code).word_class == WordClass::kOther ? code : 0;
}

bool UnitReader::follows_word() const {
  return whole_words_ && start_ > 0 &&
         is_word_char(char_at(utf8::previous_start(text(), start_)).code);
}

bool UnitReader::precedes_word(uint32_t offset) const {
  return whole_words_ && offset < size_ && is_word_char(char_at(start_ + offset).code);
}

bool UnitReader::follows_starred_text() const {
  constexpr uint32_t kLookBack = 3;
  if (!whole_words_ || start_ < kLookBack) return false;
  const std::string_view before = view_of(bytes_ - kLookBack, kLookBack);
  const auto may_be_in_word = [](char byte) {
    return (static_cast<uint8_t>(byte) < 0x80 && kAsciiKinds[byte] == UnitInfo::kLetter) ||
           std::string_view("0123456789!$*+@|").find(byte) != std::string_view::npos;
  };
  return before.find('*') != std::string_view::npos && before != "***" &&
         std::all_of(before.begin(), before.end(), may_be_in_word);
}

// Whether the gap was one byte in the document too. A wider gap comes between two spelled-out
// words.
bool UnitReader::is_narrow_gap(size_t offset, uint8_t gap) const {
  return gap < 0x80 && text()[offset] == gap && window_.is_unit_boundary(offset) &&
         window_.document_end(offset + 1) - window_.document_begin(offset) == 1;
}

bool UnitReader::is_lone_letter(size_t offset) const {
  const utf8::Char letter = char_at(offset);
  return letter.size <= 2 && letter.code > '9' && is_word_char(letter.code) &&
         (offset == 0 || text()[offset - 1] != '\'') && window_.is_word_start(offset) &&
         window_.is_word_end(offset + letter.size);
}

bool UnitReader::follows_letter_apart(uint8_t gap) const {
  if (!whole_words_ || start_ < 2) return false;
  const uint8_t before = text()[start_ - 2];
  if (text()[start_ - 1] == '\'') return before < 0x80 && kAsciiKinds[before] == UnitInfo::kLetter;
  return is_narrow_gap(start_ - 1, gap) && !is_word_by_itself(before) &&
         is_lone_letter(utf8::previous_start(text(), start_ - 1));
}

bool UnitReader::precedes_letter_apart(uint32_t offset, uint8_t gap) const {
  const auto has_letter_after = [&](uint32_t at) {
    return at + 1 < size_ && is_narrow_gap(start_ + at, gap) && is_lone_letter(start_ + at + 1);
  };
  return whole_words_ && has_letter_after(offset) &&
         (!is_word_by_itself(bytes_[offset + 1]) || has_letter_after(offset + 2));
}

}  // namespace ac
