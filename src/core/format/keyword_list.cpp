#include "core/format/keyword_list.h"

#include "core/format/damage.h"
#include "core/text/options.h"

namespace ac {
namespace {

constexpr uint8_t kMoreBytes = 0x80;
constexpr uint32_t kLongestLengthBits = 21;
static_assert(kMaxKeywordBytes < (1U << kLongestLengthBits) - 1);

// Reads the field at `offset` and moves past it.
inline Field read_field(std::string_view section, size_t& offset) {
  uint32_t coded = 0;
  for (uint32_t shift = 0;; shift += 7) {
    require_sound(offset < section.size() && shift < kLongestLengthBits, "a keyword is cut short");
    const uint8_t byte = section[offset++];
    coded |= static_cast<uint32_t>(byte & ~kMoreBytes) << shift;
    if (byte < kMoreBytes) break;
  }
  if (coded == 0) return std::nullopt;
  const size_t length = coded - 1;
  require_sound(length <= kMaxKeywordBytes && length <= section.size() - offset,
                "a keyword is too long");
  offset += length;
  return std::string_view(section.data() + offset - length, length);
}

}  // namespace

void append_field(Bytes& section, Field field) {
  size_t coded = field ? field->size() + 1 : 0;
  for (; coded >= kMoreBytes; coded >>= 7)
    section.push_back(static_cast<uint8_t>(coded | kMoreBytes));
  section.push_back(static_cast<uint8_t>(coded));
  if (field) append(section, *field);
}

KeywordList::KeywordList(Host& host, std::string_view section, uint32_t count, bool has_labels)
    : section_(section), has_labels_(has_labels), own_offsets_(host) {
  require_sound(count <= section.size(), "it claims more keywords than it holds");
  own_offsets_.resize(count);
  offsets_ = {own_offsets_.data(), count};
  size_t offset = 0;
  read_field(section, offset);
  host.in_slices(count, [&](size_t begin, size_t end) {
    for (size_t index = begin; index < end; ++index) {
      own_offsets_[index] = static_cast<uint32_t>(offset);
      read_field(section, offset);
      if (has_labels) read_field(section, offset);
    }
  });
  require_sound(offset == section.size(), "it holds more keywords than it claims");
}

KeywordList::KeywordList(Host& host, std::string_view section, std::string_view offsets,
                         bool has_labels)
    : section_(section),
      has_labels_(has_labels),
      own_offsets_(host),
      offsets_(reinterpret_cast<const uint32_t*>(offsets.data()),
               offsets.size() / sizeof(uint32_t)) {}

std::string_view KeywordList::word_chars() const {
  size_t offset = 0;
  return read_field(section_, offset).value_or("");
}

Field KeywordList::keyword(KeywordId id) const {
  size_t offset = offsets_[id - 1];
  return read_field(section_, offset);
}

Field KeywordList::label(KeywordId id) const {
  size_t offset = offsets_[id - 1];
  const Field keyword = read_field(section_, offset);
  const Field label = has_labels_ ? read_field(section_, offset) : std::nullopt;
  return label ? label : keyword;
}

}  // namespace ac
