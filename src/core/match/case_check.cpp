#include "core/match/case_check.h"

#include "core/compile/spelling.h"
#include "core/text/utf8.h"

namespace ac {
namespace {

constexpr size_t kPieceSize = size_t{4} << 10;

bool is_letter(char byte) { return static_cast<uint8_t>((byte | 0x20) - 'a') < 26; }

// Of ASCII texts that are equal but for case and white space.
bool have_same_letters(std::string_view left, std::string_view right) {
  size_t next = 0;
  for (const char byte : left) {
    if (!is_letter(byte)) continue;
    while (next < right.size() && !is_letter(right[next])) ++next;
    if (next == right.size() || right[next++] != byte) return false;
  }
  return true;
}

}  // namespace

bool CaseCheck::passes(const Automaton& automaton, const Document& document, Match match) {
  const Options& options = automaton.options();
  const std::string_view keyword =
      spelling_of(host_, automaton.keywords(), match.keyword, options).literal(literal_);
  const size_t size = match.end - match.begin;
  if (options.char_map.empty() && size <= kPieceSize && utf8::is_ascii(keyword)) {
    host_.pace(size);
    const std::string_view matched = document.read(match.begin).substr(0, size);
    if (matched.size() == size && utf8::is_ascii(matched))
      return have_same_letters(matched, keyword);
  }
  return folds_alike(automaton, document, match, keyword);
}

bool CaseCheck::folds_alike(const Automaton& automaton, const Document& document, Match match,
                            std::string_view keyword) {
  Options options = automaton.options();
  options.ignore_case = false;
  folded_keyword_.clear();
  KeywordFolder(host_, options).append(keyword, folded_keyword_);

  folder_.start(options, automaton.word_rules(), document.charset(), folded_keyword_.size());
  for (size_t offset = match.begin; offset < match.end;) {
    const std::string_view piece =
        document.read(offset).substr(0, std::min(kPieceSize, match.end - offset));
    host_.pace(piece.size());
    offset += piece.size();
    folder_.feed(piece, offset == match.end);
    // Its last character may yet be taken back.
    if (folder_.text().size() > folded_keyword_.size() + utf8::kMaxBytes) return false;
  }
  return folder_.text() == view_of(folded_keyword_);
}

}  // namespace ac
