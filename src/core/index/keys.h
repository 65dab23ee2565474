// This folder lets an inverted index narrow a search. It knows nothing of the index itself.
//
// A document is reduced to keys (this file), and an automaton to a formula over keys
// (requirement.h). The one rule is that the keys of a document that the automaton matches satisfy
// the formula. The reverse need not hold, since every row that the index returns is searched.
// probe_plan.h then cuts the formula into the scans that are quickest for one index.
//
//   document  "Borg-Warner's C++ 北京"
//   keys      borg  warner  s  -borgwarners  -warners  c  +  北京  京
//   rule      c++ AND (borg* OR volvo) NOT truck
//   formula   + & c & (borg* | volvo)
//
// Keys are made from folded text (characters.h). They are:
//
//   - Each word: a run of letters and digits, split where Hangul meets another script.
//   - Each part of a word at whose ends a whole-word match may lie. "Apple™" folds to one word, but
//     it also matches "apple", so it gives apple, tm and appletm.
//   - For a compound, whose words ignore_punctuation may join: kCompoundMark, and then the words
//     from one of them to the last, run together. Each word but the last starts such a key, so a
//     prefix search finds any two or more in a row.
//   - For scripts without spaces, each pair of characters, and the last character of a run.
//   - Each sign and emoji, except the commonest punctuation.
//   - kEveryRow.
//
// A document that cannot be read safely, or would have too many keys, has kUnreadable instead, and
// every search asks for that key too.
//
// Keys are stored in indexes, so the keys of a text must never change.
#pragma once

#include <string_view>

#include "core/base/buffer.h"
#include "core/text/charset.h"

namespace ac::index {

inline constexpr std::string_view kEveryRow = "\x01";
inline constexpr std::string_view kUnreadable = "\x02";
inline constexpr char kCompoundMark = '-';

// Longer keys are clipped to these sizes, in bytes.
inline constexpr size_t kLongestKey = 80;
inline constexpr size_t kLongestCompoundKey = 32;

inline size_t longest_key_like(std::string_view key) {
  return key.starts_with(kCompoundMark) ? kLongestCompoundKey : kLongestKey;
}
inline bool may_be_clipped(std::string_view key) { return key.size() >= longest_key_like(key); }

// The distinct keys of one document, in byte order.
class Keys {
 public:
  // This bounds the memory that one document takes, here and in the index.
  static constexpr size_t kMostKeys = size_t{1} << 18;

  Keys(Host& host, std::string_view document, Charset& charset);

  size_t size() const { return keys_.size(); }
  std::string_view operator[](size_t index) const { return text_of(keys_[index]); }
  // Returns the index of the first key that is not less than `text`.
  size_t lower_bound(std::string_view text) const;

 private:
  class Reader;

  struct Key {
    uint64_t head;  // the first eight bytes, in an order that sorts as they do
    uint32_t offset;
    uint32_t size;
  };

  std::string_view text_of(const Key& key) const { return view_of(&text_[key.offset], key.size); }
  void add(std::string_view key);
  void sort_distinct();
  bool has_too_many();

  Host& host_;
  Bytes text_;
  Buffer<Key> keys_;
};

}  // namespace ac::index
