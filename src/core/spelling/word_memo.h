// Remembers a number for each of the words that a search has met. Text repeats its words, so most
// are then decided by one lookup. It starts small, and any entry may be forgotten, so no choice of
// words makes it slow or large.
#pragma once

#include <array>

#include "core/base/buffer.h"

namespace ac {

class WordMemo {
 public:
  // A longer word, in bytes, cannot be remembered.
  static constexpr size_t kLongestWord = 24;

  struct Key {
    // The word must not be empty or too long, and must have no zero byte.
    static Key of(std::string_view word, uint32_t tag) {
      Key key{{}, tag};
      std::memcpy(key.bytes.data(), word.data(), word.size());
      return key;
    }

    std::array<uint64_t, kLongestWord / 8> bytes;
    uint32_t tag;  // tells apart several questions about one word
  };

  explicit WordMemo(Host& host) : host_(host), entries_(host) {}

  // Forgets everything. It must be called before the other functions.
  void clear() {
    entries_.resize(kFirstSize);
    std::fill(entries_.begin(), entries_.end(), Entry{});
    added_ = 0;
  }

  // Returns null if the word is not remembered.
  const uint32_t* find(const Key& key) const {
    const size_t first = home_of(key);
    for (size_t probe = 0; probe < kProbes; ++probe) {
      const Entry& entry = entries_[first ^ probe];
      if (((entry.bytes[0] ^ key.bytes[0]) | (entry.bytes[1] ^ key.bytes[1]) |
           (entry.bytes[2] ^ key.bytes[2]) | (entry.tag ^ key.tag)) == 0) {
        return &entry.value;
      }
    }
    return nullptr;
  }

  void add(const Key& key, uint32_t value) {
    if (++added_ > entries_.size() / 2 && entries_.size() < kLargestSize) grow();
    place(key, value);
  }

 private:
  static constexpr size_t kFirstSize = 64;
  static constexpr size_t kLargestSize = size_t{1} << 16;
  static constexpr size_t kProbes = 4;

  struct Entry {
    bool is_free() const { return bytes[0] == 0; }

    std::array<uint64_t, kLongestWord / 8> bytes;
    uint32_t tag;
    uint32_t value;
  };

  size_t home_of(const Key& key) const {
    const uint64_t mixed =
        (key.bytes[0] + key.tag) ^ std::rotl(key.bytes[1], 19) ^ std::rotl(key.bytes[2], 41);
    return (mixed ^ mixed >> 29) * 0x9E3779B97F4A7C15 >> 48 & (entries_.size() - 1);
  }
  // When all its places are taken, a word takes the last. Common words came early, and keep theirs.
  void place(const Key& key, uint32_t value) {
    const size_t first = home_of(key);
    size_t probe = 0;
    while (probe + 1 < kProbes && !entries_[first ^ probe].is_free()) ++probe;
    entries_[first ^ probe] = {key.bytes, key.tag, value};
  }
  void grow() {
    Buffer<Entry> old(host_, 4 * entries_.size(), Entry{});
    old.swap(entries_);
    for (const Entry& entry : old) {
      if (!entry.is_free()) place({entry.bytes, entry.tag}, entry.value);
    }
  }

  Host& host_;
  Buffer<Entry> entries_;
  size_t added_ = 0;
};

}  // namespace ac
