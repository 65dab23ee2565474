#include "core/format/keyword_list.h"

#include "core/format/damage.h"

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

KeywordList::KeywordList(Host& host, std::string_view section, ListShape shape)
    : section_(section), shape_(shape), own_offsets_(host) {
  find_entries(host);
  find_arrays();
  size_t offset = offsets_.back();
  for (size_t i = 0; i < extended_options(shape.format).size(); ++i) read_field(section, offset);
  require_sound(offset + flags_.size() + ids_.size() == section.size(),
                "it holds more keywords than it claims");
  if (shape.format > 1) check_extension(host);
}

KeywordList::KeywordList(Host& host, std::string_view section, ListShape shape,
                         std::string_view offsets)
    : section_(section),
      shape_(shape),
      own_offsets_(host),
      offsets_(reinterpret_cast<const uint32_t*>(offsets.data()),
               offsets.size() / sizeof(uint32_t)) {
  find_arrays();
}

void KeywordList::find_entries(Host& host) {
  const uint32_t count = shape_.keyword_count;
  require_sound(count <= section_.size(), "it claims more keywords than it holds");
  own_offsets_.reserve(size_t{count} + 1);
  own_offsets_.resize(count);
  size_t offset = 0;
  read_field(section_, offset);
  host.in_slices(count, [&](size_t begin, size_t end) {
    for (size_t index = begin; index < end; ++index) {
      own_offsets_[index] = static_cast<uint32_t>(offset);
      read_field(section_, offset);
      if (shape_.has_labels) read_field(section_, offset);
    }
  });
  for (size_t start = offset; shape_.format > 1 && read_field(section_, offset); start = offset) {
    host.pace();
    own_offsets_.push_back(static_cast<uint32_t>(start));
  }
  own_offsets_.push_back(static_cast<uint32_t>(offset));
  offsets_ = {own_offsets_.data(), own_offsets_.size()};
}

void KeywordList::find_arrays() {
  const size_t flag_bytes = shape_.has_flags ? shape_.keyword_count : 0;
  const size_t id_bytes = shape_.has_ids ? sizeof(int32_t) * shape_.keyword_count : 0;
  require_sound(flag_bytes + id_bytes <= section_.size(), "it claims more keywords than it holds");
  flags_ = section_.substr(section_.size() - id_bytes - flag_bytes, flag_bytes);
  ids_ = section_.substr(section_.size() - id_bytes);
}

void KeywordList::check_extension(Host& host) const {
  const std::string_view char_map = with_stored_text({}).char_map;
  require_sound(char_map.empty() || (char_map.back() == '\0' &&
                                     std::count(char_map.begin(), char_map.end(), '\0') % 2 == 0),
                "its char_map is cut short");
  const EntryFlags known =
      kCaseSensitive | (shape_.syntax == Syntax::kRules ? kOpenStart | kOpenEnd : 0);
  for (KeywordId id = 1; id <= shape_.keyword_count; ++id) {
    host.pace();
    require_sound((flags(id) & ~known) == 0, "a keyword's flags are unknown");
    require_sound(id == 1 || reported_id(id - 1) < reported_id(id), "its ids are out of order");
  }
}

Options KeywordList::with_stored_text(Options options) const {
  size_t offset = 0;
  options.word_chars = read_field(section_, offset).value_or("");
  offset = offsets_.back();
  for (const auto option : extended_options(shape_.format))
    options.*option = read_field(section_, offset).value_or("");
  return options;
}

Field KeywordList::keyword(KeywordId id) const {
  size_t offset = offsets_[id - 1];
  return read_field(section_, offset);
}

Field KeywordList::label(KeywordId id) const {
  size_t offset = offsets_[id - 1];
  const Field keyword = read_field(section_, offset);
  const Field label =
      shape_.has_labels && !is_exception(id) ? read_field(section_, offset) : std::nullopt;
  return label ? label : keyword;
}

}  // namespace ac
