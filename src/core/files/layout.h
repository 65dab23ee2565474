// Guesses how a file is laid out from its first lines, where no header says so.
#pragma once

#include "core/base/buffer.h"

namespace ac {

// The functions take a sample: some lines from the start of a decoded file, without the blank lines
// and the comments.

struct TableShape {
  char delimiter;  // CsvRow::kNoDelimiter if the sample has one column
  size_t width;    // the number of cells in its widest row
};

// Returns the delimiter that cuts the most rows into the same number of cells.
TableShape guess_table(Host& host, std::string_view sample);

// The formats that people mistake for a plain list of keywords.
enum class OtherFormat : uint8_t { kNone, kCsv, kJson, kJsonLines, kHosts, kAdblock };

// `last_byte` is the whole file's, apart from white space.
OtherFormat guess_other_format(Host& host, std::string_view sample, char last_byte);

}  // namespace ac
