// The keyword section of a stored value. A field is its length plus one in LEB128 (0 for NULL),
// then its bytes. Format 1 is these fields:
//
//   word_chars; then each keyword, followed by its label when the list has labels.
//
// Format 2 goes on:
//
//   each exception, then NULL; word_joiners, char_map and locale;
//   a byte of flags for each keyword, when the list has flags;
//   an int32 for each keyword, ascending, when the list has ids.
//
// Format 3 has one more field, suffixes, after locale. Format 4 has the same fields.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "core/base/buffer.h"
#include "core/text/options.h"

namespace ac {

// An entry's place in its list, from 1: the keywords, then the exceptions.
using KeywordId = uint32_t;
inline constexpr KeywordId kNoKeyword = 0;

using Field = std::optional<std::string_view>;

// No fold makes a character more than 11 times as long (U+FDFA), but a char_map can.
inline constexpr size_t kMaxFoldedKeywordBytes = 12 * kMaxKeywordBytes;

// How an entry departs from the options. An open end is free of the whole-word test.
using EntryFlags = uint8_t;
inline constexpr EntryFlags kCaseSensitive = 1;
inline constexpr EntryFlags kOpenStart = 2;
inline constexpr EntryFlags kOpenEnd = 4;

// What the text of a keyword means.
enum class Syntax : uint8_t { kLiteral, kWildcards, kRules };

// What a stored value's header says of its keyword section.
struct ListShape {
  uint32_t keyword_count = 0;
  Syntax syntax = Syntax::kLiteral;
  bool has_labels = false;
  bool has_ids = false;
  bool has_flags = false;
  uint32_t format = 1;
};

// The options that follow the exceptions, in order.
inline constexpr std::array kExtendedOptions{&Options::word_joiners, &Options::char_map,
                                             &Options::locale, &Options::suffixes};

inline std::span<std::string_view Options::*const> extended_options(uint32_t format) {
  return std::span(kExtendedOptions).first(format < 2 ? 0 : format == 2 ? 3 : 4);
}

void append_field(Bytes& section, Field field);

// A checked view of a keyword section, which must outlive it. Text is not checked for UTF-8: a
// SQL_ASCII database may store any bytes, so whoever hands a keyword out checks it.
class KeywordList {
 public:
  KeywordList(Host& host, std::string_view section, ListShape shape);
  // Views a section that another list has checked, using that list's offsets().
  KeywordList(Host& host, std::string_view section, ListShape shape, std::string_view offsets);

  // Returns the number of keywords and exceptions together.
  uint32_t size() const { return static_cast<uint32_t>(offsets_.size() - 1); }
  uint32_t keyword_count() const { return shape_.keyword_count; }
  bool is_exception(KeywordId id) const { return id > shape_.keyword_count; }
  const ListShape& shape() const { return shape_; }
  bool has_labels() const { return shape_.has_labels; }
  std::string_view section() const { return section_; }
  std::string_view offsets() const {
    return {reinterpret_cast<const char*>(offsets_.data()), offsets_.size_bytes()};
  }

  // Returns `options` with those that are text filled in from the section.
  Options with_stored_text(Options options) const;

  Field keyword(KeywordId id) const;
  // Returns the keyword itself when it has no label.
  Field label(KeywordId id) const;
  // Returns the stored flags. Those that come from a keyword's wildcards are not among them.
  EntryFlags flags(KeywordId id) const { return id <= flags_.size() ? flags_[id - 1] : 0; }
  // Returns the keyword_id that SQL reports. It rises with `id`.
  int32_t reported_id(KeywordId id) const {
    const size_t end = sizeof(int32_t) * id;
    return end <= ids_.size() ? load<int32_t>(&ids_[end - sizeof(int32_t)])
                              : static_cast<int32_t>(id);
  }

 private:
  void find_entries(Host& host);
  void find_arrays();
  void check_extension(Host& host) const;

  std::string_view section_;
  ListShape shape_;
  Buffer<uint32_t> own_offsets_;
  std::span<const uint32_t> offsets_;  // of each entry, then of what follows them
  std::string_view flags_;
  std::string_view ids_;
};

// Calls visit(key, value) for each pair of Options::char_map.
template <class Visit>
void for_each_mapping(std::string_view char_map, Visit&& visit) {
  const auto take = [&] {
    const std::string_view taken = char_map.substr(0, char_map.find('\0'));
    char_map.remove_prefix(std::min(char_map.size(), taken.size() + 1));
    return taken;
  };
  while (!char_map.empty()) {
    const std::string_view key = take();
    visit(key, take());
  }
}

}  // namespace ac
