#pragma once

#include <array>
#include <cstdint>
#include <exception>

namespace ac {

enum class Fault : uint8_t {
  kInvalidArgument,
  kInvalidText,
  kTooLarge,
  kOverMemoryBudget,
  kDamaged,
  kLaterFormat,
};

// Holds its message inline, so it can be raised and copied when memory has run out.
class Error : public std::exception {
 public:
  Error(Fault fault, const char* format, ...) __attribute__((format(__printf__, 3, 4)));

  Fault fault() const { return fault_; }
  const char* what() const noexcept override { return message_.data(); }

 private:
  Fault fault_;
  std::array<char, 256> message_{};
};

}  // namespace ac
