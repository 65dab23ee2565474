#include "core/format/tables.h"

#include "core/format/damage.h"
#include "core/options.h"

namespace ac {
namespace {

// No fold makes a character more than 11 times as long (U+FDFA).
constexpr size_t kMaxFoldedBytes = 12 * kMaxKeywordBytes;

TablesHeader read_tables_header(std::string_view stored) {
  require_sound(stored.size() >= sizeof(TablesHeader), "its tables are cut short");
  const auto header = load<TablesHeader>(stored.data());
  const auto at_most = [](const auto& values, uint32_t limit) {
    return std::all_of(values.begin(), values.end(), [&](uint8_t value) { return value <= limit; });
  };
  require_sound(
      header.slot_count >= Node::kReach && header.max_length <= kMaxFoldedBytes &&
          header.log_prefix_words >= 1 && header.log_prefix_words <= PrefixFilter::kMaxLogWords &&
          header.prefix_width_count >= 1 && header.prefix_width_count <= PrefixFilter::kMaxWidths &&
          at_most(header.prefix_widths, PrefixFilter::kWidest) &&
          at_most(header.column_widths, Column::kMaxWidth),
      "its tables have impossible sizes");
  return header;
}

}  // namespace

TablesLayout::TablesLayout(const TablesHeader& header, uint32_t keyword_count)
    : nodes(sizeof header),
      prefix_words(nodes + sizeof(Node) * header.slot_count),
      depths(prefix_words + (sizeof(uint32_t) << header.log_prefix_words)),
      size(depths + sizeof(DepthBlock) * (header.slot_count / 32 + 1)) {
  for (size_t column = 0; column < kColumnCount; ++column) {
    const size_t count = column < kLength ? header.slot_count : size_t{keyword_count} + 1;
    columns[column] = size;
    size += Column::stored_size(count, header.column_widths[column]);
  }
}

Tables::Tables(Host& host, std::string_view stored, uint32_t keyword_count)
    : header_(read_tables_header(stored)) {
  const TablesLayout layout(header_, keyword_count);
  require_sound(layout.size == stored.size(), "its tables have the wrong size");
  const uint8_t* const bytes = bytes_of(stored);
  nodes_ = bytes + layout.nodes;
  depths_ = bytes + layout.depths;
  for (size_t column = 0; column < kColumnCount; ++column) {
    columns_[column] = Column(bytes + layout.columns[column], header_.column_widths[column]);
  }
  prefixes_.words = bytes + layout.prefix_words;
  prefixes_.log_words = header_.log_prefix_words;
  prefixes_.width_count = header_.prefix_width_count;
  for (size_t i = 0; i < PrefixFilter::kMaxWidths; ++i) {
    prefixes_.masks[i] = PrefixFilter::mask_for(header_.prefix_widths[i]);
  }
  check_states(host, keyword_count);
  check_keywords(host, keyword_count);
}

void Tables::check_states(Host& host, uint32_t keyword_count) const {
  const State last_base = header_.slot_count - Node::kReach;
  bool broken = longest(kRoot) != kNoKeyword;
  host.in_slices(header_.slot_count, [&](size_t begin, size_t end) {
    for (auto state = static_cast<State>(begin); state < end; ++state) {
      // Links lead down, so following them ends at the root.
      const State link_limit = std::max<State>(state, 1);
      broken |= node(state).base(state) > last_base;
      broken |= std::max(failure(state), dropped(state)) >= link_limit;
      broken |= longest(state) > keyword_count;
    }
  });
  require_sound(!broken, "a state links out of bounds");
}

void Tables::check_keywords(Host& host, uint32_t keyword_count) const {
  bool broken = length(kNoKeyword) != 0;
  host.in_slices(keyword_count, [&](size_t begin, size_t end) {
    for (auto id = static_cast<KeywordId>(begin + 1); id <= end; ++id) {
      const KeywordId equal = next_equal(id);
      require_sound(std::max({shorter(id), equal, first(id)}) <= keyword_count,
                    "a keyword links out of bounds");
      // Every keyword has a length, though it be one that never matches, so no match is empty.
      broken |= length(id) > header_.max_length;
      broken |= length(shorter(id)) >= length(id);
      broken |= first(id) == kNoKeyword;
      broken |= length(first(id)) > length(id);
      broken |= equal - 1 < id;
    }
  });
  require_sound(!broken, "its keyword links are out of order");
}

}  // namespace ac
