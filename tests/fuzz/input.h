// Keywords, options and text from a fuzzer's bytes.
#pragma once

#include <fuzzer/FuzzedDataProvider.h>

#include "support/random_words.h"

namespace ac::test {

// A byte picks an awkward character, or says that a whole code point, a raw byte or a repeat
// follows.
inline std::string consume_text(FuzzedDataProvider& input, size_t longest, bool any_bytes) {
  std::string text;
  for (size_t count = input.ConsumeIntegralInRange<size_t>(0, longest); count > 0; --count) {
    const size_t choice = input.ConsumeIntegral<uint8_t>();
    if (choice < 240) {
      text += to_utf8(kAwkwardChars.substr(choice % kAwkwardChars.size(), 1));
    } else if (choice < 246) {
      text += to_utf8(std::u32string(1, input.ConsumeIntegralInRange<uint32_t>(1, 0x10FFFF)));
    } else if (choice < 252 && any_bytes) {
      text += static_cast<char>(input.ConsumeIntegralInRange<uint8_t>(1, 255));
    } else if (text.size() < 6 * longest) {
      text += text;
    }
  }
  return text;
}

inline Strings consume_keywords(FuzzedDataProvider& input, bool any_bytes) {
  Strings keywords(input.ConsumeIntegralInRange<size_t>(1, 12));
  for (auto& keyword : keywords) keyword = consume_text(input, 8, any_bytes);
  return keywords;
}

inline auto picker(FuzzedDataProvider& input) {
  return [&input](size_t count) { return input.ConsumeIntegralInRange<size_t>(0, count - 1); };
}

// Takes exceptions from `keywords`.
inline Extras consume_extras(FuzzedDataProvider& input, const Options& options, Strings& keywords) {
  return !options.binary && input.ConsumeBool() ? random_extras(keywords, picker(input)) : Extras();
}

inline Options consume_options(FuzzedDataProvider& input) {
  const auto bits = input.ConsumeIntegralInRange<unsigned>(0, kOptionCombinations);
  if (bits == kOptionCombinations) return {.binary = true};
  Options options = options_from_bits(bits);
  options.word_chars = input.PickValueInArray<const char*>({"_", "", "-ⓐ\t™"});
  return input.ConsumeBool() ? with_random_text_options(options, picker(input)) : options;
}

}  // namespace ac::test
