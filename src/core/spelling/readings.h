#pragma once

#include <array>
#include <span>

#include "core/base/buffer.h"

namespace ac {

// The letters that a folded character may stand for: a digit or sign for one that it resembles, and
// a letter for its look-alike in another script. One of the two scripts is always Latin.
class Readings {
 public:
  struct Reading {
    char32_t written;
    char32_t letter;

    bool operator==(const Reading&) const = default;
  };

  // Returns the table for one value of ignore_case, which is built once in each process.
  static const Readings& of(Host& host, bool ignore_case);

  Readings(Host& host, bool ignore_case);

  std::span<const Reading> of(char32_t code) const {
    if (code >= 0x80) return search(code);
    return {all_.data() + ascii_starts_[code], all_.data() + ascii_starts_[code + 1]};
  }

 private:
  const Reading* first_from(char32_t code) const;
  std::span<const Reading> search(char32_t code) const {
    const Reading* const first = first_from(code);
    const Reading* end = first;
    while (end != all_.end() && end->written == code) ++end;
    return {first, end};
  }

  Buffer<Reading> all_;  // sorted
  std::array<uint16_t, 0x81> ascii_starts_{};
};

}  // namespace ac
