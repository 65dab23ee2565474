// The encoding of documents. Keywords, labels and the trie are in UTF-8; a document in another
// encoding is converted as it is folded, so offsets and results refer to its own bytes.
#pragma once

#include <optional>

#include "core/base/bytes.h"
#include "core/base/host.h"

namespace ac {

// Bytes below 0x80 must be ASCII, as in every PostgreSQL server encoding.
class Charset {
 public:
  enum class Kind : uint8_t {
    kUtf8,       // known to be valid
    kLooseUtf8,  // any bytes, read as UTF-8 where they can be; positions count bytes
    kSingleByte,
    kMultibyte,
  };

  struct Char {
    char32_t code;
    char32_t second_code;  // 0, but for the few characters that Unicode spells with two
    uint32_t size;
  };

  explicit Charset(Kind kind) : kind_(kind) {}
  Charset(const Charset&) = delete;
  Charset& operator=(const Charset&) = delete;
  virtual ~Charset() = default;

  static Charset& utf8();
  static Charset& loose_utf8();

  Kind kind() const { return kind_; }

  // Decodes the character that starts with a byte of 0x80 or more. Its size is from 1 to
  // `available`.
  virtual Char decode(const uint8_t* bytes, size_t available) = 0;
  // Converts a keyword or label to this encoding, or throws. The result lasts until the next call.
  virtual std::string_view encode(std::string_view stored) = 0;
  // Does the same for valid UTF-8, but returns nothing if a character has no spelling.
  virtual std::optional<std::string_view> try_encode(std::string_view text) { return text; }
  // Returns the size of a character of a kMultibyte encoding.
  virtual uint32_t size_from_lead(uint8_t /*lead*/) const { return 1; }

  size_t count_characters(Host& host, std::string_view text);

 private:
  Kind kind_;
};

// Counts positions, as substr() does, through text that may come in pieces cut anywhere.
class PositionCounter {
 public:
  PositionCounter(Host& host, const Charset& charset) : host_(host), charset_(charset) {}

  // Returns the count so far.
  size_t add(std::string_view piece);

 private:
  Host& host_;
  const Charset& charset_;
  size_t count_ = 0;
  size_t rest_of_char_ = 0;
};

}  // namespace ac
