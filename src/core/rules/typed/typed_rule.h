// Rules as people type them. Stored rules keep one strict syntax, and this translates to it.
#pragma once

#include "core/base/buffer.h"

namespace ac {

// Puts the rule that `typed` stands for in `rule`; given that, it would give the same again. Throws
// Error, with the place in `typed` and a hint, where it would have to guess. The result has only
// ASCII and characters of `typed`.
void translate_typed_rule(Host& host, std::string_view typed, Bytes& rule);

// Whether translating would make something else of an unquoted keyword of a rule.
bool looks_like_operator(Host& host, std::string_view keyword);

}  // namespace ac
