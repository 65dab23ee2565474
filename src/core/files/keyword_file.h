// This folder reads keywords and labels from a file, as editors and spreadsheets save it.
//
// decode_file() first makes the bytes tidy UTF-8. A KeywordFile then reads that text as a plain
// list, with a keyword on each line, unless choose_columns() makes it CSV. In CSV, the header shows
// which delimiter is in use: it is the first row that some delimiter cuts into the wanted names.
// Where there is no header, layout.h guesses from the first lines.
//
// For example, "Blocked words\r\nid;Keyword\r\n1; spam \r\n" with the column "keyword" has a title,
// then a header with semicolons, and one entry: "spam", on line 3.
#pragma once

#include <functional>

#include "core/files/csv.h"
#include "core/files/decoding.h"
#include "core/files/layout.h"
#include "core/format/keyword_list.h"

namespace ac {

class KeywordFile {
 public:
  struct Entry {
    size_t line;
    std::string_view keyword;
    Field label;
  };

  KeywordFile(Host& host, std::string_view file, const FileEncoding& encoding, bool has_comments);

  // Makes the file CSV, whose header is the first row with these names. If there is no such row and
  // the names are numbers, they are positions from 1. Otherwise this returns the name that is
  // missing, and header() is the row that is most like a header.
  Field choose_columns(std::string_view keyword_column, Field label_column);
  const CsvRow& header() const { return row_; }

  // Returns what a plain list seems to be instead, if anything.
  OtherFormat other_format() const;

  void for_each_entry(const std::function<void(const Entry&)>& visit);

 private:
  struct Header {
    size_t offset = 0;
    char delimiter = 0;
    size_t width = 0;  // 0 for a plain list
    std::optional<size_t> keyword = std::nullopt;
    std::optional<size_t> label = std::nullopt;
    bool is_data = false;  // the file has no header, and this is where its rows start
  };

  void find_header(std::string_view keyword_column, Field label_column);
  bool is_header_a_row_of_data();
  Header header_for_positions(size_t keyword, std::optional<size_t> label) const;
  Bytes sample_from(size_t offset) const;
  Header header_at(size_t offset, std::string_view keyword_column, Field label_column);
  bool starts_table(const Header& header);
  std::optional<size_t> column_named(std::string_view name) const;
  bool is_skipped(std::string_view line) const;
  Entry read_line(std::string_view& rest, size_t line) const;
  Entry read_row(std::string_view& rest, size_t line);

  Host& host_;
  Bytes text_;
  bool has_comments_;
  CsvRow row_;
  Header header_;
};

}  // namespace ac
