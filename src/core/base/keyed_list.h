#pragma once

#include <functional>

#include "core/base/buffer.h"

namespace ac {

// A hash map that keeps its entries in order of insertion, and finds them by their `key` member.
// clear() takes constant time, so a short document after a long one stays cheap. After an
// exception, only clear() may be called.
template <class Entry>
class KeyedList {
  using Key = decltype(Entry::key);

 public:
  explicit KeyedList(Host& host) : host_(host), entries_(host), slots_(host) {}

  void clear() {
    entries_.clear();
    slots_.clear();
  }

  // Returns the entry for `key`, which is valid until the next call, and whether it is new.
  std::pair<Entry&, bool> find_or_add(const Key& key) {
    if (entries_.size() >= kFew) return find_or_add_hashed(key);
    for (Entry& entry : entries_) {
      if (entry.key == key) return {entry, false};
    }
    return {add(key), true};
  }

  const Entry* find(const Key& key) const {
    if (slots_.empty()) {
      const auto has_key = [&](const Entry& entry) { return entry.key == key; };
      const Entry* const found = std::find_if(entries_.begin(), entries_.end(), has_key);
      return found == entries_.end() ? nullptr : found;
    }
    const uint32_t slot = slots_[slot_for(key)];
    return slot == kFree ? nullptr : &entries_[slot - 1];
  }

  // The caller may change the entries, but not their keys.
  Buffer<Entry>& entries() { return entries_; }

 private:
  static constexpr uint32_t kFree = 0;
  // Fewer entries than this are searched one by one, so that a short document sets up no table.
  static constexpr size_t kFew = 4;

  Entry& add(const Key& key) {
    Entry entry{};
    entry.key = key;
    entries_.push_back(entry);
    return entries_.back();
  }

  std::pair<Entry&, bool> find_or_add_hashed(const Key& key) {
    if (2 * entries_.size() >= slots_.size()) [[unlikely]]
      grow();
    uint32_t& slot = slots_[slot_for(key)];
    if (slot != kFree) return {entries_[slot - 1], false};
    Entry& entry = add(key);
    slot = static_cast<uint32_t>(entries_.size());
    return {entry, true};
  }

  size_t slot_for(const Key& key) const {
    size_t index = std::hash<Key>()(key) * 0x9E3779B97F4A7C15 >> 32;
    for (;; ++index) {
      index &= slots_.size() - 1;
      if (slots_[index] == kFree || entries_[slots_[index] - 1].key == key) return index;
      host_.pace();
    }
  }

  void grow() {
    const size_t size = std::max<size_t>(32, std::bit_ceil(4 * entries_.size()));
    slots_.clear();
    slots_.resize(size, kFree);
    for (uint32_t i = 0; i < entries_.size(); ++i) {
      host_.pace();
      slots_[slot_for(entries_[i].key)] = i + 1;
    }
  }

  Host& host_;
  Buffer<Entry> entries_;
  Buffer<uint32_t> slots_;  // an entry's index plus one
};

}  // namespace ac
