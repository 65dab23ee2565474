// Searches in text whose syntax is ASCII, which report their work so that they can be cancelled.
// In every encoding that a document may have, a byte below 0x80 is that ASCII character.
#pragma once

#include "core/base/bytes.h"
#include "core/base/host.h"

namespace ac {

namespace ascii {

constexpr bool is_letter(char byte) { return static_cast<uint8_t>((byte | 0x20) - 'a') < 26; }
constexpr bool is_digit(char byte) { return static_cast<uint8_t>(byte - '0') < 10; }
constexpr bool is_alphanumeric(char byte) { return is_letter(byte) || is_digit(byte); }
constexpr char to_lower(char byte) {
  return static_cast<char>(static_cast<uint8_t>(byte - 'A') < 26 ? byte | 0x20 : byte);
}

constexpr bool equal_in_any_case(std::string_view left, std::string_view right) {
  return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                    [](char one, char other) { return to_lower(one) == to_lower(other); });
}

// Returns the top bit of each of the eight bytes that is in the range from `first` to `last`.
constexpr uint64_t bytes_in_range(uint64_t bytes, char first, char last) {
  constexpr uint64_t kEach = 0x0101010101010101;
  const uint64_t low = bytes & kEach * 0x7F;
  return (low + kEach * (0x80 - first)) & ~(low + kEach * (0x7F - last)) & ~bytes & kEach * 0x80;
}

// Returns the text's first eight bytes, padded with zeros.
constexpr uint64_t first_bytes(std::string_view text) {
  if (!std::is_constant_evaluated() && text.size() >= 8) return load<uint64_t>(text.data());
  uint64_t bytes = 0;
  for (size_t i = std::min<size_t>(text.size(), 8); i-- > 0;)
    bytes = bytes << 8 | static_cast<uint8_t>(text[i]);
  return bytes;
}

}  // namespace ascii

class ByteSet {
 public:
  constexpr explicit ByteSet(std::string_view bytes) {
    for (const char byte : bytes) has_[static_cast<uint8_t>(byte)] = true;
  }
  constexpr bool operator()(char byte) const { return has_[static_cast<uint8_t>(byte)]; }

 private:
  bool has_[256]{};
};

// Tests for white space as HTML defines it.
inline constexpr ByteSet kIsSpace(" \t\n\f\r");

// Searches start at an offset up to size(), and give size() if they find nothing.
class ByteReader {
 public:
  ByteReader(Host& host, std::string_view text) : host_(host), text_(text) {}

  size_t size() const { return text_.size(); }
  // Returns 0 past the end.
  char operator[](size_t offset) const { return offset < size() ? text_[offset] : '\0'; }
  std::string_view between(size_t begin, size_t end) const {
    return {text_.data() + begin, end - begin};
  }
  uint64_t bytes_at(size_t offset) const { return ascii::first_bytes(between(offset, size())); }
  // Whether the text at the offset is the given one, in any case.
  bool has_at(size_t offset, std::string_view word) const {
    return offset + word.size() <= size() &&
           ascii::equal_in_any_case(between(offset, offset + word.size()), word);
  }

  size_t find(size_t from, char byte) const {
    return search(from, [&](size_t begin, size_t end) {
      const void* const found = std::memchr(text_.data() + begin, byte, end - begin);
      return found == nullptr ? end : static_cast<const char*>(found) - text_.data();
    });
  }

  template <class Test>
  size_t find_if(size_t from, const Test& test) const {
    return search(from, [&](size_t begin, size_t end) {
      while (begin < end && !test(text_[begin])) ++begin;
      return begin;
    });
  }

  // Does the same, for a test that lower-case letters fail. A few of those usually come first, and
  // it passes them with no branch to mispredict.
  template <class Test>
  size_t find_after_word(size_t from, const Test& test) const {
    const uint64_t letters = ascii::bytes_in_range(bytes_at(from), 'a', 'z');
    from += std::countr_zero(~letters & 0x8080808080808080) / 8;
    host_.pace(8);
    return test((*this)[from]) ? from : find_if(from, test);
  }

  template <class Test>
  size_t skip(size_t from, const Test& test) const {
    return find_if(from, [&](char byte) { return !test(byte); });
  }

  // Goes back from `from` over the bytes that pass, but not below `floor`.
  template <class Test>
  size_t skip_back(size_t from, size_t floor, const Test& test) const {
    for (; from > floor && test(text_[from - 1]); --from) host_.pace();
    return from;
  }

 private:
  template <class InSlice>
  size_t search(size_t from, const InSlice& in_slice) const {
    constexpr size_t kSlice = size_t{1} << 15;
    while (from < size()) {
      const size_t end = std::min(size(), from + kSlice);
      const size_t found = in_slice(from, end);
      host_.pace(found - from + 1);
      if (found < end) return found;
      from = end;
    }
    return size();
  }

  Host& host_;
  std::string_view text_;
};

}  // namespace ac
