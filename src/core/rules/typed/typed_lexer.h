// Cuts a rule as people type it into pieces, each with its text in the syntax of rules.
#pragma once

#include "core/base/buffer.h"
#include "core/rules/typed/typed_words.h"

namespace ac {

struct TypedPiece {
  enum Kind : uint8_t { kKeyword, kAnd, kOr, kNot, kMinus, kLink, kOpen, kClose };

  Kind kind;
  // An operator whose text is the word as typed, to serve as a keyword where none can stand.
  bool is_soft;
  uint32_t position;  // in characters, from 1
  uint32_t first;     // of its text
  uint32_t size;
};

// Of a typed rule, and of what it is read as. Throws Error.
void require_typed_size(size_t size);

class TypedLexer {
 public:
  explicit TypedLexer(Host& host)
      : host_(host), chars_(host), pieces_(host), texts_(host), word_(host) {}

  // Throws Error for a mistake. The pieces last until the next call.
  std::span<const TypedPiece> read(std::string_view typed);
  std::string_view text_of(const TypedPiece& piece) const {
    return view_of(texts_).substr(piece.first, piece.size);
  }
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

  bool read_sign();
  bool read_prefix();
  void read_keyword();
  void read_word(size_t start, bool is_case_sensitive);
  TypedWord classify(Range word, bool may_be_operator);
  void refuse_other_dialects(Range word);
  Range read_quoted(bool& has_doubled_quotes);
  void move_stars_out(Phrase& phrase) const;
  void add_phrase(size_t start, Phrase phrase, bool needs_quotes);
  void add_words_near(size_t start, const Phrase& phrase, Range distance);
  static void require_short(Range keyword);

  void add(TypedPiece::Kind kind, size_t at, std::string_view text = {});
  void write(std::string_view text);
  void write(const Char& character, char32_t as);

  Host& host_;
  std::string_view typed_;
  Buffer<Char> chars_;
  size_t at_ = 0;
  bool follows_prefix_ = false;
  bool has_legal_connector_ = false;  // /3 or w/3
  // Positions, or 0: of a single quote that starts a word, and of a "!" that ends one or a "%".
  size_t first_single_quote_ = 0;
  size_t first_legal_sign_ = 0;
  Buffer<TypedPiece> pieces_;
  Bytes texts_;
  Bytes word_;
};

}  // namespace ac
