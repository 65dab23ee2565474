#include "core/rules/vocabulary.h"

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

TermId Vocabulary::add(const Term& term) {
  const KeyHead head{static_cast<uint32_t>(term.literal.size()), term.flags,
                     term.spelling != term.literal};
  key_.resize(sizeof head);
  store(key_.data(), head);
  append(key_, term.literal);
  if (head.has_spelling != 0) append(key_, term.spelling);
  const uint32_t index = keys_.intern(view_of(key_));
  if (index == mentions_.size()) mentions_.push_back({0, weight_of(term)});
  ++mentions_[index].count;
  return index + 1;
}

Term Vocabulary::operator[](TermId id) const {
  const std::string_view key = keys_[id - 1];
  const auto head = load<KeyHead>(key.data());
  const std::string_view literal = key.substr(sizeof head, head.literal_size);
  return {literal, head.has_spelling != 0 ? key.substr(sizeof head + literal.size()) : literal,
          static_cast<EntryFlags>(head.flags)};
}

}  // namespace ac
