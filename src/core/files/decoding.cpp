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
// DOS programs end a file with it.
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

icu::LocalUConverterPointer converter_for(std::string_view file, const char* encoding) {
  if (file.starts_with("PK\3\4") || file.starts_with("\xD0\xCF\x11\xE0")) {
    throw Error(Fault::kInvalidText, "the file is a workbook or an archive, not text")
        .with_hint("Save it as CSV, in UTF-8.");
  }
  const auto open = [](const char* name) {
    UErrorCode status = U_ZERO_ERROR;
    icu::LocalUConverterPointer converter(ucnv_open(name, &status));
    ucnv_setToUCallBack(converter.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                        &status);
    require_memory(status);
    return converter;
  };
  if (encoding != nullptr) {
    // Only a listed name: ucnv_open() would take any other for a file to load.
    UErrorCode status = U_ZERO_ERROR;
    encoding = ucnv_getAlias(encoding, 0, &status);
    require_memory(status);
    if (encoding == nullptr || open(encoding).isNull()) {
      throw Error(Fault::kInvalidArgument, "encoding is not the name of a known encoding")
          .with_hint("Use a name such as WIN1252, windows-1251, SJIS or GB18030.");
    }
  }
  UErrorCode status = U_ZERO_ERROR;
  const std::string_view start = file.substr(0, 4);
  const char* const marked = ucnv_detectUnicodeSignature(
      start.data(), static_cast<int32_t>(start.size()), nullptr, &status);
  // The marks of the other forms could begin a line of ordinary text.
  for (const char* const form : {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
    if (marked != nullptr && std::string_view(marked) == form) return open(form);
  }
  if (encoding != nullptr && encoding == "UTF-16"sv)
    return open(unmarked_encoding(file) == "UTF-16BE"sv ? "UTF-16BE" : "UTF-16LE");
  return open(encoding != nullptr ? encoding : unmarked_encoding(file));
}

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
    if (pending_.length() > 1 || pending_[0] >= 0x80) {
      UErrorCode status = U_ZERO_ERROR;
      pending_ = nfc_->normalize(pending_, status);
      if (U_FAILURE(status) != 0) throw std::bad_alloc();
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

// What text decoded from the wrong encoding has, and no keyword does.
bool is_stray_control(char32_t code) {
  return code == 0 || (code >= 0x80 && code < 0xA0 && code != 0x85);
}

bool is_stray_space(char32_t code) {
  return is_white_space(code) || code == kEndOfFile || code == 0x200B || code == 0x200E ||
         code == 0x200F || code == 0x2060;
}

}  // namespace

Bytes decode_file(Host& host, std::string_view file, const char* encoding) {
  constexpr const char* kHint =
      "Save the file as UTF-8, or name its encoding, as in encoding => 'WIN1252'.";
  Bytes text(host);
  const icu::LocalUConverterPointer converter = converter_for(file, encoding);
  if (converter.isNull()) throw std::bad_alloc();
  Composer composer(text);
  size_t line = 1;
  size_t returns = 0;
  const auto end_lines = [&](size_t count) {
    for (line += count; count > 0; --count) composer.add('\n');
    returns = 0;
  };
  for (const char* next = file.data(); !file.empty();) {
    host.pace(8);
    UErrorCode status = U_ZERO_ERROR;
    const auto code = static_cast<char32_t>(
        ucnv_getNextUChar(converter.getAlias(), &next, file.data() + file.size(), &status));
    if (status == U_INDEX_OUTOFBOUNDS_ERROR) break;
    require_memory(status);
    if (U_FAILURE(status) != 0 || U_IS_SURROGATE(code)) {
      status = U_ZERO_ERROR;
      throw Error(Fault::kInvalidText, "line %zu of the file is not valid %s", line + returns,
                  encoding != nullptr ? "in the given encoding"
                                      : ucnv_getName(converter.getAlias(), &status))
          .with_hint(kHint);
    }
    if (is_stray_control(code)) {
      throw Error(Fault::kInvalidText, "line %zu of the file has the control character U+%04X",
                  line + returns, static_cast<unsigned>(code))
          .with_hint(kHint);
    }
    if (code == '\r') {
      ++returns;
    } else if (code == '\n') {
      // A file converted twice has two returns before each line feed.
      end_lines(returns > 2 ? returns : 1);
    } else {
      end_lines(returns);
      if (code != kByteOrderMark) composer.add(code);
    }
  }
  composer.flush();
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
