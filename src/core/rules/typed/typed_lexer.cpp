#include "core/rules/typed/typed_lexer.h"

#include <unicode/uchar.h>

#include "core/base/error.h"
#include "core/rules/characters.h"
#include "core/text/utf8.h"

namespace ac {
namespace {

using namespace rule_chars;

constexpr size_t kMaxTypedKeyword = 1000;

constexpr Complaint kSingleQuotes{"single quotes",
                                  "Put a phrase in double quotes, as in \"credit card\"."};
constexpr Complaint kLooseDistance{
    "a number after NEAR",
    "Write a distance as in NEAR/5. To find the number, put it in double quotes."};
constexpr Complaint kLegalSign{"\"!\" for word endings, or \"%\" for NOT",
                               "Write negligen* for any ending, and NOT to exclude. To find the "
                               "sign itself, put the keyword in double quotes."};

constexpr Complaint kCountOperator{"an operator that rules do not have is read as a keyword",
                                   "Rules do not count occurrences; ac_count does. To find it as a "
                                   "keyword, put it in double quotes."};

bool is_single_quote(char32_t code) { return is_one_of(code, U"'‘’‚`"); }

bool opens_phrase(char32_t plain) { return is_quote(plain) || !closers_of(plain).empty(); }

}  // namespace

std::span<const TypedPiece> TypedLexer::read(std::string_view typed) {
  typed_ = typed;
  chars_.clear();
  pieces_.clear();
  texts_.clear();
  at_ = first_single_quote_ = first_legal_sign_ = 0;
  follows_prefix_ = has_legal_connector_ = has_cut_phrase_ = false;
  warning_ = {};
  for (uint32_t offset = 0; offset < typed.size(); offset += chars_.back().size) {
    host_.pace(16);
    const utf8::Char next = utf8::decode(bytes_of(typed) + offset, typed.size() - offset);
    chars_.push_back({next.code, plain_sign(next.code), offset, next.size});
  }
  while (at_ < chars_.size()) {
    host_.pace(16);
    if (is_gap(at_)) {
      ++at_;
    } else if (read_prefix()) {
      follows_prefix_ = true;
    } else {
      if (!read_sign()) read_keyword();
      follows_prefix_ = false;
    }
  }
  if (has_legal_connector_ && first_legal_sign_ != 0) complain(first_legal_sign_ - 1, kLegalSign);
  return {pieces_.data(), pieces_.size()};
}

char32_t TypedLexer::plain_at(size_t at) const {
  return at < chars_.size() ? chars_[at].plain : kEnd;
}

size_t TypedLexer::visible_from(size_t at) const {
  while (is_invisible(plain_at(at))) ++at;
  return at;
}

bool TypedLexer::is_gap(size_t at) const {
  return is_space(plain_at(at)) || is_invisible(plain_at(at));
}

bool TypedLexer::ends_word(size_t at) const {
  const char32_t code = plain_at(at);
  return code == kEnd || is_one_of(code, U"()|") || is_space(code) || opens_phrase(code);
}

// Whether an "&" is the operator. A single one inside a word, as in AT&T, is part of the word.
bool TypedLexer::is_and_sign(size_t at) const {
  if (plain_at(at) != '&') return false;
  const size_t next = visible_from(at + 1);
  return is_one_of(plain_at(next), U"&!") || ends_word(next);
}

bool TypedLexer::is_number_next() const {
  size_t at = at_;
  while (is_gap(at)) ++at;
  const size_t first = at;
  while (is_digit(narrow(plain_at(at)))) ++at;
  return at > first && is_gap(at);
}

void TypedLexer::complain(size_t at, Complaint complaint) {
  throw Error(Fault::kSyntax, "syntax error at character %zu: %s", at + 1, complaint.problem)
      .with_hint(complaint.hint);
}

void TypedLexer::warn(size_t at, Complaint complaint) {
  if (warning_.position == 0) warning_ = {complaint, at + 1};
}

bool TypedLexer::read_sign() {
  const char32_t code = plain_at(at_);
  if (!is_one_of(code, U"()&|")) return false;
  if (code == '(') add(TypedPiece::kOpen, at_, "(");
  if (code == ')') add(TypedPiece::kClose, at_, ")");
  if (code == '&') add(TypedPiece::kAnd, at_, "AND");
  if (code == '|') add(TypedPiece::kOr, at_, "OR");
  ++at_;
  if (is_one_of(code, U"&|") && plain_at(at_) == code) ++at_;
  return true;
}

// Reads a "+", "!" or dash that comes before an operand. Returns false if there is none.
bool TypedLexer::read_prefix() {
  const char32_t code = plain_at(at_);
  if (code != '+' && code != '!' && !is_dash(code)) return false;
  const size_t next = visible_from(at_ + 1);
  const char32_t after = plain_at(next);
  if (code == '!') {
    if (after == '!') return false;
    add(TypedPiece::kNot, at_, "NOT");
  } else if (after == kEnd || is_space(after) || is_one_of(after, U")&|")) {
    complain(at_, kLoneSign);
  } else if (code == '+') {
    if (u_isdigit(static_cast<UChar32>(after)) != 0) return false;
  } else {
    add(code == '-' ? TypedPiece::kMinus : TypedPiece::kNot, at_, code == '-' ? "-" : "NOT");
  }
  at_ = next;
  return true;
}

void TypedLexer::read_keyword() {
  const size_t start = at_;
  Phrase phrase{};
  phrase.is_case_sensitive = plain_at(at_) == '=';
  if (phrase.is_case_sensitive) at_ = visible_from(at_ + 1);
  phrase.has_open_start = plain_at(at_) == '*' && opens_phrase(plain_at(visible_from(at_ + 1)));
  if (phrase.has_open_start) at_ = visible_from(at_ + 1);
  if (!opens_phrase(plain_at(at_))) return read_word(start, phrase.is_case_sensitive);

  phrase.inside = read_quoted(phrase.has_doubled_quotes);
  at_ = visible_from(at_);
  phrase.has_open_end = plain_at(at_) == '*';
  if (phrase.has_open_end) ++at_;
  if (plain_at(at_) != '~' || !is_digit(narrow(plain_at(at_ + 1))))
    return add_phrase_in_parts(start, phrase);
  const size_t digits = ++at_;
  while (is_digit(narrow(plain_at(at_)))) ++at_;
  if (!ends_word(visible_from(at_)) && !is_one_of(plain_at(at_), U"&^,"))
    complain(digits - 1, kFuzzy);
  add_words_near(start, phrase, {digits, at_});
}

void TypedLexer::read_word(size_t start, bool is_case_sensitive) {
  Range word{at_, at_};
  while (!ends_word(at_) && !is_and_sign(at_)) ++at_;
  word.end = at_;
  while (!word.empty() && is_invisible_at_end(plain_at(word.end - 1))) --word.end;
  if (word.empty()) complain(start, kLoneSign);
  const TypedWord read = classify(word, !is_case_sensitive);
  if (read.kind == TypedWord::kLink) {
    if (word_.back() == 'R' && is_number_next()) complain(start, kLooseDistance);
    has_legal_connector_ |= word_[0] == '/' || (word_[0] | 0x20) == 'w';
    add(TypedPiece::kLink, start, read.is_ordered ? "PRE/" : "NEAR/");
    return write(read.distance);
  }
  if (read.kind == TypedWord::kKeyword) {
    refuse_other_dialects(word);
    // Earlier releases accepted it, so it cannot be an error.
    if (!is_case_sensitive && is_count_operator(view_of(word_))) warn(start, kCountOperator);
    add(TypedPiece::kKeyword, start, is_case_sensitive ? "=" : "");
  } else {
    add(read.kind == TypedWord::kAnd  ? TypedPiece::kAnd
        : read.kind == TypedWord::kOr ? TypedPiece::kOr
                                      : TypedPiece::kNot,
        start);
    if (!read.is_soft) return write(view_of(word_));
    // After a prefix, as in -or, it can only be the word.
    if (follows_prefix_ && !is_gap(start - 1)) {
      pieces_.resize(pieces_.size() - 1);
      return add_phrase(start, {word, false, false, false, false}, true);
    }
    pieces_.back().is_soft = true;
  }
  for (size_t at = word.begin; at < word.end; ++at) write(chars_[at], plain_at(at));
}

// Returns what the word means, and leaves it in word_ with its full-width characters made ASCII.
TypedWord TypedLexer::classify(Range word, bool may_be_operator) {
  word_.clear();
  for (size_t at = word.begin; at < word.end; ++at) {
    const char32_t code = narrow(plain_at(at));
    if (code < 0x80) {
      word_.push_back(static_cast<uint8_t>(code));
    } else {
      append(word_, typed_.substr(chars_[at].offset, chars_[at].size));
    }
  }
  const std::string_view text = view_of(word_);
  const TypedWord read = may_be_operator ? read_typed_word(text) : read_typed_keyword(text);
  if (read.kind == TypedWord::kMistake) {
    size_t at = word.begin;
    for (size_t offset = 0; offset < read.offset; ++at)
      offset += narrow(plain_at(at)) < 0x80 ? 1 : chars_[at].size;
    complain(at, read.complaint);
  }
  const size_t wildcards = text.size() - core_of(text).size();
  require_short({word.begin, word.end - wildcards});
  return read;
}

// Refuses other tools' syntax that looks like a keyword until the rest of the rule is seen.
void TypedLexer::refuse_other_dialects(Range word) {
  if (first_single_quote_ == 0 && is_single_quote(plain_at(word.begin)))
    first_single_quote_ = word.begin + 1;
  if (first_single_quote_ != 0 && first_single_quote_ < word.end &&
      is_single_quote(plain_at(word.end - 1))) {
    complain(first_single_quote_ - 1, kSingleQuotes);
  }
  if (view_of(word_) == "AROUND" && plain_at(at_) == '(') complain(word.begin, kForeignOperator);
  if (first_legal_sign_ == 0 && (word_.back() == '!' || view_of(word_) == "%"))
    first_legal_sign_ = word.end;
}

void TypedLexer::require_short(Range keyword) {
  if (keyword.end - keyword.begin <= kMaxTypedKeyword) return;
  throw Error(Fault::kTooLarge,
              "the keyword at character %zu is %zu characters long, over the limit of %zu",
              keyword.begin + 1, keyword.end - keyword.begin, kMaxTypedKeyword);
}

void TypedLexer::add(TypedPiece::Kind kind, size_t at, std::string_view text) {
  pieces_.push_back(
      {kind, false, static_cast<uint32_t>(at + 1), static_cast<uint32_t>(texts_.size()), 0});
  write(text);
}

// Appends text to the latest piece.
void TypedLexer::write(std::string_view text) {
  append(texts_, text);
  pieces_.back().size += text.size();
  // Each word of "a b c"~3 repeats the number, so the text could grow with the square of the rule.
  require_typed_size(texts_.size());
}

// Appends the character as it was typed, or `as` in its place if that is ASCII.
void TypedLexer::write(const Char& character, char32_t as) {
  const auto ascii = static_cast<char>(as);
  write(as < 0x80 ? std::string_view(&ascii, 1) : typed_.substr(character.offset, character.size));
}

void require_typed_size(size_t size) {
  constexpr size_t kMaxTypedBytes = size_t{64} << 10;
  if (size <= kMaxTypedBytes) return;
  throw Error(Fault::kTooLarge, "rule is over the limit of %zu bytes", kMaxTypedBytes)
      .with_hint("Split it into several rules.");
}

}  // namespace ac
