// Cuts a rule into keywords, operators and parentheses.
#pragma once

#include "core/format/keyword_list.h"

namespace ac {

// A keyword of a rule.
struct Term {
  std::string_view literal;   // what is looked for
  std::string_view spelling;  // what results show: with its wildcards, without quotes or "="
  EntryFlags flags = 0;
  bool is_bare = false;  // written without quotes or "="
};

// NEAR/n or PRE/n, with or without NOT.
struct Link {
  uint32_t distance = 0;
  bool is_ordered = false;
  bool is_negated = false;
};

// Rules came with the first of these stored formats, and PRE, chains and NOT NEAR with the second,
// which also leaves invisible characters out of a rule.
inline constexpr uint32_t kFirstRuleFormat = 2;
inline constexpr uint32_t kChainFormat = 3;

struct Token {
  enum Kind : uint8_t { kKeyword, kAnd, kOr, kNot, kNear, kOpen, kClose, kEnd };

  Kind kind = kEnd;
  size_t offset = 0;
  Link link;  // of kNear
  Term term;  // of kKeyword
};

class Lexer {
 public:
  explicit Lexer(Host& host) : host_(host), phrases_(host) {}

  // The text of tokens lasts as long as `rule`, and until the next start(). For a rule that was
  // made from other text, `positions` has the place there of each byte, and of the end.
  void start(std::string_view rule, uint32_t format, std::span<const uint32_t> positions);
  Token next();
  bool has_chains() const { return format_ >= kChainFormat; }
  // True if an earlier format would have given other tokens so far.
  bool needs_chain_format() const { return needs_chain_format_; }

  // Returns the position that an error should name for a byte. It counts characters, from 1.
  size_t position_of(size_t offset) const;
  [[noreturn]] void fail(size_t offset, const char* expected) const;

 private:
  char32_t peek() const;
  std::string_view take_character();
  bool take(char byte);
  bool is_at_word_end() const;
  void skip_spaces();
  void skip_invisible();
  std::string_view visible_part(std::string_view text);

  Term read_keyword();
  Term read_phrase(bool open_start);
  Term read_word();
  void read_operator(Token& token);
  void read_link(Token& token);
  void read_link_after_not(Token& token);
  std::string_view kept_since(size_t begin) const { return view_of(phrases_).substr(begin); }

  Host& host_;
  std::string_view rule_;
  std::span<const uint32_t> positions_;
  uint32_t format_ = kChainFormat;
  bool needs_chain_format_ = false;
  size_t offset_ = 0;
  Bytes phrases_;  // text that is not in the rule as it stands; never moves within a rule
};

}  // namespace ac
