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
