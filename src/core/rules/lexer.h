// Cuts a rule into keywords, operators and parentheses.
#pragma once

#include "core/format/keyword_list.h"

namespace ac {

// A keyword of a rule.
struct Term {
  std::string_view literal;   // what is looked for
  std::string_view spelling;  // what results show: with its wildcards, without quotes or "="
  EntryFlags flags = 0;
};

struct Token {
  enum Kind : uint8_t { kKeyword, kAnd, kOr, kNot, kNear, kOpen, kClose, kEnd };

  Kind kind = kEnd;
  size_t offset = 0;
  uint32_t distance = 0;  // of kNear
  Term term;              // of kKeyword
};

class Lexer {
 public:
  explicit Lexer(Host& host) : host_(host), phrases_(host) {}

  // The text of tokens lasts as long as `rule`, and until the next start().
  void start(std::string_view rule);
  Token next();

  // Counts characters, from 1.
  size_t position_of(size_t offset) const;
  [[noreturn]] void fail(size_t offset, const char* expected) const;

 private:
  char32_t peek() const;
  std::string_view take_character();
  bool take(char byte);
  bool is_at_word_end() const;

  Term read_keyword();
  Term read_phrase(bool open_start);
  Term read_word();
  void read_operator(Token& token) const;
  std::string_view kept_since(size_t begin) const { return view_of(phrases_).substr(begin); }

  Host& host_;
  std::string_view rule_;
  size_t offset_ = 0;
  Bytes phrases_;  // text that is not in the rule as it stands; never moves within a rule
};

}  // namespace ac
