#pragma once

#include "core/text/char_table.h"
#include "core/text/utf8.h"

namespace ac {

// The fold of one character with its marks, padded with zeros. All zeros for any longer fold.
using FoldKey = std::array<char32_t, 4>;
FoldKey key_of(std::span<const Element> fold);

// The option char_map, with its keys and values folded.
class CharMap {
 public:
  struct Entry {
    FoldKey key;
    uint32_t rank;  // of entries with one key, the lowest counts
    uint32_t value_start;
    uint32_t value_size;
  };

  explicit CharMap(Host& host) : entries_(host), values_(host) {}

  void add(FoldKey key, bool is_preferred, std::span<const Element> value);
  // Call this after the last add(), and before find().
  void sort();

  bool empty() const { return entries_.empty(); }
  std::span<const Entry> entries() const { return {entries_.data(), entries_.size()}; }
  std::span<const Element> value(const Entry& entry) const {
    return {values_.data() + entry.value_start, entry.value_size};
  }
  // Returns null if the map lacks the key.
  const Entry* find(FoldKey key) const;
  bool erases(char32_t code) const {
    const Entry* const entry = find({code});
    return entry != nullptr && entry->value_size == 0;
  }

 private:
  Buffer<Entry> entries_;
  Buffer<Element> values_;
};

// How one set of options makes units and folds them.
struct Folding {
  // Throws Error for a bad char_map.
  Folding(Host& host, const Options& options);

  CharTable* table;
  bool ignore_case;
  bool ignore_accents;
  bool collapse_whitespace;
  bool dotless_i;
  // Whether the rest of a long run of invisible characters is one unit, so that the word test can
  // see past it.
  bool groups_formats;
  // Folds are defined as decomposed. Composing each unit again lets é and й keep their size, and
  // gives the same matches unless a value of char_map starts with a mark.
  bool maps_to_marks = false;
  CharMap map;
};

// Calls visit(code) for each character of UTF-8 that may be invalid.
template <class Visit>
void for_each_char(Host& host, std::string_view text, Visit&& visit) {
  for (size_t offset = 0; offset < text.size();) {
    host.pace(8);
    const utf8::Char next = utf8::decode(bytes_of(text) + offset, text.size() - offset);
    visit(next.code);
    offset += next.size;
  }
}

}  // namespace ac
