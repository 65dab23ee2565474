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
      spelling_of(host_, automaton.searched(), match.keyword, options).literal(literal_);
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
  if (serial_ != automaton.serial()) {
    Options options = automaton.options();
    options.ignore_case = false;
    serial_ = 0;
    keyword_folder_.emplace(host_, options);
    rules_.emplace(host_, options);
    serial_ = automaton.serial();
  }
  folded_keyword_.clear();
  keyword_folder_->append(keyword, folded_keyword_);
  if (folded_keyword_.empty()) return false;

  folder_.start(*rules_, document.charset(), folded_keyword_.size());
  for (size_t offset = match.begin; offset < match.end;) {
    const std::string_view piece =
        document.read(offset).substr(0, std::min(kPieceSize, match.end - offset));
    host_.pace(piece.size());
    offset += folder_.feed(piece, kPieceSize, offset + piece.size() == match.end);
    if (folder_.text().size() > folded_keyword_.size()) return false;
  }
  return folder_.text() == view_of(folded_keyword_);
}

}  // namespace ac
