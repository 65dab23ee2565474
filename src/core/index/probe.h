// A probe is a formula that one index scan answers. It is either a walk, or has a few terms that
// can be looked up: none is open at its start.
#pragma once

#include "core/index/formula.h"
#include "core/index/keys.h"

namespace ac::index {

// A scan takes time quadratic in its terms, unless it is a walk.
inline constexpr size_t kMostTermsInProbe = 64;

// Returns the probe that the bytes hold, and throws Error if they hold none.
Formula checked_probe(Host& host, std::string_view bytes);

// Returns true if an index scan for the probe would give a row with these keys.
bool satisfies(Host& host, const Keys& keys, Formula probe);

}  // namespace ac::index
