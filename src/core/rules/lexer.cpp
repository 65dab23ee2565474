#include "core/rules/lexer.h"

#include <charconv>
#include <cstdio>
#include <limits>

#include "core/base/error.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace ac {
namespace {

constexpr char32_t kNoCharacter = ~char32_t{0};
constexpr char32_t kByteOrderMark = 0xFEFF;

bool is_space(char32_t code) {
  if (code < 0x80) return code == ' ' || (code >= '\t' && code <= '\r');
  return code != kNoCharacter && is_white_space(code);
}

// Any of them opens and any closes: languages pair them differently, and phones mix them.
bool is_quote(char32_t code) { return code == '"' || (code >= U'“' && code <= U'‟'); }

}  // namespace

void Lexer::start(std::string_view rule) {
  rule_ = rule;
  offset_ = 0;
  phrases_.clear();
  phrases_.reserve(rule.size());
}

Token Lexer::next() {
  while (is_space(peek()) || peek() == kByteOrderMark) take_character();
  Token token;
  token.offset = offset_;
  if (offset_ == rule_.size()) return token;
  if (take('(')) {
    token.kind = Token::kOpen;
  } else if (take(')')) {
    token.kind = Token::kClose;
  } else if (take('-')) {
    if (is_space(peek())) fail(offset_, "a keyword right after \"-\"");
    token.kind = Token::kNot;
  } else {
    token.kind = Token::kKeyword;
    token.term = read_keyword();
    read_operator(token);
  }
  host_.pace(8 + offset_ - token.offset);
  return token;
}

size_t Lexer::position_of(size_t offset) const {
  size_t position = 1;
  for (size_t at = 0; at < offset; ++position) {
    at += utf8::decode(bytes_of(rule_) + at, rule_.size() - at).size;
  }
  return position;
}

void Lexer::fail(size_t offset, const char* expected) const {
  throw Error(Fault::kSyntax, "syntax error at character %zu%s: expected %s", position_of(offset),
              offset == rule_.size() ? ", the end of the rule" : "", expected);
}

char32_t Lexer::peek() const {
  if (offset_ == rule_.size()) return kNoCharacter;
  return utf8::decode(bytes_of(rule_) + offset_, rule_.size() - offset_).code;
}

std::string_view Lexer::take_character() {
  const size_t size = utf8::decode(bytes_of(rule_) + offset_, rule_.size() - offset_).size;
  offset_ += size;
  return rule_.substr(offset_ - size, size);
}

bool Lexer::take(char byte) {
  if (offset_ == rule_.size() || rule_[offset_] != byte) return false;
  ++offset_;
  return true;
}

bool Lexer::is_at_word_end() const {
  const char32_t code = peek();
  return code == kNoCharacter || code == '(' || code == ')' || is_space(code) || is_quote(code);
}

Term Lexer::read_keyword() {
  const bool case_sensitive = take('=');
  const size_t begin = offset_;
  const bool has_star = take('*');
  Term term;
  if (is_quote(peek())) {
    term = read_phrase(has_star);
  } else {
    offset_ = begin;
    if (is_at_word_end()) fail(offset_, "a keyword right after \"=\"");
    term = read_word();
  }
  if (case_sensitive) term.flags |= kCaseSensitive;
  return term;
}

Term Lexer::read_phrase(bool open_start) {
  const size_t opening = offset_;
  const size_t begin = phrases_.size();
  take_character();
  if (open_start) phrases_.push_back('*');
  for (;;) {
    const char32_t code = peek();
    if (code == kNoCharacter) {
      std::array<char, 80> expected{};
      std::snprintf(expected.data(), expected.size(), "a quote to close the one at character %zu",
                    position_of(opening));
      fail(offset_, expected.data());
    }
    const std::string_view character = take_character();
    if (is_quote(code)) {
      if (peek() != code) break;
      take_character();
    }
    append(phrases_, character);
  }
  Term term;
  term.literal = kept_since(begin + (open_start ? 1 : 0));
  if (open_start) term.flags |= kOpenStart;
  if (take('*')) {
    term.flags |= kOpenEnd;
    phrases_.push_back('*');
  }
  term.spelling = kept_since(begin);
  return term;
}

Term Lexer::read_word() {
  const size_t begin = offset_;
  while (!is_at_word_end()) take_character();
  Term term;
  std::string_view literal = term.spelling = rule_.substr(begin, offset_ - begin);
  if (literal.find_first_not_of('*') == std::string_view::npos) return term;
  if (literal.starts_with('*')) term.flags |= kOpenStart;
  if (literal.starts_with('*') || literal.starts_with("\\*")) literal.remove_prefix(1);
  if (literal.ends_with("\\*")) {
    const size_t kept = phrases_.size();
    append(phrases_, literal.substr(0, literal.size() - 2));
    phrases_.push_back('*');
    literal = kept_since(kept);
  } else if (literal.ends_with('*') && term.spelling != "\\*") {
    term.flags |= kOpenEnd;
    literal.remove_suffix(1);
  }
  term.literal = literal;
  return term;
}

// Of a token that has just been read as a keyword.
void Lexer::read_operator(Token& token) const {
  constexpr std::string_view kNear = "NEAR/";
  const std::string_view text = rule_.substr(token.offset, offset_ - token.offset);
  if (text == "AND") token.kind = Token::kAnd;
  if (text == "OR") token.kind = Token::kOr;
  if (text == "NOT") token.kind = Token::kNot;
  if (text == "NEAR") fail(offset_, "\"/\" and a number of words, as in NEAR/3");
  if (!text.starts_with(kNear)) return;
  token.kind = Token::kNear;
  // A number too large to read leaves this, which is more words than any document has.
  token.distance = std::numeric_limits<uint32_t>::max();
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data() + kNear.size(), end, token.distance);
  if (error == std::errc::invalid_argument || stop != end) {
    fail(token.offset + kNear.size(), "a number of words, as in NEAR/3");
  }
}

}  // namespace ac
