#include "core/rules/lexer.h"

#include <charconv>
#include <cstdio>
#include <limits>

#include "core/base/error.h"
#include "core/rules/characters.h"
#include "core/text/utf8.h"

namespace ac {
namespace {

using rule_chars::is_quote;
using rule_chars::is_space;

constexpr char32_t kNoCharacter = rule_chars::kEnd;
constexpr char32_t kByteOrderMark = 0xFEFF;
constexpr std::string_view kNear = "NEAR/";
constexpr std::string_view kPre = "PRE/";

}  // namespace

void Lexer::start(std::string_view rule, uint32_t format, std::span<const uint32_t> positions) {
  rule_ = rule;
  format_ = format;
  positions_ = positions;
  needs_chain_format_ = false;
  offset_ = 0;
  phrases_.clear();
  phrases_.reserve(rule.size());
}

Token Lexer::next() {
  skip_spaces();
  Token token;
  token.offset = offset_;
  if (offset_ == rule_.size()) return token;
  if (take('(')) {
    token.kind = Token::kOpen;
  } else if (take(')')) {
    token.kind = Token::kClose;
  } else if (take('-')) {
    skip_invisible();
    if (is_space(peek())) fail(offset_, "a keyword right after \"-\"");
    token.kind = Token::kNot;
  } else {
    token.kind = Token::kKeyword;
    token.term = read_keyword();
    if (token.term.is_bare) read_operator(token);
  }
  host_.pace(8 + offset_ - token.offset);
  return token;
}

size_t Lexer::position_of(size_t offset) const {
  if (!positions_.empty()) return positions_[offset];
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

void Lexer::skip_spaces() {
  for (size_t before = ~offset_; std::exchange(before, offset_) != offset_; skip_invisible()) {
    while (is_space(peek()) || peek() == kByteOrderMark) take_character();
  }
}

void Lexer::skip_invisible() {
  for (; has_chains() && rule_chars::is_invisible(peek()); take_character())
    needs_chain_format_ = true;
}

std::string_view Lexer::visible_part(std::string_view text) {
  if (!has_chains()) return text;
  const std::string_view visible = rule_chars::without_invisible_edges(text);
  needs_chain_format_ |= visible.size() != text.size();
  return visible;
}

Term Lexer::read_keyword() {
  const bool case_sensitive = take('=');
  skip_invisible();
  const size_t begin = offset_;
  const bool has_star = take('*');
  skip_invisible();
  Term term;
  if (is_quote(peek())) {
    term = read_phrase(has_star);
  } else {
    offset_ = begin;
    if (is_at_word_end()) fail(offset_, "a keyword right after \"=\"");
    term = read_word();
    term.is_bare = !case_sensitive;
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
  skip_invisible();
  if (take('*')) {
    term.flags |= kOpenEnd;
    phrases_.push_back('*');
  }
  term.spelling = kept_since(begin);
  return term;
}

Term Lexer::read_word() {
  const size_t begin = offset_;
  // No ASCII past ")" ends a word, and most words have nothing else.
  while (offset_ < rule_.size() && static_cast<int8_t>(rule_[offset_]) > ')') ++offset_;
  while (!is_at_word_end()) take_character();
  Term term;
  std::string_view literal = term.spelling = visible_part(rule_.substr(begin, offset_ - begin));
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
  term.literal = visible_part(literal);
  return term;
}

// Turns a token that has just been read as a bare keyword into an operator, if it spells one.
void Lexer::read_operator(Token& token) {
  const std::string_view text = token.term.spelling;
  if (text == "AND") token.kind = Token::kAnd;
  if (text == "OR") token.kind = Token::kOr;
  if (text == "NEAR") fail(offset_, "\"/\" and a number of words, as in NEAR/3");
  if (text != "NOT") return read_link(token);
  token.kind = Token::kNot;
  if (has_chains()) read_link_after_not(token);
}

void Lexer::read_link(Token& token) {
  const std::string_view text = token.term.spelling;
  const bool is_ordered = has_chains() && text.starts_with(kPre);
  if (!is_ordered && !text.starts_with(kNear)) return;
  const size_t name_size = (is_ordered ? kPre : kNear).size();
  // A number too large to read leaves this, which is more words than any document has.
  token.link = {std::numeric_limits<uint32_t>::max(), is_ordered};
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data() + name_size, end, token.link.distance);
  if (error != std::errc::invalid_argument && stop == end) {
    token.kind = Token::kNear;
    needs_chain_format_ |= is_ordered;
  } else if (!is_ordered) {
    fail(token.offset + name_size, "a number of words, as in NEAR/3");
  }
}

void Lexer::read_link_after_not(Token& token) {
  skip_spaces();
  const size_t begin = offset_;
  if (!rule_.substr(begin).starts_with(kNear) && !rule_.substr(begin).starts_with(kPre)) return;
  const size_t kept = phrases_.size();
  Token next{.offset = begin, .link = {}, .term = read_word()};
  read_link(next);
  phrases_.resize(kept);
  if (next.kind != Token::kNear) {
    offset_ = begin;
    return;
  }
  token.kind = Token::kNear;
  token.link = next.link;
  token.link.is_negated = needs_chain_format_ = true;
}

}  // namespace ac
