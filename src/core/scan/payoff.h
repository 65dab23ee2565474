#pragma once

#include <algorithm>
#include <cstddef>

namespace ac {

// Keeps a shortcut in use while it saves more than it costs, and otherwise tries it only now and
// then. Both are in trie steps.
class Payoff {
 public:
  bool is_worth_trying(size_t cost) {
    if (rest_ == 0) return true;
    rest_ -= std::min(cost, rest_);
    return false;
  }

  void note(size_t cost, size_t saving) {
    cost_ += cost;
    saving_ += saving;
    if (cost_ < kTrial) return;
    // One poor trial may be chance, so the rests lengthen gradually.
    rest_per_cost_ = saving_ < cost_ ? std::min(2 * rest_per_cost_ + 1, kLongestRestPerCost) : 0;
    rest_ = cost_ * (rest_per_cost_ / 2);
    cost_ = saving_ = 0;
  }

 private:
  static constexpr size_t kTrial = 2048;
  static constexpr size_t kLongestRestPerCost = 255;

  size_t cost_ = 0;
  size_t saving_ = 0;
  size_t rest_ = 0;
  size_t rest_per_cost_ = 0;
};

}  // namespace ac
