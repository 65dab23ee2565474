#include "core/text/unit.h"

namespace ac {

void Unit::start(char32_t code, CharInfo info) {
  first_ = last_ = code;
  info_ = info;
  last_role_ = info.role;
  has_zero_width_space_ = has_marks_ = was_mapped_ = false;
  base_ = {};
  elements_.clear();
  if (info.is_space) {
    elements_.push_back({' ', 0});
  } else {
    add_fold(code, info);
  }
}

void Unit::extend(char32_t code, CharInfo info) {
  last_ = code;
  last_role_ = info.role;
  has_zero_width_space_ |= info.role == Role::kZeroWidthSpace;
  if (is_space() || is_too_long()) return;
  const size_t size = elements_.size();
  add_fold(code, info);
  if (size < kLongUnit || folding_->map.empty()) return;
  // What the map will remove must not make the unit too long.
  const auto is_erased = [&](Element element) {
    return folding_->map.erases(element.code) ||
           (is_mark(element) && folding_->map.erases(elements_[0].code));
  };
  elements_.resize(std::remove_if(elements_.begin() + size, elements_.end(), is_erased) -
                   elements_.begin());
}

void Unit::add_fold(char32_t code, CharInfo info) {
  if (info.fold_size == CharInfo::kUnchanged) return add({code, 0});
  for (const Element element : folding_->table->fold(info)) add(element);
}

inline void Unit::add(Element element) {
  if (element.order != 0 || element.code == kDotAbove) {
    if (!keeps_mark(element)) return;
    has_marks_ = true;
  } else {
    base_ = element;
    base_has_mark_above_ = false;
    if (element.was_capital_i != 0 && folding_->dotless_i) element.code = U'ı';
  }
  elements_.push_back(element);
}

// The folds that depend on what carries a mark.
bool Unit::keeps_mark(Element mark) {
  constexpr uint8_t kAbove = 230;
  // Even in Turkish, Î is the capital of î.
  if (base_.was_capital_i != 0 && elements_.back().code == U'ı') elements_.back().code = 'i';
  if (folding_->ignore_accents) {
    if (mark.code == kBreve) return base_.code == U'и' || base_.code == U'И';
    return mark.code != kNegatingStroke || is_symbol(base_.code);
  }
  const bool is_dot_of_i =
      mark.code == kDotAbove && base_.code == 'i' && !base_has_mark_above_ && folding_->ignore_case;
  base_has_mark_above_ |= mark.order == kAbove || is_dot_of_i;
  return !is_dot_of_i;
}

// Unicode's canonical order: each run of marks sorted, stably, by combining class.
void Unit::finish() {
  if (!has_marks_) return;
  const auto is_starter = [](Element element) { return element.order == 0; };
  for (Element* run = elements_.begin(); run != elements_.end();) {
    run = std::find_if_not(run, elements_.end(), is_starter);
    Element* const end = std::find_if(run, elements_.end(), is_starter);
    order_run({run, end});
    run = end;
  }
}

// ICU sorts by insertion, which is quadratic on a long run of marks.
void Unit::order_run(std::span<Element> marks) {
  const auto by_order = [](Element left, Element right) { return left.order < right.order; };
  if (std::is_sorted(marks.begin(), marks.end(), by_order)) return;
  std::array<uint32_t, 257> starts{};
  for (const Element mark : marks) ++starts[mark.order + 1];
  for (size_t order = 1; order < starts.size(); ++order) starts[order] += starts[order - 1];
  scratch_.resize(marks.size());
  for (const Element mark : marks) scratch_[starts[mark.order]++] = mark;
  paced_copy(host_, scratch_.data(), marks.size(), marks.data());
}

// A key such as é takes a whole unit. Otherwise each element is mapped, and one that is mapped to
// nothing takes its marks with it.
void Unit::map_elements() {
  if (is_too_long()) return;
  const CharMap& map = folding_->map;
  scratch_.clear();
  const auto add_value = [&](const CharMap::Entry& entry) {
    was_mapped_ = true;
    for (const Element element : map.value(entry)) scratch_.push_back(element);
  };
  if (const CharMap::Entry* const whole = map.find(key_of(fold()))) {
    add_value(*whole);
  } else if (elements_.size() > 1) {
    bool base_is_erased = false;
    for (size_t i = 0; i < elements_.size() && scratch_.size() <= max_elements_; ++i) {
      host_.pace(8);
      const Element element = elements_[i];
      const CharMap::Entry* const entry = map.find({element.code});
      if (!is_mark(element)) {
        base_is_erased = entry != nullptr && entry->value_size == 0;
      } else if (base_is_erased) {
        continue;
      }
      if (entry == nullptr) {
        scratch_.push_back(element);
      } else {
        add_value(*entry);
      }
    }
  }
  if (was_mapped_) elements_.swap(scratch_);
}

size_t Unit::write(Bytes& out) const {
  size_t size = out.size();
  size_t count = 0;
  out.reserve(size + utf8::kMaxBytes * elements_.size());
  for (const Element* next = elements_.begin(); next != elements_.end(); ++count) {
    char32_t code = (next++)->code;
    for (; next != elements_.end() && next->order != 0 && !folding_->maps_to_marks; ++next) {
      host_.pace(8);
      const char32_t composed = compose(code, next->code);
      if (composed == 0) break;
      code = composed;
    }
    size += utf8::encode(code, out.data() + size);
  }
  out.resize(size);
  return count;
}

void KeywordFolder::append(std::string_view keyword, Bytes& out) {
  const size_t start = out.size();
  size_t trimmed_end = start;
  unit_.configure(folding_, Unit::kNoLimit);
  unit_.read_each(keyword, [&] {
    if (unit_.is_space() && out.size() == start) return;
    unit_.apply_map();
    if (unit_.write(out) > 0 && !unit_.is_space()) trimmed_end = out.size();
  });
  out.resize(trimmed_end);
}

}  // namespace ac
