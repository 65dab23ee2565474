#pragma once

#include "core/base/buffer.h"
#include "core/text/charset.h"
#include "core/text/options.h"

namespace ac {

// Gives one text the capitals of another. Both, and the result, are in the charset's encoding.
class CaseCopier {
 public:
  CaseCopier(Host& host, Charset& charset, const Options& options);

  // Returns `text` in capitals if `model` has two or more and no small letter, and otherwise with a
  // capital first letter if `model` has one. No letter is lowered, and one whose capital the
  // encoding lacks stays. The result lasts until the next call.
  std::string_view in_case_of(std::string_view model, std::string_view text);

 private:
  enum class Capitals : uint8_t { kNone, kFirst, kAll };

  Capitals capitals_of(std::string_view text);
  void append_capital(std::string_view spelling, Charset::Char letter, Capitals capitals);

  Host& host_;
  Charset& charset_;
  bool is_turkic_;
  Bytes own_text_;
  Bytes result_;
};

}  // namespace ac
