#include "core/index/keys.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/base/sort.h"
#include "core/index/characters.h"
#include "core/text/utf8.h"

namespace ac::index {

using enum CharClass;

// Turns a document's characters into keys, as they come.
class Keys::Reader {
 public:
  explicit Reader(Keys& keys) : keys_(keys), letters_(keys.host_) {}

  bool has_failed() const { return has_failed_; }

  void read(char32_t code) {
    const Character& character = character_of(code);
    has_failed_ |= is_unreadable(std::exchange(last_written_, character.type), character.type);
    note_boundary(character.type);
    if (character.type == kSkinTone) add_characters({code});
    if (character.type != kHangulTail) is_new_letter_ = true;
    for (const Folded folded : character.fold()) read_folded(folded);
    if (character.type == kSoftHyphen) {
      has_soft_hyphen_ = true;
      letters_in_a_row_ = 0;
    } else if (character.dropped > 0) {
      note_dropped();
    }
  }

  void finish() { read_folded({' ', kKeyless}); }

 private:
  // A word of n parts has n * (n + 1) / 2 keys.
  static constexpr size_t kMostPartsInWord = 6;
  static constexpr size_t kMostPartsInCompound = 40;

  // What has come since the last letter or digit. ignore_punctuation joins two letters over a
  // hyphen and any white space after it, an apostrophe, or a full stop after a single letter.
  enum class Gap : uint8_t {
    kNone,
    kHyphen,
    kTight,    // an apostrophe or a full stop
    kBridged,  // one of those and then a dropped letter, as in "a-ι-b" before its second hyphen
    kBreak,
  };

  // The matcher finds word boundaries before it folds. It allows none between two letters or
  // digits, unless just one is Hangul, and it looks through marks and format characters.
  void note_boundary(CharClass written) {
    if (written == kMark || written == kFormat || written == kSoftHyphen) return;
    if (written == kKeycap) cut_before_keycap();
    CharClass script = kUnknown;
    if (written == kLetter || written == kDigit || written == kSilentLetter) script = kLetter;
    if (is_hangul(written)) script = kHangul;
    is_at_boundary_ |= script == kUnknown || script != written_script_;
    written_script_ = script;
  }

  // The digit of a keycap emoji is not part of the word before it.
  void cut_before_keycap() {
    if (gap_ != Gap::kNone) return;
    has_failed_ |= is_part_full();
    const size_t last = letters_.size() - 1;
    if (letters_[last] >= '0' && letters_[last] <= '9' && last > starts_[part_count_ - 1])
      start_part(last);
  }

  // The matcher may take a character that we drop, such as ι or a mark, for a letter. It then joins
  // "1ι-a" and "a-ι-b", although here a digit comes before one hyphen, and two are side by side.
  void note_dropped() {
    ends_in_digit_ = false;
    letters_in_a_row_ = 0;
    if (gap_ == Gap::kHyphen || gap_ == Gap::kTight) gap_ = Gap::kBridged;
  }

  void read_folded(Folded folded) {
    if (folded.type == kSpaceless) {
      if (spaceless_ != 0) add_characters({spaceless_, folded.code});
      spaceless_ = folded.code;
    } else if (spaceless_ != 0) {
      add_characters({std::exchange(spaceless_, 0)});
    }
    if (is_in_word(folded.type)) {
      read_letter(folded);
    } else {
      if (gap_ == Gap::kNone) end_word();
      gap_ = gap_after(folded.type);
      if (gap_ == Gap::kBreak) end_compound();
      if (folded.type == kSign) add_characters({folded.code});
    }
    has_soft_hyphen_ = false;
  }

  Gap gap_after(CharClass type) const {
    if (gap_ == Gap::kHyphen && type == kSpace) return Gap::kHyphen;
    if ((gap_ != Gap::kNone && gap_ != Gap::kBridged) || ends_in_digit_) return Gap::kBreak;
    if (type == kHyphen || (type == kSpace && (has_soft_hyphen_ || gap_ == Gap::kBridged)))
      return Gap::kHyphen;
    if (type == kApostrophe || (type == kFullStop && letters_in_a_row_ <= 1)) return Gap::kTight;
    return Gap::kBreak;
  }

  void read_letter(Folded letter) {
    const bool changes_script = is_hangul(letter.type) != is_in_hangul_;
    if (gap_ != Gap::kNone || changes_script) {
      if (gap_ == Gap::kNone) end_word();
      if (changes_script || (letter.type == kDigit && gap_ != Gap::kBridged)) end_compound();
      word_start_ = part_count_;
      start_part(letters_.size());
    } else if (is_at_boundary_) {
      start_part(letters_.size());
    }
    gap_ = Gap::kNone;
    is_at_boundary_ = false;
    is_in_hangul_ = is_hangul(letter.type);
    ends_in_digit_ = letter.type == kDigit;
    letters_in_a_row_ += std::exchange(is_new_letter_, false) ? 1 : 0;
    // Every key begins where a part does and is clipped, so no key shows the rest of a long part.
    if (is_part_full()) return;
    const size_t size = letters_.size();
    letters_.reserve(size + utf8::kMaxBytes);
    letters_.resize(size + utf8::encode(letter.code, &letters_[size]));
  }

  bool is_part_full() const { return letters_.size() - starts_[part_count_ - 1] >= kLongestKey; }

  void start_part(size_t offset) {
    letters_in_a_row_ = 0;
    if (part_count_ == kMostPartsInCompound || part_count_ - word_start_ == kMostPartsInWord) {
      has_failed_ = true;
    } else {
      starts_[part_count_++] = offset;
    }
  }

  void end_word() {
    starts_[part_count_] = letters_.size();
    for (size_t first = word_start_; first < part_count_; ++first) {
      for (size_t end = first + 1; end <= part_count_; ++end)
        keys_.add(view_of(letters_).substr(starts_[first], starts_[end] - starts_[first]));
    }
  }

  void end_compound() {
    for (size_t part = 0; part < word_start_; ++part) {
      std::array<char, kLongestCompoundKey> key{kCompoundMark};
      const size_t size = view_of(letters_).copy(&key[1], key.size() - 1, starts_[part]);
      keys_.add({key.data(), 1 + size});
    }
    letters_.clear();
    word_start_ = part_count_ = 0;
  }

  void add_characters(std::initializer_list<char32_t> codes) {
    std::array<uint8_t, 2 * utf8::kMaxBytes> key{};
    size_t size = 0;
    for (const char32_t code : codes) size += utf8::encode(code, &key[size]);
    keys_.add(view_of(key.data(), size));
  }

  Keys& keys_;
  bool has_failed_ = false;

  // These describe the text as it is written.
  CharClass last_written_ = kSpace;
  CharClass written_script_ = kUnknown;
  bool is_at_boundary_ = false;
  bool is_new_letter_ = false;
  bool has_soft_hyphen_ = false;
  size_t letters_in_a_row_ = 0;

  // The compound being read is a run of words, and each word is a run of parts.
  Bytes letters_;
  std::array<size_t, kMostPartsInCompound + 1> starts_{};
  size_t part_count_ = 0;
  size_t word_start_ = 0;  // the first part of the last word
  Gap gap_ = Gap::kBreak;
  bool is_in_hangul_ = false;
  bool ends_in_digit_ = false;

  char32_t spaceless_ = 0;  // the last character, if its script has no spaces
};

Keys::Keys(Host& host, std::string_view document, Charset& charset)
    : host_(host), text_(host), keys_(host) {
  constexpr size_t kUsualBytes = 4096;
  text_.reserve(std::min(document.size() + kLongestKey, kUsualBytes));
  keys_.reserve(std::min(document.size(), kUsualBytes) / 4);
  Reader reader(*this);
  bool is_readable = true;
  for (size_t offset = 0; offset < document.size() && is_readable;) {
    host.pace(4);
    const uint8_t* const bytes = bytes_of(document) + offset;
    const Charset::Char next = *bytes < 0x80 ? Charset::Char{*bytes, 0, 1}
                                             : charset.decode(bytes, document.size() - offset);
    offset += next.size;
    reader.read(next.code);
    if (next.second_code != 0) reader.read(next.second_code);
    is_readable = !reader.has_failed() && (keys_.size() < 2 * kMostKeys || !has_too_many());
  }
  if (is_readable) reader.finish();
  add(kEveryRow);
  sort_distinct();
  if (is_readable && keys_.size() <= kMostKeys) return;
  keys_.clear();
  add(kEveryRow);
  add(kUnreadable);
}

size_t Keys::lower_bound(std::string_view text) const {
  const auto is_less = [&](const Key& key) { return text_of(key) < text; };
  return std::partition_point(keys_.begin(), keys_.end(), is_less) - keys_.begin();
}

void Keys::add(std::string_view key) {
  key = key.substr(0, kLongestKey);
  uint64_t head = 0;
  for (size_t i = 0; i < std::min(key.size(), sizeof head); ++i)
    head |= uint64_t{bytes_of(key)[i]} << (56 - 8 * i);
  keys_.push_back({head, static_cast<uint32_t>(text_.size()), static_cast<uint32_t>(key.size())});
  append(text_, key);
}

void Keys::sort_distinct() {
  paced_sort(host_, keys_, [&](const Key& left, const Key& right) {
    return left.head != right.head ? left.head < right.head : text_of(left) < text_of(right);
  });
  const auto is_same = [&](const Key& left, const Key& right) {
    return left.head == right.head && text_of(left) == text_of(right);
  };
  keys_.resize(std::unique(keys_.begin(), keys_.end(), is_same) - keys_.begin());
}

// Frees the memory of repeated keys, and then counts the rest.
bool Keys::has_too_many() {
  sort_distinct();
  Bytes kept(host_);
  for (Key& key : keys_) {
    const auto offset = static_cast<uint32_t>(kept.size());
    append(kept, text_of(key));
    key.offset = offset;
  }
  text_.swap(kept);
  return keys_.size() > kMostKeys;
}

}  // namespace ac::index
