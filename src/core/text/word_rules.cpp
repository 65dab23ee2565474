#include "core/text/word_rules.h"

#include "core/text/utf8.h"

namespace ac {
namespace {

bool cuts_word(WordClass before, WordClass after) {
  if (before == WordClass::kOther || after == WordClass::kOther) return false;
  if (after == WordClass::kMark || after == WordClass::kSpacelessMark) return true;
  return after == WordClass::kWord && (before == WordClass::kWord || before == WordClass::kMark);
}

}  // namespace

WordRules::WordRules(Host& host, const Options& options) : extra_word_chars_(host) {
  if (!options.whole_words) return;
  table_ = &CharTable::of(host, options);
  for (char32_t code = 0; code < ascii_classes_.size(); ++code) {
    ascii_classes_[code] = table_->info(code).word_class;
  }
  const std::string_view chars = options.word_chars;
  for (size_t offset = 0; offset < chars.size();) {
    const utf8::Char next = utf8::decode(bytes_of(chars) + offset, chars.size() - offset);
    offset += next.size;
    if (next.code < ascii_classes_.size()) ascii_classes_[next.code] = WordClass::kWord;
    if (next.size > 1) extra_word_chars_.push_back(next.code);
  }
  std::sort(extra_word_chars_.begin(), extra_word_chars_.end());
}

WordClass WordRules::class_of_non_ascii(char32_t code) const {
  const WordClass word_class = table_->info(code).word_class;
  if (word_class == WordClass::kOther &&
      std::binary_search(extra_word_chars_.begin(), extra_word_chars_.end(), code)) {
    return is_spaceless(code) ? WordClass::kSpaceless : WordClass::kWord;
  }
  return word_class;
}

WordClass WordRules::class_at(std::string_view guide, size_t offset) const {
  const uint8_t byte = guide[offset];
  if (byte >= kUnitStart) return static_cast<WordClass>((byte - kUnitStart) % kWordClassCount);
  return class_of(utf8::decode(bytes_of(guide) + offset, guide.size() - offset).code);
}

bool WordRules::is_non_ascii_boundary(std::string_view guide, size_t offset) const {
  const uint8_t after = guide[offset];
  if (after >= kUnitInside || utf8::is_continuation(after)) return false;
  return table_ == nullptr ||
         !cuts_word(class_at(guide, utf8::previous_start(bytes_of(guide), offset)),
                    class_at(guide, offset));
}

}  // namespace ac
