// Keywords and labels from a file: a plain list, or CSV with a header. All text is UTF-8.
#pragma once

#include <functional>

#include "core/files/csv.h"
#include "core/format/keyword_list.h"

namespace ac {

class KeywordFile {
 public:
  struct Entry {
    size_t line;
    std::string_view keyword;
    Field label;
  };

  // As decode_file() takes them.
  KeywordFile(Host& host, std::string_view file, const char* encoding, bool has_comments);

  // Makes it CSV, whose header is the first row with these names. If there is none, it returns
  // the name that is missing, and header() is the row that is most like a header.
  Field find_header(std::string_view keyword_column, Field label_column);
  const CsvRow& header() const { return row_; }

  void for_each_entry(const std::function<void(const Entry&)>& visit);

 private:
  struct Header {
    size_t offset = 0;
    char delimiter = 0;
    size_t width = 0;  // 0 if there is none
    std::optional<size_t> keyword = std::nullopt;
    std::optional<size_t> label = std::nullopt;
  };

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
