#include "core/text/charset.h"

#include "core/base/error.h"
#include "core/text/utf8.h"

namespace ac {
namespace {

class Utf8Charset final : public Charset {
 public:
  using Charset::Charset;

  Char decode(const uint8_t* bytes, size_t available) override {
    const utf8::Char decoded = utf8::decode(bytes, available);
    return {decoded.code, 0, decoded.size};
  }

  std::string_view encode(std::string_view stored) override {
    if (stored.find('\0') != std::string_view::npos ||
        (kind() == Kind::kUtf8 && !utf8::is_ascii(stored) && !utf8::is_valid(stored))) {
      throw Error(Fault::kInvalidText,
                  "automaton holds a keyword or label that is not valid UTF-8 text");
    }
    return stored;
  }
};

size_t count_continuations(const uint8_t* bytes, size_t size) {
  constexpr uint64_t kEveryByte = 0x0101010101010101;
  size_t count = 0;
  size_t offset = 0;
  for (; offset + 8 <= size; offset += 8) {
    const auto word = load<uint64_t>(bytes + offset);
    count += (word >> 7 & ~word >> 6 & kEveryByte) * kEveryByte >> 56;
  }
  return count + std::count_if(bytes + offset, bytes + size, utf8::is_continuation);
}

}  // namespace

Charset& Charset::utf8() {
  static Utf8Charset charset(Kind::kUtf8);
  return charset;
}

Charset& Charset::loose_utf8() {
  static Utf8Charset charset(Kind::kLooseUtf8);
  return charset;
}

size_t Charset::count_characters(Host& host, std::string_view text) {
  if (kind_ != Kind::kLooseUtf8) return PositionCounter(host, *this).add(text);
  size_t count = 0;
  for (size_t offset = 0; offset < text.size(); ++count) {
    host.pace();
    offset += utf8::decode(bytes_of(text) + offset, text.size() - offset).size;
  }
  return count;
}

size_t PositionCounter::add(std::string_view piece) {
  const uint8_t* const bytes = bytes_of(piece);
  if (charset_.kind() == Charset::Kind::kMultibyte) {
    size_t offset = rest_of_char_;
    for (; offset < piece.size(); ++count_) {
      host_.pace();
      offset += bytes[offset] < 0x80 ? 1 : charset_.size_from_lead(bytes[offset]);
    }
    rest_of_char_ = offset - piece.size();
    return count_;
  }
  count_ += piece.size();
  if (charset_.kind() == Charset::Kind::kUtf8) {
    host_.in_slices(piece.size(), [&](size_t begin, size_t end) {
      count_ -= count_continuations(bytes + begin, end - begin);
    });
  }
  return count_;
}

}  // namespace ac
