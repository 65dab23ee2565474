// Any bytes as a typed rule: they are refused with a place and a hint, or give a rule that compiles
// and is a fixed point.
#include <iostream>

#include "support/typed_rules.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace ac::test;
  // An input of odd size is taken as it is, so that the fuzzer can spell any character.
  constexpr size_t kFirstPart = 256 - kTypedParts.size();
  std::vector<char> typed;
  for (const uint8_t byte : std::span(data, size)) {
    const bool is_part = byte >= kFirstPart && size % 2 == 0;
    const std::string part =
        is_part ? kTypedParts[byte - kFirstPart] : std::string(1, static_cast<char>(byte));
    typed.insert(typed.end(), part.begin(), part.end());
  }
  const std::string_view text(typed.data(), typed.size());
  const std::string flaw = flaw_in_translation(text);
  if (flaw.empty()) return 0;
  std::cerr << text << '\n' << flaw << '\n';
  std::abort();
}
