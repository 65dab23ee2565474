#include "core/match/case_check.h"

#include "core/compile/wildcards.h"
#include "core/spelling/typo_limits.h"
#include "core/text/utf8.h"

namespace ac {
namespace {

// An ASCII keyword and match of up to this size are compared without folding.
constexpr size_t kShort = 64;

bool is_letter(char byte) { return static_cast<uint8_t>((byte | 0x20) - 'a') < 26; }

// Tells whether two ASCII texts have their letters in the same case. They may differ only in case
// and white space.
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
  const KeywordList& list = automaton.searched();
  const size_t size = match.end - match.begin;
  if (options.char_map.empty() && size <= kShort &&
      list.keyword(match.entry).value_or("").size() <= kShort) {
    const std::string_view keyword =
        spelling_of(host_, list, match.entry, options).literal(literal_);
    const std::string_view matched = document.read(match.begin).substr(0, size);
    if (matched.size() == size && utf8::is_ascii(keyword) && utf8::is_ascii(matched))
      return have_same_letters(matched, keyword);
  }
  Keyword& keyword = keyword_of(automaton, match.entry);
  const FoldedStretch::Part part =
      stretch_.fold(*folding_, document, match.begin, match.end, keyword.size);
  return keyword.size > 0 && part.text.size() == keyword.size && is_at(keyword, part);
}

bool CaseCheck::passes_apart_from_breaks(const Automaton& automaton, const Document& document,
                                         Match match, bool is_stem) {
  const Keyword& keyword = keyword_of(automaton, match.entry);
  std::string_view wanted = view_of(folds_).substr(keyword.first, keyword.size);
  if (is_stem && !wanted.empty()) wanted.remove_suffix(1);
  // Keeping its case changes a character's size by less than this factor.
  constexpr size_t kLimit = utf8::kMaxBytes * kLongestApproximate;
  std::string_view written =
      stretch_.fold(*folding_, document, match.begin, match.end, kLimit).text;
  host_.pace(wanted.size() + written.size());
  constexpr char32_t kEnd = ~char32_t{0};
  const auto take_solid = [&](std::string_view& text) {
    while (!text.empty()) {
      const CharKinds::Char next = automaton.approximate_trie().kinds().read(text, 0);
      text.remove_prefix(next.size);
      if (!is_break(next.kind)) return next.code;
    }
    return kEnd;
  };
  for (char32_t code = 0; code != kEnd;) {
    code = take_solid(wanted);
    if (code != take_solid(written)) return false;
  }
  return true;
}

CaseCheck::Keyword& CaseCheck::keyword_of(const Automaton& automaton, KeywordId id) {
  // serial_ stays 0 until this returns, so that the cache is rebuilt after an exception.
  if (std::exchange(serial_, 0) != automaton.serial()) {
    Options options = automaton.options();
    options.ignore_case = false;
    keyword_folder_.emplace(host_, options);
    folding_.emplace(host_, options);
    keywords_.clear();
    folds_.clear();
    stretch_.forget();
  }
  const auto [keyword, is_new] = keywords_.find_or_add(id);
  if (is_new) {
    keyword.first = folds_.size();
    keyword_folder_->append(
        spelling_of(host_, automaton.searched(), id, automaton.options()).literal(literal_),
        folds_);
    keyword.size = folds_.size() - keyword.first;
    find_repeats(keyword);
  }
  serial_ = automaton.serial();
  return keyword;
}

// The Z algorithm.
void CaseCheck::find_repeats(const Keyword& keyword) {
  repeats_.resize(folds_.size());
  if (keyword.size == 0) return;
  const uint8_t* const text = &folds_[keyword.first];
  uint32_t* const repeats = &repeats_[keyword.first];
  repeats[0] = static_cast<uint32_t>(keyword.size);
  size_t furthest_begin = 0;
  size_t furthest_end = 0;
  for (size_t at = 1; at < keyword.size; ++at) {
    host_.pace(2);
    size_t end = at < furthest_end ? std::min(furthest_end, at + repeats[at - furthest_begin]) : at;
    while (end < keyword.size && text[end] == text[end - at]) ++end;
    repeats[at] = static_cast<uint32_t>(end - at);
    if (end <= furthest_end) continue;
    furthest_begin = at;
    furthest_end = end;
  }
}

// If this text overlaps the text last compared with the keyword, the Z array decides the overlap
// without reading it again.
bool CaseCheck::is_at(Keyword& keyword, FoldedStretch::Part part) {
  size_t agreed = 0;
  if (part.place >= keyword.place && part.place < keyword.place + keyword.agreed) {
    const size_t shift = part.place - keyword.place;
    agreed = keyword.agreed - shift;
    if (repeats_[keyword.first + shift] < agreed) return false;
  }
  const std::string_view fold = view_of(folds_).substr(keyword.first, keyword.size);
  for (; agreed < fold.size(); agreed = std::min(fold.size(), agreed + kShort)) {
    host_.pace(2);
    if (part.text.substr(agreed, kShort) == fold.substr(agreed, kShort)) continue;
    while (part.text[agreed] == fold[agreed]) ++agreed;
    break;
  }
  keyword.place = part.place;
  keyword.agreed = agreed;
  return agreed == fold.size();
}

}  // namespace ac
