#pragma once

#include "core/base/buffer.h"

namespace ac {

// Reads rows of CSV as spreadsheets write them and people type them: there may be spaces round a
// quoted cell, and a quote that does not enclose the whole cell is an ordinary character.
class CsvRow {
 public:
  // The delimiter of a file with one column.
  static constexpr char kNoDelimiter = '\n';

  explicit CsvRow(Host& host) : host_(host), bytes_(host), ends_(host) {}

  // Takes a row off the front of `text`, whose lines end in line feeds. Returns false if a cell
  // starts with a quote, passes the end of its line, and is not closed by another quote.
  bool read(std::string_view& text, char delimiter);

  size_t size() const { return ends_.size(); }
  // Returns the cell, trimmed. It is empty past the end of the row.
  std::string_view operator[](size_t index) const;

 private:
  enum class Quoting : uint8_t { kEnclosed, kNone, kUnclosed };

  Quoting read_quoted(std::string_view& text, char delimiter);
  size_t end_of_cell(std::string_view text, char delimiter) const;

  Host& host_;
  Bytes bytes_;
  Buffer<size_t> ends_;
};

}  // namespace ac
