// Cuts a rule as people type it into pieces, each with its text in the syntax of rules.
#pragma once

#include "core/base/buffer.h"
#include "core/rules/typed/typed_words.h"

namespace ac {

struct TypedPiece {
  enum Kind : uint8_t { kKeyword, kAnd, kOr, kNot, kMinus, kLink, kOpen, kClose };

  Kind kind;
  // True for an operator such as `or`, which is a keyword where no operator can stand. Its text is
  // the word as it was typed.
  bool is_soft;
  uint32_t position;  // in characters, from 1
  uint32_t first;     // of its text
  uint32_t size;
};

// Throws Error if a typed rule, or its translation, has too many bytes.
void require_typed_size(size_t size);

class TypedLexer {
 public:
  // How to read a star inside a phrase, as in "supreme* court".
  enum class InnerStars : uint8_t { kWildcards, kLiteral };

  explicit TypedLexer(Host& host, InnerStars inner_stars = InnerStars::kWildcards)
      : host_(host),
        inner_stars_(inner_stars),
        chars_(host),
        pieces_(host),
        texts_(host),
        word_(host) {}

  // Throws Error for a mistake. The pieces last until the next call.
  std::span<const TypedPiece> read(std::string_view typed);
  std::string_view text_of(const TypedPiece& piece) const {
    return view_of(texts_).substr(piece.first, piece.size);
  }
  const TypedWarning& warning() const { return warning_; }
  // Whether a phrase has been cut at a wildcard.
  bool has_cut_phrase() const { return has_cut_phrase_; }
  uint32_t end_position() const { return static_cast<uint32_t>(chars_.size() + 1); }
  // Whether the rule is one keyword with nothing before it.
  bool is_one_keyword() const {
    return pieces_.size() == 1 && pieces_[0].kind == TypedPiece::kKeyword &&
           pieces_[0].position == 1 && texts_[0] != '"';
  }

 private:
  struct Char {
    char32_t code;
    char32_t plain;  // the same, but ASCII for a full-width sign
    uint32_t offset;
    uint32_t size;
  };
  // Characters [begin, end).
  struct Range {
    bool empty() const { return begin == end; }

    size_t begin;
    size_t end;
  };
  struct Phrase {
    Range inside;
    bool has_doubled_quotes;
    bool is_case_sensitive;
    bool has_open_start;
    bool has_open_end;
  };

  char32_t plain_at(size_t at) const;
  size_t visible_from(size_t at) const;
  bool is_gap(size_t at) const;
  bool ends_word(size_t at) const;
  bool is_and_sign(size_t at) const;
  bool is_number_next() const;
  [[noreturn]] static void complain(size_t at, Complaint complaint);
  void warn(size_t at, Complaint complaint);

  bool read_sign();
  bool read_prefix();
  void read_keyword();
  void read_word(size_t start, bool is_case_sensitive);
  TypedWord classify(Range word, bool may_be_operator);
  void refuse_other_dialects(Range word);
  Range read_quoted(bool& has_doubled_quotes);
  bool is_wildcard(size_t star, size_t neighbour) const;
  bool has_wildcards(Range word) const;
  void add_phrase_in_parts(size_t start, const Phrase& phrase);
  void move_stars_out(Phrase& phrase) const;
  void add_phrase(size_t start, Phrase phrase, bool needs_quotes);
  void add_words_near(size_t start, const Phrase& phrase, Range distance);
  static void require_short(Range keyword);

  void add(TypedPiece::Kind kind, size_t at, std::string_view text = {});
  void write(std::string_view text);
  void write(const Char& character, char32_t as);

  Host& host_;
  InnerStars inner_stars_;
  std::string_view typed_;
  Buffer<Char> chars_;
  size_t at_ = 0;
  bool follows_prefix_ = false;
  bool has_legal_connector_ = false;  // /3 or w/3
  // The position, or 0, of the first single quote that starts a word, and of the first "%" or
  // word-final "!". Legal databases give those two a meaning.
  size_t first_single_quote_ = 0;
  size_t first_legal_sign_ = 0;
  bool has_cut_phrase_ = false;
  TypedWarning warning_;
  Buffer<TypedPiece> pieces_;
  Bytes texts_;
  Bytes word_;
};

}  // namespace ac
