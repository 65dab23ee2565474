// A condition on a document's keys, made of AND, OR and tests of single keys.
//
// A formula is a string of bytes, so it can be copied, and handed to an index scan, as it is. It is
// a byte for its kind, the size of its contents, and the contents: the text of a term, or the
// operands of a group one after another.
#pragma once

#include <string_view>

#include "core/base/buffer.h"

namespace ac::index {

class Formula {
 public:
  enum Kind : uint8_t {
    // A term holds if some key equals its text, starts with it, ends with it, or contains it.
    kEquals,
    kPrefix,
    kSuffix,
    kInfix,
    // Groups. With no operands, they are true and false.
    kAll,
    kAny,
    // An OR of terms that is answered by testing each key of the index against all of them.
    kWalk,
  };
  static constexpr size_t kHeaderSize = 1 + sizeof(uint32_t);

  static Kind term_kind(bool is_open_at_start, bool is_open_at_end) {
    return static_cast<Kind>((is_open_at_start ? kSuffix : 0) | (is_open_at_end ? kPrefix : 0));
  }

  // Views the formula that starts there.
  explicit Formula(const uint8_t* start) : start_(start) {}

  Kind kind() const { return static_cast<Kind>(*start_); }
  bool is_term() const { return kind() < kAll; }
  bool is_true() const { return kind() == kAll && text().empty(); }
  bool is_false() const { return kind() == kAny && text().empty(); }
  // These two describe a term. An ordered index cannot look up one that is open at its start.
  bool is_open_at_start() const { return kind() == kSuffix || kind() == kInfix; }
  bool is_open_at_end() const { return kind() == kPrefix || kind() == kInfix; }

  std::string_view text() const {
    return view_of(start_ + kHeaderSize, load<uint32_t>(start_ + 1));
  }
  std::string_view bytes() const { return view_of(start_, kHeaderSize + text().size()); }

  template <class Visit>
  void for_each_operand(Visit&& visit) const {
    for (std::string_view rest = text(); !rest.empty();) {
      const Formula operand(bytes_of(rest));
      rest.remove_prefix(operand.bytes().size());
      visit(operand);
    }
  }

  // Visits the terms from left to right.
  template <class Visit>
  void for_each_term(Visit&& visit) const {
    for (std::string_view rest = bytes(); !rest.empty();) {
      const Formula next(bytes_of(rest));
      rest.remove_prefix(next.is_term() ? next.bytes().size() : kHeaderSize);
      if (next.is_term()) visit(next);
    }
  }

  size_t term_count() const {
    size_t count = 0;
    for_each_term([&](Formula /*term*/) { ++count; });
    return count;
  }

  // Calls holds(term) for every term, from left to right, and combines the answers. For a walk it
  // calls holds() once, with the walk itself, since an index answers that as a whole.
  template <class Holds>
  bool evaluate(Holds&& holds) const {
    if (kind() != kAll && kind() != kAny) return holds(*this);
    bool result = kind() == kAll;
    for_each_operand([&](Formula operand) {
      if (operand.evaluate(holds) != (kind() == kAll)) result = kind() == kAny;
    });
    return result;
  }

  // Appends it in a form for people, such as `bank & (fraud* | *coin)`, in ASCII.
  void describe(Bytes& out) const;

 private:
  const uint8_t* start_;
};

// Appends formulas to a buffer, and simplifies them as it goes.
class FormulaWriter {
 public:
  explicit FormulaWriter(Host& host) : host_(host), bytes_(host) {}

  // Clips the text as keys are clipped.
  void add_term(Formula::Kind kind, std::string_view text);
  void add_constant(bool value) { add_header(value ? Formula::kAll : Formula::kAny, 0); }
  // The formula must lie elsewhere.
  void add(Formula formula) { append(bytes_, formula.bytes()); }
  // Adds a group whose operands are the formulas that add_operands() adds.
  template <class AddOperands>
  void add_group(Formula::Kind kind, AddOperands&& add_operands) {
    const size_t start = bytes_.size();
    add_header(kind, 0);
    add_operands();
    close_group(start);
  }

  size_t size() const { return bytes_.size(); }
  // Returns the formula that was added when size() was `start`. It is valid until the next change.
  Formula at(size_t start = 0) const { return Formula(&bytes_[start]); }
  void truncate(size_t size) { bytes_.resize(size); }

 private:
  void add_header(Formula::Kind kind, size_t size);
  void close_group(size_t start);

  Host& host_;
  Bytes bytes_;
};

}  // namespace ac::index
