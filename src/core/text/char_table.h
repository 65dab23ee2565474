#pragma once

#include <span>

#include "core/base/buffer.h"
#include "core/text/unicode.h"

namespace ac {

struct CharInfo {
  static constexpr uint8_t kUnchanged = 255;

  uint32_t fold_start;
  uint8_t fold_size;  // or kUnchanged, for a character that folds to itself and is never reordered
  WordClass word_class;
  bool extends_unit;
  bool is_space;  // only under collapse_whitespace

  bool operator==(const CharInfo&) const = default;
};

// ICU's answers for one set of options, read 64 characters at a time as text needs them.
class CharTable {
 public:
  // The first two bytes of a UTF-8 character index this. An entry is the two bytes to write in
  // their place, or 0 unless the character is a unit of its own whose fold differs in nothing else.
  using PairFolds = std::array<uint16_t, size_t{64} * 64>;
  static size_t pair_index(uint8_t lead, uint8_t second) {
    return (lead & 63) << 6 | (second & 63);
  }

  // One for each process.
  static CharTable& of(Host& host, const Options& options);

  CharTable(Host& host, const Options& options);

  CharInfo info(char32_t code) {
    if (page_starts_[code / kPageSize] == kUnread) [[unlikely]]
      read_page(code / kPageSize);
    return infos_[page_starts_[code / kPageSize] + code % kPageSize];
  }

  // Of a character that is not kUnchanged. Valid until the next info().
  std::span<const Element> fold(CharInfo info) const {
    return {folds_.data() + info.fold_start, info.fold_size};
  }

  const PairFolds& pair_folds() const { return pair_folds_; }

 private:
  static constexpr uint32_t kPageSize = 64;
  static constexpr uint32_t kUnread = ~uint32_t{0};
  using Page = std::array<CharInfo, kPageSize>;

  void read_page(uint32_t index);
  uint32_t store_page(const Page& page);
  void note_pair_folds(char32_t first, const Page& page);

  Options options_;
  Buffer<uint32_t> page_starts_;
  Buffer<CharInfo> infos_;
  Buffer<Element> folds_;
  // Most of Unicode is pages of one kind of character, which share their storage.
  Buffer<uint32_t> uniform_pages_;
  PairFolds pair_folds_{};
};

}  // namespace ac
