// What may follow a keyword as part of its match: the options plurals and suffixes.
#pragma once

#include <array>

#include "core/base/keyed_list.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace ac {

// A trie of the folded endings' characters, in which case makes no difference.
class Endings {
 public:
  using Kinds = uint8_t;
  static constexpr Kinds kSuffix = 1;
  static constexpr Kinds kS = 2;
  static constexpr Kinds kEs = 4;
  static constexpr Kinds kIes = 8;  // follows a keyword's stem, in place of its y

  struct Node {
    uint64_t key;  // the parent's number and the character
    uint32_t number;
    Kinds kinds;  // of the endings that it spells
  };
  static constexpr uint32_t kStart = 0;

  // These two take a folded keyword's last two bytes, and say which endings it may have.
  static Kinds kinds_after(uint8_t before_last, uint8_t last) {
    const int letter = last | 0x20;
    const int before = before_last | 0x20;
    const bool takes_es = letter == 's' || letter == 'x' || letter == 'z' || letter == 'o' ||
                          (letter == 'h' && (before == 'c' || before == 's'));
    return kSuffix | (letter == 's' ? 0 : kS) | (takes_es ? kEs : 0);
  }
  static bool takes_ies(uint8_t before_last, uint8_t last);

  // Throws Error for a suffix that is too long.
  Endings(Host& host, const Options& options);

  // Returns the most folded bytes that an ending takes, or 0 if there are no endings.
  size_t longest() const { return longest_; }
  // Returns false if no ending starts with this folded byte. It may return true wrongly.
  bool may_start_with(uint8_t byte) const { return first_bytes_[byte]; }
  // Returns the child of node `number` for a character, or null.
  const Node* next(uint32_t number, char32_t code) const { return nodes_.find(key(number, code)); }

  // Calls visit(size, kinds) for each ending that folded `text` starts with, shortest first.
  // Returns true if all of the text is the start of an ending.
  template <class Visit>
  bool for_each_in(Host& host, std::string_view text, Visit&& visit) const {
    uint32_t number = kStart;
    for (uint32_t size = 0; size < text.size();) {
      host.pace();
      const utf8::Char character = utf8::decode(bytes_of(text) + size, text.size() - size);
      const Node* const node = next(number, character.code);
      if (node == nullptr) return false;
      number = node->number;
      size += character.size;
      if (node->kinds != 0) visit(size, node->kinds);
    }
    return true;
  }

 private:
  uint64_t key(uint32_t number, char32_t code) const {
    return uint64_t{number} << 21 | (is_case_folded_ ? code : fold_case(code));
  }
  void add(Host& host, std::string_view folded, Kinds kind);

  bool is_case_folded_;
  size_t longest_ = 0;
  std::array<bool, 256> first_bytes_{};
  KeyedList<Node> nodes_;
};

}  // namespace ac
