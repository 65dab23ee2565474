// Everything starts from a name: labels with dots between them. What follows it tells whether it is
// a scheme, the local part of a mail address, or perhaps a host. In doubt, text is left as text.
#include "core/markup/urls.h"

#include "core/markup/byte_reader.h"
#include "core/markup/domains.h"
#include "core/text/char_at.h"
#include "core/text/char_table.h"

namespace ac {
namespace {

constexpr ByteSet kIsSign(".:@");
constexpr ByteSet kJoinsLocalPart("._%+-='");
constexpr ByteSet kIsInAuthority(".-_:@%~+");
constexpr ByteSet kStartsPath("/?#");
// A path may have the first of these sets anywhere, and the second anywhere but at its end.
constexpr ByteSet kMayEndPath("/=_-+%$@");
constexpr ByteSet kIsInsidePath(".,;:!?#&'*~|([");

struct Range {
  size_t begin;
  size_t end;
};

class UrlFinder {
 public:
  UrlFinder(Host& host, std::string_view text, Charset& charset)
      : host_(host), text_(text), bytes_(host, text), charset_(charset) {}

  std::optional<Range> next() {
    for (size_t sign = next_sign(); sign < text_.size(); sign = next_sign()) {
      // A multibyte encoding can be read only forwards, from a byte that is known to be ASCII.
      at_ = bytes_.skip_back(sign, at_, [](char byte) { return !kIsSpace(byte); });
      while (at_ <= sign) {
        if (const std::optional<Range> url = read_name()) {
          at_ = last_end_ = url->end;
          return url;
        }
      }
    }
    return std::nullopt;
  }

 private:
  // kUnspaced is a letter that may follow a URL with no space: Han, kana, Thai or Hangul.
  enum class Kind : uint8_t { kOther, kLetter, kUnspaced };
  struct Char {
    Kind kind;
    size_t size;
  };

  Char read(size_t offset) {
    host_.pace();
    if (static_cast<uint8_t>(bytes_[offset]) < 0x80)
      return {ascii::is_alphanumeric(bytes_[offset]) ? Kind::kLetter : Kind::kOther, 1};
    if (table_ == nullptr) table_ = &CharTable::of(host_, {});
    const Charset::Char next = char_at(charset_, text_, offset);
    const CharInfo info = table_->info(next.code);
    const bool is_full_width = next.code >= U'０' && next.code <= U'ｚ';
    if (info.word_class == WordClass::kOther) return {Kind::kOther, next.size};
    const bool is_spaced =
        info.word_class == WordClass::kWord || info.word_class == WordClass::kMark;
    return {
        is_spaced && info.role != Role::kHangul && !is_full_width ? Kind::kLetter : Kind::kUnspaced,
        next.size};
  }
  bool is_letter_at(size_t offset) { return read(offset).kind == Kind::kLetter; }

  // Every URL has one of these, and most words have none.
  size_t next_sign() const {
    size_t sign = bytes_.find_if(at_, kIsSign);
    while (sign < text_.size() && kIsSpace(bytes_[sign + 1]))
      sign = bytes_.find_if(sign + 1, kIsSign);
    return sign;
  }

  // Passes one name, or one character that starts none.
  std::optional<Range> read_name() {
    const size_t begin = at_;
    if (const Char first = read(begin); first.kind != Kind::kLetter) {
      if (local_part_.end == begin && kJoinsLocalPart(bytes_[begin]) && !bytes_.has_at(begin, ".."))
        ++local_part_.end;
      at_ += first.size;
      return std::nullopt;
    }
    const size_t end = at_ = end_of_name(begin);
    const bool goes_on = local_part_.end == begin && local_part_.begin >= last_end_;
    local_part_ = {goes_on ? local_part_.begin : begin, end};
    if (bytes_.has_at(end, "://")) return url_with_scheme({begin, end});
    if (const std::optional<Range> address = mail_address()) return address;
    return url_without_scheme({begin, end});
  }

  size_t end_of_name(size_t offset) {
    for (;;) {
      const Char next = read(offset);
      const bool joins = bytes_[offset] == '.' || bytes_[offset] == '-';
      if (next.kind == Kind::kLetter || (joins && is_letter_at(offset + 1))) {
        offset += next.size;
      } else if (offset >= 2 && bytes_.has_at(offset - 2, "xn--") && is_letter_at(offset + 2)) {
        offset += 2;
      } else {
        return offset;
      }
    }
  }

  std::optional<Range> url_with_scheme(Range name) {
    size_t begin = bytes_.skip_back(name.end, name.begin, ascii::is_alphanumeric);
    // A word may run into the scheme, with no space between.
    for (const std::string_view scheme : {"http", "https"}) {
      if (name.end - begin > scheme.size() && bytes_.has_at(name.end - scheme.size(), scheme))
        begin = name.end - scheme.size();
    }
    const size_t authority = name.end + 3;
    const size_t end = end_of_path(end_of_authority(authority));
    if (begin == name.end || end == authority) return std::nullopt;
    return Range{begin, end};
  }

  size_t end_of_authority(size_t offset) {
    if (bytes_[offset] == '[') {
      const size_t closer = bytes_.skip(offset + 1, [](char byte) {
        return ascii::is_alphanumeric(byte) || byte == ':' || byte == '.';
      });
      return bytes_[closer] == ']' ? end_of_port(closer + 1) : offset;
    }
    for (size_t end = offset;;) {
      const Char next = read(offset);
      if (next.kind == Kind::kLetter) {
        end = offset += next.size;
      } else if (kIsInAuthority(bytes_[offset]) && !bytes_.has_at(offset, "..")) {
        ++offset;
      } else {
        return end;
      }
    }
  }

  size_t end_of_port(size_t offset) const {
    const bool has_port = bytes_[offset] == ':' && ascii::is_digit(bytes_[offset + 1]);
    return has_port ? bytes_.skip(offset + 1, ascii::is_digit) : offset;
  }

  // Finds the end of a path, with its query and fragment. It leaves out punctuation at the end, and
  // stops at a bracket that the path did not open. Unspaced letters belong to the path where they
  // begin a part of it, as in /wiki/北京.
  size_t end_of_path(const size_t begin) {
    if (!kStartsPath(bytes_[begin])) return begin;
    size_t end = begin;
    size_t open_brackets = 0;
    bool takes_unspaced = false;
    for (size_t offset = begin;;) {
      const char byte = bytes_[offset];
      const Char next = read(offset);
      const bool closes = open_brackets > 0 && (byte == ')' || byte == ']');
      // "example.com?Really" is a question.
      const bool is_sure = bytes_[begin] != '?' || end > begin || byte == '=';
      if (next.kind == Kind::kLetter || (next.kind == Kind::kUnspaced && takes_unspaced) ||
          closes || kMayEndPath(byte)) {
        if (is_sure) end = offset + next.size;
      } else if (!kIsInsidePath(byte) || bytes_.has_at(offset, "...") ||
                 (!is_sure && byte == '?' && offset > begin)) {
        return end;
      }
      if (byte == '(' || byte == '[') ++open_brackets;
      if (closes) --open_brackets;
      takes_unspaced = next.kind == Kind::kUnspaced ||
                       (offset > begin && (byte == '/' || byte == '=' || byte == '#')) ||
                       (takes_unspaced && (byte == '_' || byte == '('));
      offset += next.size;
    }
  }

  std::optional<Range> mail_address() {
    size_t sign = local_part_.end;
    if (bytes_[sign] == '_' || bytes_[sign] == '-') ++sign;
    if (bytes_[sign] != '@' || !is_letter_at(sign + 1)) return std::nullopt;
    const size_t end = end_of_name(sign + 1);
    if (!could_be_domain(host_, bytes_.between(sign + 1, end))) return std::nullopt;
    constexpr std::string_view kScheme = "mailto:";
    const size_t begin = local_part_.begin;
    if (begin < last_end_ + kScheme.size() || !bytes_.has_at(begin - kScheme.size(), kScheme))
      return Range{begin, end};
    return Range{begin - kScheme.size(), end_of_path(end)};
  }

  std::optional<Range> url_without_scheme(Range name) {
    // It is the start of an identifier, or of an address.
    if (kJoinsLocalPart(bytes_[name.end]) && bytes_[name.end] != '\'' && is_letter_at(name.end + 1))
      return std::nullopt;
    const size_t end = end_of_port(name.end);
    if (!is_surely_domain(host_, bytes_.between(name.begin, name.end), bytes_[end] == '/'))
      return std::nullopt;
    return Range{name.begin, end_of_path(end)};
  }

  Host& host_;
  std::string_view text_;
  ByteReader bytes_;
  Charset& charset_;
  CharTable* table_ = nullptr;
  size_t at_ = 0;
  size_t last_end_ = 0;
  // The latest names, with the signs that join them in an address.
  Range local_part_{0, std::string_view::npos};
};

}  // namespace

Extract without_urls(Host& host, const Document& document, Extract::Keep keep) {
  Extract text(host, document, keep);
  UrlFinder finder(host, text.source(), document.charset());
  size_t copied = 0;
  while (const std::optional<Range> url = finder.next()) {
    if (url->begin > copied) text.copy(copied, url->begin, Extract::Room::kMarkup);
    text.add_placeholder();
    copied = url->end;
  }
  if (document.size() > copied) text.copy(copied, document.size(), Extract::Room::kMarkup);
  return text;
}

}  // namespace ac
