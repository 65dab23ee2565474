// The end of a keyword that no other shares, kept as bytes rather than a state for each. Its length
// is bounded, so comparing one at every offset keeps a scan linear.
#pragma once

#include "core/format/keyword_list.h"

namespace ac {

// Stored as the keyword's id, the length in a byte, then the bytes.
class Tail {
 public:
  // A shorter one saves nothing over its states.
  static constexpr uint32_t kShortest = 4;
  static constexpr uint32_t kLongest = 128;
  static constexpr size_t kHeaderSize = sizeof(KeywordId) + 1;

  // What a state holds is a keyword's id, or where its tail is stored.
  static uint32_t holding_keyword(KeywordId id) { return id << 1; }
  static uint32_t holding_tail(size_t offset) { return static_cast<uint32_t>(offset << 1 | 1); }
  static bool is_tail(uint32_t held) { return (held & 1) != 0; }
  static uint32_t value_of(uint32_t held) { return held >> 1; }

  // Returns its end.
  static uint8_t* write(KeywordId id, std::string_view bytes, uint8_t* out) {
    store(out, id);
    out[sizeof id] = static_cast<uint8_t>(bytes.size());
    std::memcpy(out + kHeaderSize, bytes.data(), bytes.size());
    return out + kHeaderSize + bytes.size();
  }

  explicit Tail(const uint8_t* stored) : stored_(stored) {}

  KeywordId keyword() const { return load<KeywordId>(stored_); }
  size_t length() const { return stored_[sizeof(KeywordId)]; }
  uint8_t operator[](size_t index) const { return stored_[kHeaderSize + index]; }
  bool starts(const uint8_t* text, size_t size) const {
    return length() <= size && std::memcmp(text, stored_ + kHeaderSize, length()) == 0;
  }

 private:
  const uint8_t* stored_;
};

}  // namespace ac
