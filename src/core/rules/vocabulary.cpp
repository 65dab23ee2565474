#include "core/rules/vocabulary.h"

#include "core/base/error.h"

namespace ac {
namespace {

// A key is this, the literal, then the spelling unless that is the same.
struct KeyHead {
  uint32_t literal_size;
  uint16_t flags;
  uint16_t has_spelling;
};
static_assert(std::has_unique_object_representations_v<KeyHead>);

// Words that many rules name are common ones, or at least costly to watch. Among those named as
// often, short words and parts of words are the more common, and phrases the rarer.
uint32_t weight_of(const Term& term) {
  const auto length = static_cast<uint32_t>(std::min<size_t>(term.literal.size(), 32));
  if (length == 0) return 0;
  uint32_t weight = 64 + 1536 / (length * length);
  if ((term.flags & kOpenStart) != 0) weight *= 2;
  if ((term.flags & kOpenEnd) != 0) weight *= 2;
  if ((term.flags & kCaseSensitive) != 0) weight /= 2;
  if (term.literal.find(' ') != std::string_view::npos) weight /= 4;
  return weight;
}

}  // namespace

Vocabulary::Vocabulary(Host& host, const Options& options)
    : host_(host),
      options_(options),
      folder_(host, options),
      spellings_(host),
      folds_(host),
      terms_(host),
      key_(host),
      entries_(host) {}

TermId Vocabulary::add(const Term& term) {
  const KeyHead head{static_cast<uint32_t>(term.literal.size()), term.flags,
                     term.spelling != term.literal};
  key_.resize(sizeof head);
  store(key_.data(), head);
  append(key_, term.literal);
  if (head.has_spelling != 0) append(key_, term.spelling);
  const TermId spelling = spellings_.intern(view_of(key_)) + 1;
  if (spelling > entries_.size())
    entries_.push_back({find_term(term, spelling), 0, weight_of(term)});
  ++entries_[term_of(spelling) - 1].mentions;
  return spelling;
}

// The key is the fold; then the fold that keeps case, where that matters; then a KeyHead.
TermId Vocabulary::find_term(const Term& term, TermId spelling) {
  key_.clear();
  folder_.append(term.literal, key_);
  if (key_.size() > kMaxFoldedKeywordBytes) {
    throw Error(Fault::kTooLarge, "a keyword folds to %zu bytes, over the limit of %zu",
                key_.size(), kMaxFoldedKeywordBytes);
  }
  KeyHead head{static_cast<uint32_t>(key_.size()), term.flags, 0};
  if (!options_.ignore_case && options_.typos == 0) head.flags &= ~kCaseSensitive;
  if ((head.flags & kCaseSensitive) != 0) {
    Options options = options_;
    options.ignore_case = false;
    if (!case_keeping_folder_) case_keeping_folder_.emplace(host_, options);
    case_keeping_folder_->append(term.literal, key_);
  }
  key_.append(reinterpret_cast<const uint8_t*>(&head), sizeof head);
  const uint32_t index = folds_.intern(view_of(key_));
  if (index == terms_.size()) terms_.push_back(spelling);
  return terms_[index];
}

Term Vocabulary::operator[](TermId spelling) const {
  const std::string_view key = spellings_[spelling - 1];
  const auto head = load<KeyHead>(key.data());
  const std::string_view literal = key.substr(sizeof head, head.literal_size);
  return {literal, head.has_spelling != 0 ? key.substr(sizeof head + literal.size()) : literal,
          static_cast<EntryFlags>(head.flags)};
}

}  // namespace ac
