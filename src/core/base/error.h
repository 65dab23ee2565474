#pragma once

#include <array>
#include <cstdint>
#include <exception>

namespace ac {

enum class Fault : uint8_t {
  kInvalidArgument,
  kInvalidText,
  kSyntax,
  kTooLarge,
  kOverMemoryBudget,
  kDamaged,
  kLaterFormat,
};

// Holds its message inline, so it can be raised and copied when memory has run out.
class Error : public std::exception {
 public:
  Error(Fault fault, const char* format, ...) __attribute__((format(__printf__, 3, 4)));

  // `hint` is a string literal. It takes the place of the hint that goes with the fault.
  Error with_hint(const char* hint) const {
    Error hinted = *this;
    hinted.hint_ = hint;
    return hinted;
  }

  Fault fault() const { return fault_; }
  const char* hint() const { return hint_; }
  const char* what() const noexcept override { return message_.data(); }

 private:
  Fault fault_;
  const char* hint_ = nullptr;
  std::array<char, 256> message_{};
};

}  // namespace ac
