#include "core/build/table_builder.h"

#include "core/build/nibble_filter.h"
#include "core/build/prefix_filter.h"

namespace ac {

TableBuilder::TableBuilder(Host& host, const KeywordList& keywords, const Options& options)
    : TableBuilder(host, keywords, PatternSet(host, keywords, options)) {}

TableBuilder::TableBuilder(Host& host, const KeywordList& keywords, const PatternSet& patterns)
    : host_(host),
      keyword_count_(keywords.size()),
      trie_(build_trie(host, patterns, keywords.section().size())),
      columns_(build_links(host, trie_, patterns, keyword_count_)),
      prefix_words_(build_prefix_filter(host, patterns, header_)) {
  header_.slot_count = static_cast<uint32_t>(trie_.nodes.size());
  header_.state_count = trie_.state_count;
  header_.max_length = std::max<uint32_t>(trie_.level_starts.size(), 1);
  header_.has_invalid_bytes = patterns.has_invalid_bytes() ? 1 : 0;
  header_.nibbles = build_nibble_filter(host, patterns);
  for (size_t column = 0; column < kColumnCount; ++column) {
    header_.column_widths[column] = static_cast<uint8_t>(Column::width_for(host, columns_[column]));
  }
}

void TableBuilder::write(uint8_t* out) const {
  const TablesLayout layout(header_, keyword_count_);
  const auto write_array = [&](const auto& values, size_t offset) {
    paced_copy(host_, reinterpret_cast<const uint8_t*>(values.data()),
               values.size() * sizeof values[0], out + offset);
  };
  store(out, header_);
  write_array(trie_.nodes, layout.nodes);
  write_array(prefix_words_, layout.prefix_words);
  write_depths(out + layout.depths);
  for (size_t column = 0; column < kColumnCount; ++column) {
    Column::write(host_, columns_[column], header_.column_widths[column],
                  out + layout.columns[column]);
  }
}

void TableBuilder::write_depths(uint8_t* out) const {
  uint32_t depth = 0;
  for (size_t index = 0; index <= header_.slot_count / 32; ++index) {
    host_.pace();
    DepthBlock block{0, depth};
    for (; depth < trie_.level_starts.size() && trie_.level_starts[depth] / 32 == index; ++depth) {
      block.level_starts |= 1U << trie_.level_starts[depth] % 32;
    }
    store(out + index * sizeof block, block);
  }
}

}  // namespace ac
