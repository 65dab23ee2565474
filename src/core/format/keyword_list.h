// The keyword section of a stored value: word_chars, then each keyword, followed by its label
// when the list has labels. A field is its length plus one in LEB128 (0 for NULL), then its bytes.
#pragma once

#include <optional>

#include "core/base/buffer.h"

namespace ac {

// A keyword's place in its list, from 1.
using KeywordId = uint32_t;
inline constexpr KeywordId kNoKeyword = 0;

using Field = std::optional<std::string_view>;

void append_field(Bytes& section, Field field);

// A checked view of a keyword section, which must outlive it. Text is not checked for UTF-8: a
// SQL_ASCII database may store any bytes, so whoever hands a keyword out checks it.
class KeywordList {
 public:
  KeywordList(Host& host, std::string_view section, uint32_t count, bool has_labels);
  // Of a section that another list has checked, with that list's offsets().
  KeywordList(Host& host, std::string_view section, std::string_view offsets, bool has_labels);

  uint32_t size() const { return static_cast<uint32_t>(offsets_.size()); }
  bool has_labels() const { return has_labels_; }
  std::string_view section() const { return section_; }
  std::string_view offsets() const {
    return {reinterpret_cast<const char*>(offsets_.data()), offsets_.size_bytes()};
  }
  std::string_view word_chars() const;
  Field keyword(KeywordId id) const;
  // The keyword itself when it has no label.
  Field label(KeywordId id) const;

 private:
  std::string_view section_;
  bool has_labels_;
  Buffer<uint32_t> own_offsets_;
  std::span<const uint32_t> offsets_;
};

}  // namespace ac
