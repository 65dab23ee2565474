// The trie that ignore_punctuation and typos walk. It is built when an automaton is loaded, from
// the keywords alone, so there is nothing in it to forge. It holds no pointers, so backends can
// share it.
//
// Unlike the scan's trie it has an edge for each character, not each byte, and can list a node's
// children, which a search for typos needs. With ignore_punctuation its patterns are also
// normalised: a break that the text may write otherwise is one space, and white space beside a
// sign is left out. "AT & T, Inc." has the patterns "at&t inc." and "at&t inc".
#pragma once

#include <bit>

#include "core/format/tables.h"
#include "core/spelling/approximate_filter.h"
#include "core/spelling/endings.h"

namespace ac {

class ApproximateTrie {
 public:
  // Nodes are in breadth-first order, so a node's children end where the next node's begin.
  struct Node {
    // A node where patterns end has a last child with this code, which is no character.
    static constexpr char32_t kEnd = (1U << 21) - 1;

    static uint32_t bit_of(char32_t code) { return 1U << code % 32; }

    uint32_t code : 21;
    // Each of these is the most that any pattern through this node allows: in all, in the word that
    // this character is part of, and in a word that ends with this character.
    uint32_t keyword_typos : 2;
    uint32_t word_typos : 2;
    uint32_t end_typos : 2;
    uint32_t ends_pattern : 1;
    uint32_t first_child;
    // The bit_of() each child's character. The children start with one for each bit, in the order
    // of the bits, so that most are found at once. The others follow in the order of their codes. A
    // kEnd node holds the index of its first Terminal here.
    uint32_t buckets;
  };
  // The end of one pattern.
  struct Terminal {
    KeywordId leader;        // of the entries that have the pattern
    uint8_t typos;           // how many the keyword allows
    Endings::Kinds endings;  // those that may follow; kIes stands for the pattern's last letter
    bool may_join : 1;       // the text may leave its breaks out
    bool is_cut : 1;         // the pattern lacks the punctuation at the keyword's end
    bool is_last : 1;        // of its node
  };

  static bool is_needed(const Options& options) {
    return options.ignore_punctuation || options.typos != 0;
  }

  // Throws Error if building it takes more than `memory_budget`.
  ApproximateTrie(Host& host, const KeywordList& list, const Tables& tables, const Options& options,
                  size_t memory_budget);
  // Views another's bytes().
  ApproximateTrie(Host& host, const Options& options, std::string_view bytes);

  std::string_view bytes() const { return bytes_; }
  const CharKinds& kinds() const { return kinds_; }
  const ApproximateFilter& filter() const { return filter_; }

  const Node& root() const { return nodes_[0]; }
  uint32_t index_of(const Node& node) const { return static_cast<uint32_t>(&node - nodes_); }
  std::span<const Node> children(const Node& node) const {
    return {nodes_ + node.first_child, nodes_ + (&node)[1].first_child - node.ends_pattern};
  }
  // Returns null if there is no such child.
  const Node* child(const Node& node, char32_t code) const {
    const uint32_t bit = Node::bit_of(code);
    if ((node.buckets & bit) == 0) return nullptr;
    const Node* const guess = nodes_ + node.first_child + std::popcount(node.buckets & (bit - 1));
    return guess->code == code ? guess : search_children(node, code);
  }
  // Calls visit(terminal) for each pattern that ends at the node.
  template <class Visit>
  void for_each_terminal(const Node& node, Visit&& visit) const {
    if (node.ends_pattern == 0) return;
    const Terminal* terminal = terminals_ + nodes_[(&node)[1].first_child - 1].buckets;
    for (; !terminal->is_last; ++terminal) visit(*terminal);
    visit(*terminal);
  }

 private:
  void view(std::string_view bytes);
  const Node* search_children(const Node& node, char32_t code) const;

  CharKinds kinds_;
  Bytes own_bytes_;
  // The filter's words, the nodes and the terminals, after the numbers of words and of nodes.
  std::string_view bytes_;
  ApproximateFilter filter_;
  const Node* nodes_ = nullptr;
  const Terminal* terminals_ = nullptr;
};

}  // namespace ac
