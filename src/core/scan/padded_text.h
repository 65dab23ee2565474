#pragma once

#include "core/scan/hit.h"

namespace ac {

// A batch's text where a vector, or a prefix, can be read at any of its offsets: in place if
// enough follows it, else a copy.
class PaddedText {
 public:
  PaddedText(const uint8_t* text, size_t readable, size_t size) : bytes_(text) {
    if (readable >= size + kPadding) return;
    std::memset(&copy_[readable], 0, kPadding);
    bytes_ = static_cast<const uint8_t*>(std::memcpy(copy_.data(), text, readable));
  }
  PaddedText(const PaddedText&) = delete;
  PaddedText& operator=(const PaddedText&) = delete;

  const uint8_t* bytes() const { return bytes_; }

 private:
  // The last offset's vector of 32 bytes, at the last probe.
  static constexpr size_t kPadding = 48;

  const uint8_t* bytes_;
  std::array<uint8_t, kBatchSize + 2 * kPadding> copy_;
};

}  // namespace ac
