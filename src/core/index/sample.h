// Guesses how many of a table's rows satisfy a formula.
#pragma once

#include <bitset>
#include <span>

#include "core/index/formula.h"
#include "core/text/charset.h"

namespace ac::index {

// The keys of some of a table's documents, which show the terms that are common. Other terms, and
// all of them if the sample is empty, are taken to be rarer the longer they are.
class Sample {
 public:
  static constexpr size_t kMostDocuments = 128;

  explicit Sample(Host& host) : host_(host), text_(host), keys_(host), suffixes_(host) {}
  // The documents are chosen without regard to their words.
  Sample(Host& host, std::span<const std::string_view> documents, Charset& charset);

  // Returns the part of the rows that satisfy the formula, from 0 to 1.
  double share(Formula formula);

 private:
  using Rows = std::bitset<kMostDocuments>;
  struct Entry {
    uint32_t offset;
    uint32_t size;
    Rows rows;
  };
  struct Estimate {
    Rows sampled;
    double by_length;
  };

  std::string_view text_of(const Entry& entry) const {
    return view_of(&text_[entry.offset], entry.size);
  }
  void sort_and_merge(Buffer<Entry>& entries);
  void list_suffixes();
  Rows rows_with(Formula term);
  Estimate estimate(Formula formula);

  Host& host_;
  size_t size_ = 0;
  Bytes text_;
  // Both are sorted. The suffixes of the keys are listed when a term first needs them.
  Buffer<Entry> keys_;
  Buffer<Entry> suffixes_;
};

}  // namespace ac::index
