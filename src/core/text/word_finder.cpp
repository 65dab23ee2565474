#include "core/text/word_finder.h"

#include "core/text/char_at.h"
#include "core/text/simple_chars.h"
#include "core/text/utf8.h"

namespace ac {
namespace {

// Neighbours are in one word if they share one of these.
constexpr uint8_t kJoinsWords = 1;
constexpr uint8_t kJoinsHangul = 2;

}  // namespace

WordExtras::Set::Set(Host& host, std::string_view chars) : others_(host) {
  for (size_t offset = 0; offset < chars.size();) {
    host.pace();
    const utf8::Char next = utf8::decode(bytes_of(chars) + offset, chars.size() - offset);
    offset += next.size;
    if (next.code < ascii_.size()) {
      ascii_.set(next.code);
    } else {
      others_.push_back(next.code);
    }
  }
  std::sort(others_.begin(), others_.end());
}

struct WordFinder::Char {
  enum Kind : uint8_t { kPlain, kMark, kInvisible, kJoiner };

  Kind kind;
  uint8_t joins;
  uint32_t size;
};

WordFinder::WordFinder(Host& host, const Options& options, std::string_view text, Charset& charset)
    : host_(host),
      text_(text),
      charset_(charset),
      table_(CharTable::of(host, options)),
      extras_(host, options) {}

bool WordFinder::is_in_word(size_t offset) {
  if (offset > end_) {
    // No word spans a space, and its byte is a space in every encoding.
    const auto separates = [&](uint8_t byte) {
      return is_ascii_space(byte) && !extras_.is_word_char(byte) && !extras_.is_joiner(byte);
    };
    size_t start = offset;
    for (; start > end_ && !separates(text_[start - 1]); --start) host_.pace();
    for (end_ = start; end_ < offset;) end_ = end_of_word_at(begin_ = end_);
  }
  return begin_ < offset && offset < end_;
}

WordFinder::Char WordFinder::read(size_t offset) {
  host_.pace();
  if (offset == text_.size()) return {Char::kPlain, 0, 0};
  const Charset::Char next = char_at(charset_, text_, offset);
  const CharInfo info = table_.info(next.code);
  if (info.role == Role::kMark) return {Char::kMark, 0, next.size};
  if (info.word_class == WordClass::kWord)
    return {Char::kPlain, info.role == Role::kHangul ? kJoinsHangul : kJoinsWords, next.size};
  if (info.word_class != WordClass::kOther) return {Char::kPlain, 0, next.size};
  if (extras_.is_word_char(next.code)) return {Char::kPlain, kJoinsWords | kJoinsHangul, next.size};
  if (is_format(info.role)) return {Char::kInvisible, 0, next.size};
  return {is_joiner(next.code, info) ? Char::kJoiner : Char::kPlain, 0, next.size};
}

bool WordFinder::is_joiner(char32_t code, CharInfo info) const {
  return extras_.is_joiner(code) ||
         (info.fold_size == 1 && extras_.is_joiner(table_.fold(info)[0].code));
}

size_t WordFinder::end_of_word_at(size_t begin) {
  Char last = read(begin);
  size_t end = begin + last.size;
  for (;;) {
    size_t offset = end;
    Char next = read(offset);
    if (next.kind != Char::kMark) {
      if (last.joins == 0) return end;
      while (next.kind == Char::kInvisible) next = read(offset += next.size);
      if (next.kind == Char::kJoiner) next = read(offset += next.size);
      while (next.kind == Char::kInvisible) next = read(offset += next.size);
      if ((last.joins & next.joins) == 0) return end;
      last = next;
    }
    end = offset + next.size;
  }
}

}  // namespace ac
