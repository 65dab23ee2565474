#pragma once

#include "pg/values/row.h"

namespace ac::pg {

// The tuples that one call site formed lately. Over a table, ac_count returns the same few rows
// again and again, and copying a tuple costs far less than finding its texts and forming it.
class RowMemo {
 public:
  // All that a row's contents depend on.
  struct Key {
    uint64_t automaton;  // its serial
    KeywordId keyword;
    KeywordId term;
    uint64_t count;

    bool operator==(const Key&) const = default;
  };

  explicit RowMemo(MemoryContext context) : context_(context) {}

  // Returns the tuple for a key, or null. It lasts until the next remember().
  HeapTuple find(const Key& key) const {
    if (slots_ == nullptr) return nullptr;
    const Slot& slot = slots_[index_of(key)];
    return slot.key == key ? slot.tuple : nullptr;
  }

  // Call this inside call_core(). It returns what find() now would: it keeps neither long rows nor
  // the first ones, so that a short statement sets nothing up.
  HeapTuple remember(const Key& key, TupleDesc type, const Row& row);

 private:
  // With every slot in use, the memo holds about 1 MB.
  static constexpr int kSlotBits = 12;

  struct Slot {
    Key key;
    HeapTuple tuple;
  };

  static size_t index_of(const Key& key) {
    const uint64_t mixed = key.keyword + (uint64_t{key.term} << 20) + (key.count << 40);
    return mixed * 0x9E3779B97F4A7C15 >> (64 - kSlotBits);
  }

  MemoryContext context_;
  uint64_t rows_seen_ = 0;
  Slot* slots_ = nullptr;
};

}  // namespace ac::pg
