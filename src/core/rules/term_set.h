#pragma once

#include "core/base/keyed_list.h"
#include "core/rules/rule_tables.h"

namespace ac {

// The terms found in a document. Its bitmap has one size whatever the number of terms, so setting
// it up and clearing it cost no more for a million rules. With more terms than that, several share
// a bit, and a hash table confirms each answer.
class TermSet {
 public:
  explicit TermSet(Host& host) : bits_(host), terms_(host), confirmed_(host) {}

  // Empties the set, but for kAlwaysFound.
  void clear(uint32_t term_count) {
    bits_.resize(kBits / 64, 0);
    for (const TermId term : terms_) bits_[term % kBits / 64] = 0;
    terms_.clear();
    confirmed_.clear();
    is_exact_ = term_count < kBits;
    add(kAlwaysFound);
  }

  void add(TermId term) {
    const bool is_new = is_exact_ ? !may_contain(term) : confirmed_.find_or_add(term).second;
    // This avoids a branch on whether the term is new, which would often be mispredicted.
    terms_.push_back(term);
    terms_.resize(terms_.size() - (is_new ? 0 : 1));
    bits_[term % kBits / 64] |= uint64_t{1} << term % 64;
  }

  bool may_contain(TermId term) const { return (bits_[term % kBits / 64] >> term % 64 & 1) != 0; }
  bool contains(TermId term) const {
    return is_exact_ ? may_contain(term) : may_contain(term) && confirmed_.find(term) != nullptr;
  }

  // Returns the terms in the order that they were first added.
  std::span<const TermId> terms() const { return {terms_.data(), terms_.size()}; }

 private:
  static constexpr uint32_t kBits = 1U << 16;

  struct Confirmed {
    TermId key;
  };

  bool is_exact_ = true;
  Buffer<uint64_t> bits_;
  Buffer<TermId> terms_;
  KeyedList<Confirmed> confirmed_;
};

}  // namespace ac
