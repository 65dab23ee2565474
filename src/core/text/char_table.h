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
  Role role;
  bool extends_unit : 1;
  bool is_space : 1;  // only under collapse_whitespace

  bool operator==(const CharInfo&) const = default;
};

// ICU's answers for one set of options, read 64 characters at a time as text needs them.
class CharTable {
 public:
  // Returns this process's table for the four options that fold.
  static CharTable& of(Host& host, const Options& options);

  CharTable(Host& host, const Options& options);

  CharInfo info(char32_t code) {
    if (page_starts_[code / kPageSize] == kUnread) [[unlikely]]
      read_page(code / kPageSize);
    return infos_[page_starts_[code / kPageSize] + code % kPageSize];
  }

  // Returns the fold of a character that is not kUnchanged. It lasts until the next info().
  std::span<const Element> fold(CharInfo info) const {
    return {folds_.data() + info.fold_start, info.fold_size};
  }

 private:
  static constexpr uint32_t kPageSize = 64;
  static constexpr uint32_t kUnread = ~uint32_t{0};
  using Page = std::array<CharInfo, kPageSize>;

  void read_page(uint32_t index);
  uint32_t store_page(const Page& page);

  Options options_;
  Buffer<uint32_t> page_starts_;
  Buffer<CharInfo> infos_;
  Buffer<Element> folds_;
  // Most of Unicode is pages of one kind of character, which share their storage.
  Buffer<uint32_t> uniform_pages_;
};

}  // namespace ac
