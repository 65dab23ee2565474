// A unit is a character with whatever the options attach to it. A match is a run of whole units.
#pragma once

#include "core/text/folding.h"

namespace ac {

// Reads and folds one unit. Call start(), then extend() for each character that it takes(), then
// finish(), and perhaps apply_map() and write().
class Unit {
 public:
  static constexpr size_t kNoLimit = ~size_t{0} / 4;

  explicit Unit(Host& host) : host_(host), elements_(host), scratch_(host) {}

  // A fold that is surely over `max_length` bytes is not kept: it cannot be part of a match.
  void configure(const Folding& folding, size_t max_length) {
    folding_ = &folding;
    max_elements_ = max_length + kLongUnit;
  }

  void start(char32_t code, CharInfo info);
  bool takes(char32_t code, CharInfo info) const {
    return info.extends_unit || (is_space() && info.is_space) ||
           (code == kDotAbove && folding_->ignore_case && (last_ == 'i' || last_ == 'I'));
  }
  void extend(char32_t code, CharInfo info);
  // Applies every option but char_map.
  void finish();
  void apply_map() {
    if (!folding_->map.empty()) map_elements();
  }
  // Appends the fold in UTF-8, and returns how many characters that is.
  size_t write(Bytes& out) const;

  // Makes this a finished unit of one character.
  void read(char32_t code) {
    start(code, folding_->table->info(code));
    finish();
  }

  // Calls visit() with this as each finished unit of `text`.
  template <class Visit>
  void read_each(std::string_view text, Visit&& visit) {
    bool is_open = false;
    const auto close = [&] {
      if (!is_open) return;
      finish();
      visit();
    };
    for_each_char(host_, text, [&](char32_t code) {
      const CharInfo info = folding_->table->info(code);
      if (is_open && takes(code, info)) return extend(code, info);
      close();
      start(code, info);
      is_open = true;
    });
    close();
  }

  // These describe the unit as it was written.
  char32_t first() const { return first_; }
  char32_t last() const { return last_; }
  Role role() const { return info_.role; }
  Role last_role() const { return last_role_; }
  bool is_space() const { return info_.is_space; }
  bool has_zero_width_space() const { return has_zero_width_space_; }

  std::span<const Element> fold() const { return {elements_.data(), elements_.size()}; }
  bool is_too_long() const { return elements_.size() > max_elements_; }
  bool was_mapped() const { return was_mapped_; }

 private:
  // More elements than any one character folds to.
  static constexpr size_t kLongUnit = 32;

  void add_fold(char32_t code, CharInfo info);
  void add(Element element);
  bool keeps_mark(Element mark);
  void order_run(std::span<Element> marks);
  void map_elements();
  bool is_mark(Element element) const {
    return folding_->table->info(element.code).role == Role::kMark;
  }

  Host& host_;
  const Folding* folding_ = nullptr;
  size_t max_elements_ = 0;

  char32_t first_ = 0;
  char32_t last_ = 0;
  CharInfo info_{};  // of the first
  Role last_role_ = Role::kNone;
  bool has_zero_width_space_ = false;

  Element base_{};  // the last that is not a mark
  bool base_has_mark_above_ = false;
  bool has_marks_ = false;
  bool was_mapped_ = false;
  Buffer<Element> elements_;
  Buffer<Element> scratch_;
};

// Folds keywords as documents are folded, and trims their white-space units.
class KeywordFolder {
 public:
  // Throws Error for a bad char_map.
  KeywordFolder(Host& host, const Options& options) : folding_(host, options), unit_(host) {}

  void append(std::string_view keyword, Bytes& out);

 private:
  Folding folding_;
  Unit unit_;
};

}  // namespace ac
