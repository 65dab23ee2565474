// Any bytes as a rule: the parser refuses them with a message that points into the rule, or they
// compile to a value that opens and can be searched with.
#include <iostream>

#include "core/rules/parser.h"
#include "support/forged.h"

namespace {

// Bytes that a fuzzer seldom puts together by itself.
std::string with_operators(std::string_view input) {
  constexpr std::array kWords{" AND ", " OR ", " NOT ",  " NEAR/",  " NEAR/1 ",
                              "“",     "”",    "\u3000", " PRE/1 ", "\u200B"};
  std::string rule;
  for (const char byte : input) {
    const auto index = static_cast<uint8_t>(byte);
    rule += index < kWords.size() ? kWords[index] : std::string(1, byte);
  }
  return rule;
}

bool is_clear(const ac::Error& error, size_t rule_size) {
  constexpr std::string_view kPlace = "at character ";
  const std::string message = error.what();
  const size_t place = message.find(kPlace);
  if (place == std::string::npos) return rule_size > ac::kMaxKeywordBytes;
  const size_t position = std::stoul(message.substr(place + kPlace.size()));
  return position >= 1 && position <= rule_size + 1 &&
         (error.fault() == ac::Fault::kSyntax || error.fault() == ac::Fault::kTooLarge);
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace ac::test;
  const std::string rule = with_operators(ac::view_of(data, size));
  const std::vector<char> exact_size(rule.begin(), rule.end());
  try {
    ac::RuleParser(heap()).parse({exact_size.data(), exact_size.size()});
  } catch (const ac::Error& error) {
    if (is_clear(error, rule.size())) return 0;
    std::cerr << rule << '\n' << error.what() << '\n';
    std::abort();
  }
  const std::string value = compile_rules({rule}, {}, kWordOptions, {"label"});
  if (!exercise(value, ac::utf8::is_valid(rule) ? rule : "a b")) std::abort();
  return 0;
}
