// Guesses how many of a table's rows satisfy the parts of a formula.
#pragma once

#include <bitset>
#include <optional>
#include <span>

#include "core/index/term_set.h"

namespace ac::index {

// Some of the documents of a table, chosen without regard to their words.
struct Sample {
  static constexpr size_t kMostDocuments = 128;

  std::span<const std::string_view> documents;
  Charset* charset = nullptr;
};

// A sample shows which terms are common. The rest, and all of them if there is no sample, are
// taken to be rarer the longer they are.
class Estimator {
 public:
  explicit Estimator(Host& host) : host_(host), rows_(host) {}

  // After this, share() takes only formulas whose terms are among those of `formula`.
  void read_sample(const Sample& sample, Formula formula);

  // Returns the part of the rows that satisfy the formula, from 0 to 1.
  double share(Formula formula) const;

 private:
  using Rows = std::bitset<Sample::kMostDocuments>;
  struct Estimate {
    Rows sampled;
    double by_length;
  };

  Estimate estimate(Formula formula) const;

  Host& host_;
  size_t sample_size_ = 0;
  std::optional<TermSet> terms_;
  struct TermRows {
    TermSet::TermId key;
    Rows rows;
  };
  KeyedList<TermRows> rows_;  // for the terms that the sample has
};

}  // namespace ac::index
