// What must be true of the translation of any typed rule.
#pragma once

#include "core/compile/compiler.h"
#include "core/rules/typed/typed_rule.h"
#include "core/text/utf8.h"
#include "support/compiled.h"

namespace ac::test {

// Pieces that chance seldom puts together by itself.
inline constexpr std::array kTypedParts{
    " ",          " ",        "a",   "b",   " and ",   " or ", "not", "OR",   "NOT ",    "but ",
    "NEAR",       "/3",       "w",   "/",   " pre/1 ", " /2 ", "~2",  "\"",   "\"",      "“",
    "«",          "»",        "「",  "」",  "＂",      "（",   "＊",  "ｏｒ", "–",       "-",
    "+",          "!",        "&",   "|",   "=",       "*",    "\\",  "(",    ")",       "\u200B",
    "\uFE0F",     "\u3000",   "é",   "'",   ":",       ",",    "1",   "%",    "\"a b\"", "http://",
    "\U000E0067", "\xE2\x80", "a* ", " *b", "\"a* b\""};

inline std::string translated(std::string_view typed) {
  Bytes rule(heap());
  translate_typed_rule(heap(), typed, rule);
  return std::string(view_of(rule));
}

// Empty if the error has a place in `typed`, and a hint.
inline std::string flaw_in_refusal(const Error& error, std::string_view typed) {
  constexpr std::string_view kPlace = "at character ";
  const std::string message = error.what();
  if (error.fault() == Fault::kTooLarge) return "";
  const size_t place = message.find(kPlace);
  const size_t position =
      place == std::string::npos ? 0 : std::stoul(message.substr(place + kPlace.size()));
  const bool is_clear = error.fault() == Fault::kSyntax && error.hint() != nullptr &&
                        position >= 1 && position <= typed.size() + 1;
  return is_clear ? "" : "is refused with " + message;
}

// Empty if `typed` is clearly refused, or gives a fixed point that compiles with no warning.
inline std::string flaw_in_translation(std::string_view typed) {
  std::string rule;
  try {
    rule = translated(typed);
  } catch (const Error& error) {
    return flaw_in_refusal(error, typed);
  }
  try {
    if (translated(rule) != rule) return "gives " + rule + ", then " + translated(rule);
    Compiler compiler(heap(), kWordOptions, false, kNoBudget, Syntax::kRules);
    compiler.add(rule);
    std::vector<uint8_t> value;
    compiler.finish([&](size_t size) { return (value = std::vector<uint8_t>(size)).data(); });
    if (compiler.warning().count != 0) return "gives " + rule + ", which is warned of";
  } catch (const Error& error) {
    return "gives " + rule + ", then " + error.what();
  }
  return utf8::is_valid(typed) && !utf8::is_valid(rule) ? "gives invalid text" : "";
}

}  // namespace ac::test
