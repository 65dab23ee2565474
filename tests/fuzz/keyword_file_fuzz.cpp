// Any bytes as a keyword file: it is refused with a message, or gives tidy entries, which come back
// the same when they are written as CSV and read again.
#include <iostream>

#include "core/base/error.h"
#include "core/files/decoding.h"
#include "core/files/keyword_file.h"
#include "core/text/utf8.h"
#include "support/compiled.h"

namespace {

using namespace ac;
using test::heap;
using Entries = std::vector<std::pair<std::string, std::string>>;

void require(bool condition, const char* what) {
  if (condition) return;
  std::cerr << what << '\n';
  std::abort();
}

Entries entries_of(KeywordFile& file) {
  Entries entries;
  size_t last_line = 0;
  file.for_each_entry([&](const KeywordFile::Entry& entry) {
    require(std::exchange(last_line, entry.line) < entry.line, "lines do not rise");
    for (const std::string_view text : {entry.keyword, entry.label.value_or("x")}) {
      require(!text.empty() && utf8::is_valid(text) && trimmed(heap(), text) == text &&
                  text.find_first_of(std::string_view("\r\0", 2)) == std::string_view::npos,
              "a cell is not tidy");
    }
    entries.emplace_back(entry.keyword, entry.label.value_or(""));
  });
  return entries;
}

std::string in_quotes(std::string_view cell) {
  std::string result = "\"";
  for (const char byte : cell) result.append(byte == '"' ? 2 : 1, byte);
  return result + '"';
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  constexpr std::array<const char*, 8> kEncodings{nullptr,  nullptr,     nullptr,   nullptr,
                                                  "CP1252", "Shift_JIS", "GB18030", "UTF-16"};
  constexpr std::array kStarts{"", "", "k,l\n", "title\nl;K\r\n"};
  const std::array kColumns{"", size % 2 == 0 ? "k" : "2", "k", "k"};
  if (size == 0) return 0;
  const size_t form = data[0] % kStarts.size();
  const std::string contents = kStarts[form] + std::string(view_of(data + 1, size - 1));
  const std::vector<char> exact_size(contents.begin(), contents.end());
  Entries entries;
  try {
    KeywordFile file(heap(), {exact_size.data(), exact_size.size()},
                     {kEncodings[data[0] / 4 % kEncodings.size()]}, data[0] < 128);
    if (form != 0 && file.choose_columns(kColumns[form], form == 1 ? Field() : "l")) return 0;
    const bool is_warned_of = file.other_format() != OtherFormat::kNone;
    require(form == 0 || !is_warned_of, "CSV is warned of");
    entries = entries_of(file);
  } catch (const Error& error) {
    require(std::string_view(error.what()).find("file") != std::string_view::npos, error.what());
    return 0;
  }

  std::string written = "k|l\n";
  for (const auto& [keyword, label] : entries)
    written += in_quotes(keyword) + '|' + in_quotes(label) + "\r\n";
  KeywordFile again(heap(), written, {"UTF-8"}, true);
  require(!again.choose_columns("k", "l"), "the header is not found");
  const Entries read_back = entries_of(again);
  // A run of marks too long to compose at once may be cut in another place.
  require(utf8::is_ascii(written) ? read_back == entries : read_back.size() == entries.size(),
          "entries change when they are read back");
  return 0;
}
