#include "core/format/tables.h"

#include "core/format/damage.h"
#include "core/format/keyword_list.h"

namespace ac {
namespace {

bool is_possible(const NibbleScreen& screen) {
  return std::is_sorted(screen.places.begin(), screen.places.end());
}

bool is_possible(GramScreen grams, ScreenKind kind) {
  if (kind < ScreenKind::kGrams) return !grams.exists();
  return grams.bits >= GramScreen::kLeastBits && grams.bits <= GramScreen::kMostBits &&
         kind <= ScreenKind::kEvenGrams && grams.stride == (kind == ScreenKind::kGrams ? 1 : 2);
}

bool is_possible(const ScanPlan& plan) {
  const PrefixFilter filter = plan.filter;
  return is_possible(plan.nibbles) && is_possible(plan.grams, plan.screen) &&
         plan.registers.hashes <= RegisterScreen::kMostHashes &&
         (!filter.exists() || (filter.width <= PrefixFilter::kWidest && filter.log_words >= 1 &&
                               filter.log_words <= PrefixFilter::kMostLogWords));
}

TablesHeader read_tables_header(std::string_view stored) {
  require_sound(stored.size() >= sizeof(TablesHeader), "its tables are cut short");
  const auto header = load<TablesHeader>(stored.data());
  const auto fits = [](ColumnShape shape) { return shape.width <= ColumnShape::kMaxWidth; };
  require_sound(header.slot_count >= TrieNode::kReach &&
                    header.max_length <= kMaxFoldedKeywordBytes && header.min_length >= 1 &&
                    header.min_length <= header.max_length && is_possible(header.plan) &&
                    std::all_of(header.columns.begin(), header.columns.end(), fits),
                "its tables have impossible sizes");
  return header;
}

size_t column_length(size_t column, const TablesHeader& header, uint32_t keyword_count) {
  return column < kLength ? header.slot_count : size_t{keyword_count} + 1;
}

}  // namespace

TablesLayout::TablesLayout(const TablesHeader& header, uint32_t keyword_count)
    : nodes(sizeof header),
      grams(nodes + sizeof(TrieNode) * header.slot_count),
      registers(grams + header.plan.grams.stored_size()),
      filter(registers + header.plan.registers.stored_size()),
      tails(filter + header.plan.filter.stored_size()),
      level_starts(tails + header.tail_bytes),
      size(level_starts + RankBlock::stored_size(header.slot_count)) {
  for (size_t column = 0; column < kColumnCount; ++column) {
    columns[column] = size;
    size += header.columns[column].stored_size(column_length(column, header, keyword_count));
  }
}

Tables::Tables(Host& host, std::string_view stored, uint32_t keyword_count)
    : Tables(stored, keyword_count) {
  require_sound(states_are_sound(host), "a state links to where it cannot");
  require_sound(keywords_are_sound(host), "a keyword links to where it cannot");
}

Tables::Tables(std::string_view stored, uint32_t keyword_count)
    : header_(read_tables_header(stored)), keyword_count_(keyword_count) {
  const TablesLayout layout(header_, keyword_count);
  require_sound(layout.size == stored.size(), "its tables have the wrong size");
  const uint8_t* const bytes = bytes_of(stored);
  nodes_ = bytes + layout.nodes;
  grams_ = bytes + layout.grams;
  registers_offset_ = -reinterpret_cast<uintptr_t>(registers_.data()) % kCacheLine;
  std::memcpy(&registers_[registers_offset_], bytes + layout.registers,
              header_.plan.registers.stored_size());
  filter_words_ = bytes + layout.filter;
  tails_ = bytes + layout.tails;
  level_starts_ = bytes + layout.level_starts;
  for (size_t column = 0; column < kColumnCount; ++column) {
    columns_[column] = Column(bytes + layout.columns[column], header_.columns[column],
                              column_length(column, header_, keyword_count));
  }
}

KeywordId Tables::longest_with_tail(size_t offset, const uint8_t* text, size_t size) const {
  const Tail tail(tails_ + offset);
  const size_t walked = length(tail.keyword()) - tail.length();
  const bool matches = walked <= size && tail.starts(text + walked, size - walked);
  return matches ? tail.keyword() : shorter(tail.keyword());
}

bool Tables::holds_what_exists(uint32_t held) const {
  const size_t value = Tail::value_of(held);
  if (!Tail::is_tail(held)) return value <= keyword_count_;
  const Tail tail(tails_ + std::min<size_t>(value, header_.tail_bytes));
  return value + Tail::kHeaderSize <= header_.tail_bytes &&
         value + Tail::kHeaderSize + tail.length() <= header_.tail_bytes &&
         tail.keyword() <= keyword_count_;
}

bool Tables::states_are_sound(Host& host) const {
  const size_t count = header_.slot_count;
  State highest_base = 0;
  host.in_slices(count, [&](size_t begin, size_t end) {
    for (auto state = static_cast<State>(begin); state < end; ++state) {
      highest_base = std::max(highest_base, node(state).base(state));
    }
  });
  // Links lead down, so following them ends at the root.
  const auto leads_down = [](size_t state, State link) {
    return link < std::max<size_t>(state, 1);
  };
  const auto exists = [&](size_t /*state*/, uint32_t held) { return holds_what_exists(held); };
  return highest_base <= count - TrieNode::kReach &&
         columns_[kFailure].holds_for_all(host, count, leads_down) &&
         columns_[kDropped].holds_for_all(host, count, leads_down) &&
         columns_[kLongest].holds_for_all(host, count, exists);
}

bool Tables::keywords_are_sound(Host& host) const {
  const auto holds = [&](ColumnName column, auto test) {
    return columns_[column].holds_for_all(
        host, size_t{keyword_count_} + 1, [&](size_t id, uint32_t value) {
          return id <= keyword_count_ && test(static_cast<KeywordId>(id), value);
        });
  };
  // Even a keyword that never matches has a length, so that no match can be empty.
  const auto is_length = [&](KeywordId id, uint32_t length) {
    return id == kNoKeyword ? length == 0 : length >= 1 && length <= header_.max_length;
  };
  const auto is_prefix = [&](KeywordId id, KeywordId link) {
    return link == kNoKeyword || (link <= keyword_count_ && length(link) < length(id));
  };
  const auto is_later = [&](KeywordId id, KeywordId link) {
    return link == kNoKeyword || (link > id && link <= keyword_count_);
  };
  return header_.columns[kLength].sparse_count == 0 && holds(kLength, is_length) &&
         holds(kShorter, is_prefix) && holds(kFirst, is_prefix) && holds(kNextEqual, is_later) &&
         holds(kSameLabel, [](KeywordId id, KeywordId link) { return link <= id; }) &&
         holds(kTotal, [](KeywordId /*id*/, uint32_t /*total*/) { return true; });
}

}  // namespace ac
