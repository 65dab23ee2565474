#include "core/spelling/written_case.h"

#include "core/compile/wildcards.h"
#include "core/text/char_at.h"

namespace ac {
namespace {

constexpr size_t kPieceSize = 256;

// Calls visit(letter) for the letters that a character folds to.
template <class Visit>
void for_each_letter(CharTable& table, char32_t code, Visit&& visit) {
  const auto visit_if_letter = [&](char32_t part) {
    if (part > '9' && table.info(part).word_class == WordClass::kWord) visit(part);
  };
  const CharInfo info = table.info(code);
  if (info.fold_size == CharInfo::kUnchanged) return visit_if_letter(code);
  for (size_t i = 0; i < info.fold_size; ++i) visit_if_letter(table.fold(info)[i].code);
}

}  // namespace

bool WrittenCase::passes(const Automaton& automaton, KeywordId id, bool is_stem,
                         const Document& document, size_t begin, size_t end) {
  Options options = automaton.options();
  const std::string_view keyword =
      spelling_of(host_, automaton.searched(), id, options).literal(literal_);
  options.ignore_case = false;
  CharTable& table = CharTable::of(host_, options);
  letters_.clear();
  for_each_char(host_, keyword, [&](char32_t code) {
    for_each_letter(table, code, [&](char32_t letter) { letters_.push_back(letter); });
  });
  if (is_stem && !letters_.empty()) letters_.resize(letters_.size() - 1);

  next_ = previous_ = 0;
  unread_.clear();
  bool passes = true;
  while (passes && begin < end) {
    const std::string_view piece =
        document.read(begin).substr(0, std::min(kPieceSize, end - begin));
    append(unread_, piece);
    begin += piece.size();
    // A piece may end inside a character.
    const size_t kept = begin < end ? utf8::kMaxBytes - 1 : 0;
    size_t offset = 0;
    while (offset + kept < unread_.size()) {
      const Charset::Char next = char_at(document.charset(), view_of(unread_), offset);
      for_each_letter(table, next.code, [&](char32_t letter) { passes = passes && take(letter); });
      offset += next.size;
    }
    host_.pace(8 * offset);
    unread_.drop_front(offset);
  }
  return passes;
}

bool WrittenCase::take(char32_t letter) {
  const auto is_alike = [&](char32_t other) { return fold_case(other) == fold_case(letter); };
  const bool is_repeated = std::exchange(previous_, letter) == letter;
  if (is_repeated && (next_ == letters_.size() || !is_alike(letters_[next_]))) return true;
  const char32_t* const found = std::find(letters_.begin() + next_, letters_.end(), letter);
  if (found != letters_.end()) {
    next_ = found - letters_.begin() + 1;
    return true;
  }
  host_.pace(letters_.size());
  return std::none_of(letters_.begin(), letters_.end(), is_alike);
}

}  // namespace ac
