// This folder turns a keyword list into a stored value. Compiler (compiler.h) collects the entries
// and writes the keyword section. TablesSection builds the rest from that section alone, so loading
// can do it again when the tables are missing or out of date. TableBuilder runs the steps:
//
//   1. PatternSet strips each keyword's wildcards and folds it, which gives its pattern.
//   2. build_trie() sorts the patterns into a double-array trie, a level at a time.
//   3. build_links() and link_labels() fill the columns: failure links, output links and so on.
//   4. plan_scan() chooses a screen and a prefix filter, which write() fills in.
//
// Under ignore_case, "He", "hers" and "HE" give the patterns "he", "hers" and "he". The trie has a
// state for each of "h", "he", "her" and "hers". The output link of keyword 2 leads to keyword 1,
// its prefix, and keyword 1 is linked to keyword 3, its equal. So short a list gets the nibble
// screen.
#pragma once

#include "core/compile/links.h"

namespace ac {

// Builds the tables for a keyword list, and writes them once the caller has found room.
class TableBuilder {
 public:
  TableBuilder(Host& host, const KeywordList& keywords, const Options& options);

  size_t size() const { return TablesLayout(header_, keyword_count_).size; }
  void write(uint8_t* out) const;

 private:
  void write_tails(uint8_t* out) const;
  void write_level_starts(uint8_t* out) const;

  Host& host_;
  uint32_t keyword_count_;
  PatternSet patterns_;
  Trie trie_;
  ColumnValues columns_;
  TablesHeader header_{};
};

}  // namespace ac
