#include "core/rules/typed/typed_rule.h"

#include "core/rules/parser.h"
#include "core/rules/typed/typed_lexer.h"

namespace ac {
namespace {

using Kind = TypedPiece::Kind;

constexpr size_t kLongestLookedAt = 1000;

// Writes pieces as a rule, and remembers where each byte was typed.
class RuleWriter {
 public:
  RuleWriter(Host& host, const TypedLexer& lexer, std::span<const TypedPiece> pieces, Bytes& rule)
      : lexer_(lexer), pieces_(pieces), rule_(rule), positions_(host) {}

  std::span<const uint32_t> write_all() {
    rule_.clear();
    for (size_t index = 0; index < pieces_.size(); ++index) {
      if (!is_but_before_not(index)) write_piece(index);
    }
    positions_.push_back(lexer_.end_position());
    return {positions_.data(), positions_.size()};
  }

 private:
  bool follows_operand() const {
    return last_ == TypedPiece::kKeyword || last_ == TypedPiece::kClose;
  }

  bool starts_operand(size_t index) const {
    if (index >= pieces_.size()) return false;
    const Kind kind = pieces_[index].kind;
    return pieces_[index].is_soft || kind == TypedPiece::kKeyword || kind == TypedPiece::kOpen ||
           kind == TypedPiece::kNot || kind == TypedPiece::kMinus;
  }

  bool can_be_operator(size_t index) const {
    if (pieces_[index].kind != TypedPiece::kNot)
      return follows_operand() && starts_operand(index + 1);
    if (index + 1 < pieces_.size() && pieces_[index + 1].kind == TypedPiece::kLink)
      return follows_operand();
    return last_ != TypedPiece::kLink && starts_operand(index + 1);
  }

  bool is_but(size_t index) const {
    const std::string_view text = index < pieces_.size() ? lexer_.text_of(pieces_[index]) : "";
    return text == "but" || text == "But" || text == "BUT";
  }

  // Whether the piece is the "but" of `cats but not dogs`, which is left out.
  bool is_but_before_not(size_t index) const {
    return follows_operand() && is_but(index) && starts_operand(index + 2) &&
           pieces_[index + 1].kind == TypedPiece::kNot;
  }

  void write_piece(size_t index) {
    const TypedPiece& piece = pieces_[index];
    const bool is_quoted =
        piece.is_soft ? !can_be_operator(index) : is_but(index) && is_but(index + 1);
    const Kind kind = is_quoted ? TypedPiece::kKeyword : piece.kind;
    std::string_view text = lexer_.text_of(piece);
    if (kind == TypedPiece::kAnd) text = "AND";
    if (kind == TypedPiece::kOr) text = "OR";
    if (kind == TypedPiece::kNot) text = "NOT";

    if (last_ != TypedPiece::kOpen && last_ != TypedPiece::kMinus && kind != TypedPiece::kClose)
      append(rule_, " ");
    if (is_quoted) append(rule_, "\"");
    append(rule_, text);
    if (is_quoted) append(rule_, "\"");
    positions_.resize(rule_.size(), piece.position);
    last_ = kind;
  }

  const TypedLexer& lexer_;
  std::span<const TypedPiece> pieces_;
  Bytes& rule_;
  Buffer<uint32_t> positions_;
  Kind last_ = TypedPiece::kOpen;
};

TypedWarning translate(Host& host, TypedLexer& lexer, std::string_view typed, Bytes& rule) {
  RuleWriter writer(host, lexer, lexer.read(typed), rule);
  const std::span<const uint32_t> positions = writer.write_all();
  require_typed_size(rule.size());
  try {
    RuleParser(host).parse_strictly(view_of(rule), kChainFormat, positions);
  } catch (const Error& error) {
    if (error.fault() != Fault::kSyntax) throw;
    throw error.with_hint(
        "Rules look like apple AND (iphone OR \"ipad pro\") NOT pie, or bank NEAR/3 (fraud OR "
        "scam) NEAR/5 police. To find an operator as text, put it in double quotes.");
  }
  return lexer.warning();
}

}  // namespace

TypedWarning translate_typed_rule(Host& host, std::string_view typed, Bytes& rule) {
  require_typed_size(typed.size());
  TypedLexer lexer(host);
  try {
    return translate(host, lexer, typed, rule);
  } catch (const Error& error) {
    if (error.fault() == Fault::kOverMemoryBudget || !lexer.has_cut_phrase()) throw;
  }
  // A phrase can stand where its parts cannot, as in ("big* cat" OR dog) NEAR/3 food. Earlier
  // releases accepted that with a literal star, and a generated column that holds it must restore.
  TypedLexer literal(host, TypedLexer::InnerStars::kLiteral);
  return translate(host, literal, typed, rule);
}

bool looks_like_operator(Host& host, std::string_view keyword) {
  const std::string_view core = core_of(keyword);
  const auto is_plain = [](char byte) {
    return (byte >= '0' && byte <= '9') || static_cast<uint8_t>((byte | 0x20) - 'a') < 26;
  };
  if (std::all_of(core.begin(), core.end(), is_plain))
    return !core.empty() && read_typed_word(keyword).kind != TypedWord::kKeyword;
  try {
    TypedLexer lexer(host);
    lexer.read(keyword.substr(0, kLongestLookedAt));
    return !lexer.is_one_keyword();
  } catch (const Error& error) {
    if (error.fault() == Fault::kOverMemoryBudget) throw;
    return error.fault() == Fault::kSyntax;
  }
}

}  // namespace ac
