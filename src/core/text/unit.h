// A unit is a character with whatever the options attach to it. A match is a run of whole units.
#pragma once

#include "core/text/char_table.h"

namespace ac {

// The unit being read.
class Unit {
 public:
  explicit Unit(Host& host) : host_(host), elements_(host), sorted_(host) {}

  // A fold of over `max_elements` is not kept: it cannot be part of a match.
  void configure(CharTable& table, size_t max_elements) {
    table_ = &table;
    max_elements_ = max_elements;
  }

  void start(char32_t code, CharInfo info) {
    first_ = code;
    is_space_ = info.is_space;
    is_one_char_ = true;
    has_marks_ = false;
    elements_.clear();
    if (is_space_) {
      elements_.push_back({' ', 0});
    } else {
      add_fold(code, info);
    }
  }

  bool takes(CharInfo info) const { return info.extends_unit || (is_space_ && info.is_space); }

  void extend(char32_t code, CharInfo info) {
    is_one_char_ = false;
    if (!is_space_ && !is_too_long()) add_fold(code, info);
  }

  char32_t first() const { return first_; }
  bool is_space() const { return is_space_; }
  bool is_empty() const { return elements_.empty(); }
  bool is_too_long() const { return elements_.size() > max_elements_; }
  bool is_one_to_one() const { return is_one_char_ && elements_.size() == 1; }

  // Appends the fold in UTF-8.
  void write(Bytes& out);

 private:
  void add_fold(char32_t code, CharInfo info) {
    if (info.fold_size == CharInfo::kUnchanged) return elements_.push_back({code, 0});
    for (const Element element : table_->fold(info)) {
      has_marks_ |= element.order != 0;
      elements_.push_back(element);
    }
  }
  void order_marks();
  void order_run(std::span<Element> marks);

  Host& host_;
  CharTable* table_ = nullptr;
  size_t max_elements_ = 0;
  char32_t first_ = 0;
  bool is_space_ = false;
  bool is_one_char_ = true;
  bool has_marks_ = false;
  Buffer<Element> elements_;
  Buffer<Element> sorted_;
};

// Folds keywords as documents are folded, and trims their white-space units.
class KeywordFolder {
 public:
  KeywordFolder(Host& host, const Options& options);

  void append(std::string_view keyword, Bytes& out);

 private:
  Host& host_;
  CharTable& table_;
  Unit unit_;
};

}  // namespace ac
