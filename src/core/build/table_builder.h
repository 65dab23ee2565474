#pragma once

#include "core/build/links.h"

namespace ac {

// Builds the tables for a keyword list, and writes them once the caller has found room.
class TableBuilder {
 public:
  TableBuilder(Host& host, const KeywordList& keywords, const Options& options);

  size_t size() const { return TablesLayout(header_, keyword_count_).size; }
  void write(uint8_t* out) const;

 private:
  TableBuilder(Host& host, const KeywordList& keywords, const PatternSet& patterns);
  void write_depths(uint8_t* out) const;

  Host& host_;
  uint32_t keyword_count_;
  TablesHeader header_{};
  Trie trie_;
  ColumnValues columns_;
  Buffer<uint32_t> prefix_words_;
};

}  // namespace ac
