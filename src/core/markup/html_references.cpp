#include "core/markup/html_references.h"

#include <unicode/uchar.h>

#include "core/text/utf8.h"

namespace ac::html {
namespace {

constexpr size_t kLongestName = 31;
constexpr size_t kLongestBareName = 6;

// It holds no pointer, so that loading the library has nothing to relocate.
struct Entity {
  char name[kLongestName + 1];
  char32_t code;
  char16_t second_code;
  bool may_be_bare;
};

constexpr Entity kEntities[]{
#include "core/markup/html_entities.inc"
};

constexpr size_t kSlots = 8192;

constexpr size_t first_slot(std::string_view name) {
  uint32_t hash = 0;
  for (const char byte : name) hash = (hash + byte) * 0x9E3779B1;
  return hash >> (32 - std::countr_zero(kSlots));
}

// This is a hash table of the entities' indexes, each plus one so that 0 is a free slot.
constexpr auto kIndex = [] {
  std::array<uint16_t, kSlots> slots{};
  uint16_t count = 0;
  for (const Entity& entity : kEntities) {
    size_t slot = first_slot(entity.name);
    while (slots[slot] != 0) slot = (slot + 1) % kSlots;
    slots[slot] = ++count;
  }
  return slots;
}();

const Entity* find_entity(std::string_view name) {
  for (size_t slot = first_slot(name); kIndex[slot] != 0; slot = (slot + 1) % kSlots) {
    const Entity& entity = kEntities[kIndex[slot] - 1];
    if (entity.name[name.size()] == 0 && std::equal(name.begin(), name.end(), entity.name))
      return &entity;
  }
  return nullptr;
}

Charset::Char named_reference(const ByteReader& html, size_t begin) {
  uint32_t size = 0;
  while (size < kLongestName && ascii::is_alphanumeric(html[begin + size])) ++size;
  if (html[begin + size] == ';') {
    if (const Entity* const entity = find_entity(html.between(begin, begin + size)))
      return {entity->code, entity->second_code, size + 2};
  }
  for (size = std::min<uint32_t>(size, kLongestBareName); size > 1; --size) {
    const Entity* const entity = find_entity(html.between(begin, begin + size));
    if (entity != nullptr && entity->may_be_bare) return {entity->code, 0, size + 1};
  }
  return {};
}

char32_t character_numbered(uint32_t number) {
  // Numbers from 0x80 to 0x9F are read as Windows-1252.
  constexpr std::u16string_view kWindows = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  if (number == 0 || number > UCHAR_MAX_VALUE || U_IS_SURROGATE(number)) return 0xFFFD;
  return number - 0x80 < kWindows.size() ? kWindows[number - 0x80] : number;
}

Charset::Char numeric_reference(const ByteReader& html, size_t offset) {
  const bool is_hex = ascii::to_lower(html[offset + 2]) == 'x';
  const uint32_t base = is_hex ? 16 : 10;
  const size_t begin = offset + (is_hex ? 3 : 2);
  uint32_t number = 0;
  const size_t end = html.skip(begin, [&](char byte) {
    if (!ascii::is_alphanumeric(byte)) return false;
    const uint32_t digit = ascii::is_digit(byte) ? byte - '0' : ascii::to_lower(byte) - 'a' + 10;
    if (digit < base) number = std::min<uint32_t>(number * base + digit, UCHAR_MAX_VALUE + 1);
    return digit < base;
  });
  if (end == begin) return {};
  const auto size = static_cast<uint32_t>(end - offset + (html[end] == ';' ? 1 : 0));
  return {character_numbered(number), 0, size};
}

std::string_view nearest_ascii(char32_t code) {
  const auto has = [&](UProperty property) {
    return u_hasBinaryProperty(static_cast<UChar32>(code), property) != 0;
  };
  if (has(UCHAR_WHITE_SPACE)) return " ";
  if (has(UCHAR_DEFAULT_IGNORABLE_CODE_POINT)) return "";
  if (has(UCHAR_DASH)) return "-";
  if (code >= U'‘' && code <= U'‛') return "'";
  return has(UCHAR_QUOTATION_MARK) ? "\"" : "?";
}

}  // namespace

Charset::Char reference_at(const ByteReader& html, size_t offset) {
  return html[offset + 1] == '#' ? numeric_reference(html, offset)
                                 : named_reference(html, offset + 1);
}

std::string_view spell(Charset::Char reference, Charset& charset, Utf8Scratch& scratch) {
  size_t size = utf8::encode(reference.code, scratch.data());
  if (reference.second_code != 0) size += utf8::encode(reference.second_code, &scratch[size]);
  const std::optional<std::string_view> encoded = charset.try_encode(view_of(scratch.data(), size));
  return encoded ? *encoded : nearest_ascii(reference.code);
}

}  // namespace ac::html
