#pragma once

#include "core/automaton/automaton.h"
#include "core/document/doubts.h"

namespace ac {

// Walks the trie along text that is not folded, folding a character at a time as it goes. It leaves
// to the folder whatever depends on context, and answers that a keyword may be there.
class TrialWalk {
 public:
  // What a character means to a blind screen.
  enum class Kind : uint8_t {
    kUnknown,  // its fold depends on its neighbours
    kSeen,     // the screen takes it for its fold
    kForeign,  // no keyword has its fold
    kChanged,
    kSpace,
    kInvisible,  // it extends a unit, and adds nothing to its fold
  };

  explicit TrialWalk(Host& host) : host_(host), cache_(host), unit_(host), scratch_(host) {}

  // The automaton's ASCII must be plain. Both must last until the next start().
  void start(const Automaton& automaton, std::string_view text, bool is_utf8) {
    automaton_ = &automaton;
    bytes_ = bytes_of(text);
    size_ = text.size();
    is_utf8_ = is_utf8;
    steps_ = 0;
  }

  // Of the character beyond ASCII that starts at `offset`.
  Kind kind_at(size_t offset) { return character_at(offset).kind; }
  // A quick test, which may say yes wrongly, that a match may start between two characters.
  bool may_start(size_t offset) const {
    const uint8_t* const here = bytes_ + offset;
    const bool tests_words = automaton_->reading().starts_only_at_words;
    if (here[0] < 0x80)
      return !(tests_words && offset >= 1 && is_ascii_letter(here[0]) && is_ascii_letter(here[-1]));
    if (!is_utf8_) return true;
    return !utf8::is_continuation(here[0]) && !(tests_words && offset >= 2 && offset + 1 < size_ &&
                                                is_plain_cyrillic(folds(), here[0], here[1]) &&
                                                is_plain_cyrillic(folds(), here[-2], here[-1]));
  }
  // Of an offset that passes that. False only if no match starts there.
  bool may_match(size_t start);
  // The work done since start().
  size_t steps() const { return steps_; }

 private:
  // A walk that reads more of the text gives up.
  static constexpr size_t kLongest = 160;

  struct Character {
    std::array<uint8_t, 9> fold;
    uint8_t size;
    Kind kind;
    bool extends_unit;
  };
  static constexpr Character kUnknownCharacter{{}, 0, Kind::kUnknown, true};

  const BlockFolds& folds() const { return automaton_->word_rules().block_folds(); }
  const Character& character_at(size_t offset) {
    const size_t size = SimpleCharCache::size_from_lead(bytes_[offset]);
    if (!is_utf8_ || offset + size > size_) return kUnknownCharacter;
    const uint32_t name = SimpleCharCache::name(bytes_ + offset, size);
    const Character* const known = cache_.find(automaton_->serial(), name);
    return known != nullptr ? *known : learn(offset, size, name);
  }
  const Character& learn(size_t offset, size_t size, uint32_t name);
  Character describe(std::string_view written, char32_t code);
  bool fold_next();
  bool fold_beyond_ascii();
  bool is_settled();
  bool ends_inside_word(size_t length) const;

  Host& host_;
  const Automaton* automaton_ = nullptr;
  const uint8_t* bytes_ = nullptr;
  size_t size_ = 0;
  bool is_utf8_ = false;
  size_t steps_ = 0;

  // Of the walk under way.
  size_t in_ = 0;
  size_t out_ = 0;
  size_t limit_ = 0;  // for in_
  bool is_after_space_ = false;
  bool has_changes_ = false;  // whether the letters among folded_ may have been written as others
  std::array<uint8_t, kLongest + sizeof(Character::fold)> folded_;

  CharCache<Character> cache_;
  Unit unit_;
  Bytes scratch_;
};

}  // namespace ac
