#pragma once

#include <span>

#include "core/base/host.h"

namespace ac {

struct Lookalike {
  char32_t code;
  char letter;
};

// The letters that ICU's confusables data equates with one ASCII letter, but for those that
// folding would turn into several characters or into another letter. Read once in each process.
std::span<const Lookalike> lookalikes(Host& host);

}  // namespace ac
