// Tests a key against many terms at once, for a walk over an index's keys.
#pragma once

#include <array>
#include <bit>
#include <functional>

#include "core/base/keyed_list.h"
#include "core/index/formula.h"
#include "core/index/keys.h"

namespace ac::index {

// It keeps a hash of each term, and for each pair of bytes the sizes of the terms that start so.
// A key's substrings of those sizes are looked up. A collision only adds rows to check.
class TermSet {
 public:
  // Takes every term of the formula.
  TermSet(Host& host, Formula formula) : terms_(host) {
    formula.for_each_term([&](Formula term) {
      host.pace(8);
      add(term);
    });
  }

  // Returns true if the key satisfies a term, or may have done so before it was clipped.
  bool admits(std::string_view key) const {
    if ((kinds_of(key) & bit(Formula::kEquals)) != 0) return true;
    if (has_open_start_ && may_be_clipped(key)) return true;
    const size_t starts = has_open_start_ ? key.size() : std::min<size_t>(key.size(), 1);
    for (size_t start = 0; start < starts; ++start) {
      const std::string_view rest = key.substr(start);
      uint32_t sizes = one_byte_ | (rest.size() > 1 ? sizes_[bucket_of(rest)] : 0);
      for (; sizes != 0; sizes &= sizes - 1) {
        const size_t size = std::countr_zero(sizes);
        if (size > rest.size()) break;
        const unsigned wanted = bit(Formula::kInfix) | (start == 0 ? bit(Formula::kPrefix) : 0) |
                                (size == rest.size() ? bit(Formula::kSuffix) : 0);
        if ((kinds_of(rest.substr(0, size)) & wanted) != 0) return true;
      }
    }
    return false;
  }

 private:
  // Longer terms that are open at an end are shortened there, so that a size is one bit of 32.
  static constexpr size_t kLongestOpenTerm = 31;
  static constexpr size_t kBuckets = 4096;

  struct Term {
    uint64_t key;    // the hash of its text
    unsigned kinds;  // a bit for each kind of term with that text
  };

  static unsigned bit(Formula::Kind kind) { return 1U << kind; }
  static uint64_t hash(std::string_view text) { return std::hash<std::string_view>()(text); }
  static size_t bucket_of(std::string_view text) {
    return (bytes_of(text)[0] * size_t{67} + bytes_of(text)[1]) % kBuckets;
  }

  unsigned kinds_of(std::string_view text) const {
    const Term* const term = terms_.find(hash(text));
    return term == nullptr ? 0 : term->kinds;
  }

  void add(Formula term) {
    std::string_view text = term.text();
    if (term.kind() != Formula::kEquals) {
      const size_t size = std::min(text.size(), kLongestOpenTerm);
      text = text.substr(term.kind() == Formula::kSuffix ? text.size() - size : 0, size);
      (size == 1 ? one_byte_ : sizes_[bucket_of(text)]) |= 1U << size;
      has_open_start_ |= term.is_open_at_start();
    }
    terms_.find_or_add(hash(text)).first.kinds |= bit(term.kind());
  }

  KeyedList<Term> terms_;
  std::array<uint32_t, kBuckets> sizes_{};
  uint32_t one_byte_ = 0;  // the same for terms of one byte, which have no bucket
  bool has_open_start_ = false;
};

}  // namespace ac::index
