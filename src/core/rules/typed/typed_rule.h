// This folder translates rules as people type them into the one strict syntax that is stored.
//
// TypedLexer cuts the text into pieces and gives each its strict spelling. It asks typed_words.h
// what each unquoted word means. translate_typed_rule() joins the pieces, decides whether a word
// such as "or" is an operator where it stands, and has the strict parser check the result. Each
// byte remembers where it was typed, so the parser's errors point into the user's text.
//
// For example, `cat or "big* dog" –bird` becomes `cat OR big* PRE/0 dog NOT bird`.
#pragma once

#include "core/base/buffer.h"
#include "core/rules/typed/typed_words.h"

namespace ac {

// Puts the rule that `typed` stands for in `rule`. The result has only ASCII and characters of
// `typed`, and translates to itself. Throws Error, with the place in `typed` and a hint, where it
// would have to guess. Returns the first thing that it accepts but that is probably a mistake.
TypedWarning translate_typed_rule(Host& host, std::string_view typed, Bytes& rule);

// Whether translating would make something else of an unquoted keyword of a rule.
bool looks_like_operator(Host& host, std::string_view keyword);

}  // namespace ac
