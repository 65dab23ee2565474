#include "core/compile/table_builder.h"

#include "core/compile/gram_screen.h"
#include "core/compile/labels.h"
#include "core/compile/plural_stems.h"
#include "core/compile/prefix_filter.h"
#include "core/compile/register_screen.h"
#include "core/compile/scan_plan.h"

namespace ac {

TableBuilder::TableBuilder(Host& host, const KeywordList& keywords, const Options& options)
    : host_(host),
      keyword_count_(table_id_count(keywords, options)),
      patterns_(host, keywords, options),
      trie_(build_trie(host, patterns_, keywords.section().size())),
      columns_(build_links(host, trie_, patterns_, keyword_count_)) {
  link_labels(host, keywords, patterns_, columns_);
  header_.slot_count = static_cast<uint32_t>(trie_.nodes.size());
  header_.state_count = trie_.state_count;
  header_.tail_bytes = static_cast<uint32_t>(trie_.tail_bytes);
  header_.min_length = patterns_.patterns().empty() ? 1 : ~uint32_t{0};
  header_.max_length = 1;
  if (options.folds()) header_.signs = KeywordSigns::of_no_keywords();
  for (const Pattern& pattern : patterns_.patterns()) {
    host.pace(pattern.length);
    if (options.folds()) header_.signs.add({patterns_.bytes(pattern), pattern.length});
    header_.min_length = std::min(header_.min_length, pattern.length);
    header_.max_length = std::max(header_.max_length, pattern.length);
  }
  header_.has_invalid_bytes = patterns_.has_invalid_bytes() ? 1 : 0;
  header_.plan = plan_scan(host, patterns_, trie_);
  for (size_t column = 0; column < kColumnCount; ++column) {
    header_.columns[column] = ColumnShape::fitting(host, columns_[column]);
  }
}

void TableBuilder::write(uint8_t* out) const {
  const TablesLayout layout(header_, keyword_count_);
  store(out, header_);
  paced_copy(host_, reinterpret_cast<const uint8_t*>(trie_.nodes.data()),
             trie_.nodes.size() * sizeof(TrieNode), out + layout.nodes);
  write_gram_screen(host_, patterns_, header_.plan, out + layout.grams);
  write_register_screen(host_, patterns_, header_.plan, out + layout.registers);
  write_prefix_filter(host_, patterns_, header_.plan.filter, out + layout.filter);
  write_tails(out + layout.tails);
  write_level_starts(out + layout.level_starts);
  for (size_t column = 0; column < kColumnCount; ++column) {
    Column::write(host_, columns_[column], header_.columns[column], out + layout.columns[column]);
  }
}

void TableBuilder::write_tails(uint8_t* out) const {
  for (const auto& [state, tail] : trie_.leaves) {
    host_.pace(tail.length);
    out = Tail::write(tail.id, view_of(patterns_.bytes(tail), tail.length), out);
  }
}

void TableBuilder::write_level_starts(uint8_t* out) const {
  uint32_t depth = 0;
  for (size_t index = 0; index <= header_.slot_count / 32; ++index) {
    host_.pace();
    RankBlock block{0, depth};
    for (; depth < trie_.level_starts.size() && trie_.level_starts[depth] / 32 == index; ++depth) {
      block.bits |= 1U << trie_.level_starts[depth] % 32;
    }
    store(out + index * sizeof block, block);
  }
}

}  // namespace ac
