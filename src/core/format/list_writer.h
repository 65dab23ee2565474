#pragma once

#include "core/format/keyword_list.h"

namespace ac {

struct ListEntry {
  Field keyword;
  Field label = std::nullopt;
  // Either every entry of a list has one, or none has.
  std::optional<int64_t> id = std::nullopt;
  EntryFlags flags = 0;
};

// Throws the error for a keyword without an id, in a list that has ids.
[[noreturn]] void refuse_null_id(size_t position);

// Writes a keyword section, in the earliest format that holds it. Keywords are put in the order of
// their ids and exceptions in that of their bytes, so the order of the rows they came from leaves
// no trace. Text is UTF-8, or any bytes from a SQL_ASCII database.
class ListWriter {
 public:
  // The options' text must outlive it.
  ListWriter(Host& host, const Options& options, bool has_labels, Syntax syntax);

  // Makes room for about this many bytes of keywords and labels, or for as many as can be stored.
  void reserve(size_t bytes) {
    section_.reserve(section_.size() + std::min(bytes, kMaxAutomatonBytes));
  }
  void add(const ListEntry& entry);
  void add_exception(std::string_view exception);
  // Raises the format, for an entry that an earlier release would read differently.
  void require_format(uint32_t format) { shape_.format = std::max(shape_.format, format); }
  // Completes section() and shape().
  void finish();

  std::string_view section() const { return view_of(section_); }
  const ListShape& shape() const { return shape_; }

 private:
  struct Placed {
    int32_t id;
    uint32_t index;  // in order of arrival
  };
  struct Text {
    uint32_t offset;
    uint32_t size;
  };

  void add_id(int64_t id);
  void sort_ids();
  void put_keywords_in_id_order();
  void append_exceptions();
  void append_extension();

  Host& host_;
  Options options_;
  ListShape shape_;
  Bytes section_;
  Buffer<Placed> ids_;
  Buffer<uint32_t> starts_;  // of each keyword that has an id
  Bytes flags_;              // up to the last keyword that has any
  Bytes exception_bytes_;
  Buffer<Text> exceptions_;
};

}  // namespace ac
