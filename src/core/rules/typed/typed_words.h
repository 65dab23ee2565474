// What a word means in the rules that people type: those of search engines, of legal and news
// databases, and of programming languages. A word is unquoted, and its signs are plain ones.
#pragma once

#include <cstdint>
#include <string_view>

namespace ac {

// What is wrong, and what to write. Both are string literals.
struct Complaint {
  const char* problem = nullptr;
  const char* hint = nullptr;
};

struct TypedWarning {
  Complaint complaint;
  size_t position = 0;  // in characters, from 1; 0 if there is no warning
};

struct TypedWord {
  enum Kind : uint8_t { kKeyword, kAnd, kOr, kNot, kLink, kMistake };

  Kind kind = kKeyword;
  // True for an operator that is a keyword where no operator can stand: `or`, but not `OR`.
  bool is_soft = false;
  // These two describe a kLink, which is NEAR or PRE.
  bool is_ordered = false;
  std::string_view distance = {};
  // These two describe a kMistake, and where in the word it is.
  Complaint complaint = {};
  size_t offset = 0;
};

// Returns what the word means. Its full-width letters and digits must have been made ASCII.
TypedWord read_typed_word(std::string_view word);
// Does the same for a word that cannot be an operator, so the result is a kKeyword or a kMistake.
TypedWord read_typed_keyword(std::string_view word);
// Whether the word is like atleast3, with which some databases ask for three occurrences.
bool is_count_operator(std::string_view word);
// Returns the word without its wildcards.
std::string_view core_of(std::string_view word);

inline constexpr Complaint kMatchesNothing{"a keyword that can match nothing",
                                           "Remove it. A wildcard goes right beside its keyword, "
                                           "as in refund*; to find a star, write \"*\"."};
inline constexpr Complaint kInnerWildcard{
    "a wildcard inside a keyword",
    "Wildcards go only at the ends, as in col*. List the spellings, as in color OR colour, or use "
    "double quotes to find the sign itself."};
inline constexpr Complaint kFuzzy{
    "\"~\" asks for similar words",
    "List the spellings with OR, or use a wildcard, as in cat*. For words near each other, write "
    "cat NEAR/3 dog."};
inline constexpr Complaint kForeignOperator{
    "an operator that rules do not have",
    "Write AND, OR, NOT, NEAR/3 or PRE/3; distances are in words. To find it as a keyword, put it "
    "in double quotes."};
inline constexpr Complaint kLoneSign{
    "a sign that is no operator here",
    "Write AND, OR, NOT or NEAR/3. A dash for NOT touches its keyword, as in -pie. To find the "
    "sign, put it in double quotes."};

}  // namespace ac
