#include "core/files/decoding.h"

#include <unicode/normalizer2.h>
#include <unicode/ucnv.h>

#include <new>

#include "core/base/error.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace ac {
namespace {

using namespace std::string_view_literals;

constexpr char32_t kByteOrderMark = 0xFEFF;
// DOS programs end a file with this character.
constexpr char32_t kEndOfFile = 0x1A;
// ICU orders a run of marks in quadratic time, so a longer one is composed in pieces.
constexpr int32_t kLongestCombination = 64;

void require_memory(UErrorCode status) {
  if (status == U_MEMORY_ALLOCATION_ERROR) throw std::bad_alloc();
}

// Without a mark, UTF-16 shows by the zeros that are the high bytes of its line ends and ASCII.
const char* unmarked_encoding(std::string_view file) {
  const std::string_view start = file.substr(0, 4096);
  std::array<size_t, 2> zeros{};
  for (size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == 0 ? 1 : 0;
  const bool is_little = zeros[1] > zeros[0];
  const bool has_line_end = start.find(is_little ? "\n\0"sv : "\0\n"sv) != std::string_view::npos;
  // A stray zero in UTF-8 must be refused, not read as Chinese.
  const bool is_wide = zeros[is_little ? 1 : 0] * (has_line_end ? 64 : 4) > start.size() &&
                       (zeros[0] + zeros[1] > 1 || !utf8::is_valid(start) || start.size() == 2);
  if (!is_wide) return "UTF-8";
  return is_little ? "UTF-16LE" : "UTF-16BE";
}

// Returns the name of the encoding whose byte-order mark the file starts with, or null.
const char* marked_encoding(std::string_view file) {
  UErrorCode status = U_ZERO_ERROR;
  const std::string_view start = file.substr(0, 4);
  const char* const marked = ucnv_detectUnicodeSignature(
      start.data(), static_cast<int32_t>(start.size()), nullptr, &status);
  // The marks of the other forms of Unicode could begin a line of ordinary text.
  for (const char* const form : {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
    if (marked != nullptr && std::string_view(marked) == form) return form;
  }
  return nullptr;
}

icu::LocalUConverterPointer open_converter(const char* name) {
  UErrorCode status = U_ZERO_ERROR;
  icu::LocalUConverterPointer converter(ucnv_open(name, &status));
  ucnv_setToUCallBack(converter.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                      &status);
  require_memory(status);
  return converter;
}

// Returns ICU's name for the file's encoding. `given` may be null.
const char* encoding_of(std::string_view file, const char* given) {
  if (given != nullptr) {
    // The name must be a listed one, because ucnv_open() would take any other for a file to load.
    UErrorCode status = U_ZERO_ERROR;
    given = ucnv_getAlias(given, 0, &status);
    require_memory(status);
    if (given == nullptr || open_converter(given).isNull()) {
      throw Error(Fault::kInvalidArgument, "encoding is not the name of a known encoding")
          .with_hint("Use a name such as WIN1252, windows-1251, SJIS or GB18030.");
    }
  }
  if (const char* const marked = marked_encoding(file)) return marked;
  if (given == nullptr) return unmarked_encoding(file);
  if (given != "UTF-16"sv) return given;
  return unmarked_encoding(file) == "UTF-16BE"sv ? "UTF-16BE" : "UTF-16LE";
}

// Writes characters as UTF-8, and joins each letter to the accents that follow it. Unlike NFC, it
// leaves alone what it cannot make shorter: NFC would split U+09DF in two and replace the Ohm sign
// with an omega, and an exact list would then miss them.
class Composer {
 public:
  explicit Composer(Bytes& out) : out_(out) {
    UErrorCode status = U_ZERO_ERROR;
    nfc_ = icu::Normalizer2::getNFCInstance(status);
    if (nfc_ == nullptr) throw std::bad_alloc();
  }

  void add(char32_t code) {
    const auto character = static_cast<UChar32>(code);
    if (pending_.length() >= kLongestCombination || nfc_->hasBoundaryBefore(character) != 0)
      flush();
    pending_.append(character);
  }

  void flush() {
    if (pending_.length() > 1) {
      UErrorCode status = U_ZERO_ERROR;
      const icu::UnicodeString composed = nfc_->normalize(pending_, status);
      if (U_FAILURE(status) != 0) throw std::bad_alloc();
      if (composed.countChar32() < pending_.countChar32()) pending_ = composed;
    }
    for (int32_t i = 0; i < pending_.length(); i = pending_.moveIndex32(i, 1)) {
      std::array<uint8_t, utf8::kMaxBytes> bytes{};
      out_.append(bytes.data(), utf8::encode(pending_.char32At(i), bytes.data()));
    }
    pending_.remove();
  }

 private:
  Bytes& out_;
  const icu::Normalizer2* nfc_;
  icu::UnicodeString pending_;
};

// No keyword has these control characters, but text that is decoded with the wrong encoding does.
// For instance, the curly quotes of WIN1252 become them when it is read as LATIN1.
bool shows_wrong_encoding(char32_t code) { return code >= 0x80 && code < 0xA0 && code != 0x85; }

bool is_stray_space(char32_t code) {
  return is_white_space(code) || code == kEndOfFile || code == 0x200B || code == 0x200E ||
         code == 0x200F || code == 0x2060;
}

// Writes decoded characters as the text of a file, and counts its lines for the errors.
class TextWriter {
 public:
  TextWriter(Bytes& out, bool is_unicode) : composer_(out), is_unicode_(is_unicode) {}

  void add(char32_t code) {
    if (code == 0 || (!is_unicode_ && shows_wrong_encoding(code))) {
      throw Error(Fault::kInvalidText, "line %zu of the file has the control character U+%04X",
                  line_ + returns_, static_cast<unsigned>(code))
          .with_hint(kEncodingHint);
    }
    if (code == '\r') {
      ++returns_;
    } else if (code == '\n') {
      // A file that has been converted twice has two returns before each line feed.
      end_lines(returns_ > 2 ? returns_ : 1);
    } else {
      end_lines(returns_);
      if (code != kByteOrderMark) composer_.add(code);
    }
  }

  void finish() { composer_.flush(); }

  [[noreturn]] void refuse(const char* encoding) const {
    throw Error(Fault::kInvalidText, "line %zu of the file is not valid %s", line_ + returns_,
                encoding)
        .with_hint(kEncodingHint);
  }

 private:
  static constexpr const char* kEncodingHint =
      "Save the file as UTF-8, or name its encoding, as in encoding => 'WIN1252'.";

  void end_lines(size_t count) {
    for (line_ += count; count > 0; --count) composer_.add('\n');
    returns_ = 0;
  }

  Composer composer_;
  bool is_unicode_;
  size_t line_ = 1;
  size_t returns_ = 0;  // carriage returns that have not been written yet
};

// Writes the characters before the first invalid byte, and returns whether that was all of them.
bool decode(Host& host, std::string_view bytes, const char* encoding, TextWriter& writer) {
  const icu::LocalUConverterPointer converter = open_converter(encoding);
  if (converter.isNull()) throw std::bad_alloc();
  // ICU's tables for IBM's code pages would turn this byte into another control character.
  if (ucnv_getMinCharSize(converter.getAlias()) == 1)
    bytes = bytes.substr(0, bytes.find_last_not_of(static_cast<char>(kEndOfFile)) + 1);
  for (const char* next = bytes.data(); !bytes.empty();) {
    host.pace(8);
    UErrorCode status = U_ZERO_ERROR;
    const auto code = static_cast<char32_t>(
        ucnv_getNextUChar(converter.getAlias(), &next, bytes.data() + bytes.size(), &status));
    if (status == U_INDEX_OUTOFBOUNDS_ERROR) break;
    require_memory(status);
    if (U_FAILURE(status) != 0 || U_IS_SURROGATE(code)) return false;
    writer.add(code);
  }
  return true;
}

}  // namespace

Bytes decode_file(Host& host, std::string_view file, const FileEncoding& encoding) {
  constexpr const char* kGiven = "in the given encoding";
  if (file.starts_with("PK\3\4") || file.starts_with("\xD0\xCF\x11\xE0")) {
    throw Error(Fault::kInvalidText, "the file is a workbook or an archive, not text")
        .with_hint("Save it as CSV, in UTF-8.");
  }
  Bytes text(host);
  if (encoding.to_utf8 && marked_encoding(file) == nullptr) {
    Bytes converted(host);
    const bool is_valid = encoding.to_utf8(file, converted);
    TextWriter writer(text, false);
    if (!decode(host, view_of(converted), "UTF-8", writer) || !is_valid) writer.refuse(kGiven);
    writer.finish();
    return text;
  }
  const char* const name = encoding_of(file, encoding.name);
  TextWriter writer(text, std::string_view(name).starts_with("UTF-"));
  if (!decode(host, file, name, writer)) writer.refuse(encoding.name != nullptr ? kGiven : name);
  writer.finish();
  return text;
}

std::string_view trimmed(Host& host, std::string_view text) {
  while (!text.empty()) {
    host.pace();
    const utf8::Char first = utf8::decode(bytes_of(text), text.size());
    if (!is_stray_space(first.code)) break;
    text.remove_prefix(first.size);
  }
  while (!text.empty()) {
    host.pace();
    const size_t start = utf8::previous_start(bytes_of(text), text.size());
    if (!is_stray_space(utf8::decode(bytes_of(text) + start, text.size() - start).code)) break;
    text = text.substr(0, start);
  }
  return text;
}

}  // namespace ac
