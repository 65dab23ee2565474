// Tests a key against many terms at once.
#pragma once

#include <bitset>

#include "core/base/keyed_list.h"
#include "core/index/formula.h"
#include "core/index/keys.h"

namespace ac::index {

// A trie of the terms, with one root for those that start where a key does and one for the others.
// Keys are short, so it simply tries each start.
class TermSet {
 public:
  // Equal terms have the same id.
  using TermId = uint32_t;

  // Takes every term of the formula.
  TermSet(Host& host, Formula formula) : nodes_(host) {
    formula.for_each_term([&](Formula term) {
      host.pace(term.text().size());
      add(term);
    });
  }

  // The term must be in the set.
  TermId id_of(Formula term) const {
    uint32_t node = root_of(term);
    for (const char byte : term.text()) node = nodes_.find(edge(node, byte))->number;
    return id_at(node, term.is_open_at_end());
  }

  // Calls visit(id) for the terms that the key satisfies, perhaps more than once.
  template <class Visit>
  void for_each_match(std::string_view key, Visit&& visit) const {
    descend(kAnchoredRoot, key, visit);
    if (!has_open_start_) return;
    for (size_t start = 0; start < key.size(); ++start) {
      if (start + 1 == key.size() || open_starts_[pair_at(key, start)])
        descend(kOpenRoot, key.substr(start), visit);
    }
  }

  // Returns true if the key satisfies a term, or may have done so before it was clipped.
  bool admits(std::string_view key) const {
    bool is_admitted = has_open_start_ && may_be_clipped(key);
    for_each_match(key, [&](TermId /*id*/) { is_admitted = true; });
    return is_admitted;
  }

 private:
  static constexpr uint32_t kAnchoredRoot = 0;
  static constexpr uint32_t kOpenRoot = 1;

  struct Node {
    uint64_t key;  // its parent's number, and the byte that leads here
    uint32_t number;
    bool ends_closed_term;
    bool ends_open_term;
  };

  static uint64_t edge(uint32_t parent, char byte) {
    return uint64_t{parent} << 8 | static_cast<uint8_t>(byte);
  }
  static uint32_t root_of(Formula term) {
    return term.is_open_at_start() ? kOpenRoot : kAnchoredRoot;
  }
  static TermId id_at(uint32_t node, bool is_open_at_end) {
    return 2 * node + (is_open_at_end ? 1 : 0);
  }
  static size_t pair_at(std::string_view text, size_t offset) {
    return load<uint16_t>(&text[offset]);
  }

  void add(Formula term) {
    const std::string_view text = term.text();
    uint32_t number = root_of(term);
    for (size_t offset = 0; offset < text.size(); ++offset) {
      const auto [node, is_new] = nodes_.find_or_add(edge(number, text[offset]));
      if (is_new) node.number = node_count_++;
      number = node.number;
      if (offset + 1 == text.size())
        (term.is_open_at_end() ? node.ends_open_term : node.ends_closed_term) = true;
    }
    if (!term.is_open_at_start()) return;
    has_open_start_ = true;
    if (text.size() > 1) {
      open_starts_.set(pair_at(text, 0));
    } else {
      for (size_t second = 0; second < 256; ++second)
        open_starts_.set(bytes_of(text)[0] | second << 8);
    }
  }

  template <class Visit>
  void descend(uint32_t number, std::string_view rest, Visit& visit) const {
    while (!rest.empty()) {
      const Node* const node = nodes_.find(edge(number, rest.front()));
      if (node == nullptr) return;
      number = node->number;
      rest.remove_prefix(1);
      if (node->ends_open_term) visit(id_at(number, true));
      if (node->ends_closed_term && rest.empty()) visit(id_at(number, false));
    }
  }

  KeyedList<Node> nodes_;
  uint32_t node_count_ = 2;
  bool has_open_start_ = false;
  std::bitset<1U << 16> open_starts_;  // the first two bytes of the terms under kOpenRoot
};

}  // namespace ac::index
