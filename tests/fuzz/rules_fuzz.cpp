// Compiles rules and searches with every engine, and compares with the reference evaluator. What is
// left of the input then forges the rule tables.
#include <fuzzer/FuzzedDataProvider.h>

#include <iostream>

#include "support/forged.h"
#include "support/random_rules.h"
#include "support/reference_headline.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace ac::test;
  FuzzedDataProvider input(data, size);
  const auto pick = [&](size_t count) {
    return input.ConsumeIntegralInRange<size_t>(0, count - 1);
  };
  ac::Options options = options_from_bits(pick(kOptionCombinations));
  options.evidence = pick(2) == 1;
  const size_t piece_size = pick(20);
  RandomRules given(pick);
  const std::string text = given.text(30);
  std::string value =
      with_stored_tables(compile_rules(texts_of(given.rules), given.extras, options, given.labels));

  const Compiled compiled(value);
  const Outcome expected =
      RulesReference(given.rules, options, given.labels, given.extras).expect(text);
  for (const ac::ScanSettings settings : all_engines()) {
    const Outcome actual =
        Observer(settings).observe(*compiled, text, ac::Charset::utf8(), piece_size);
    if (actual == expected) continue;
    for (const RuleTree& rule : given.rules) std::cerr << rule.text() << '\n';
    std::cerr << "text: " << text << "\nexpected:" << expected << "\nactual:" << actual << '\n';
    std::abort();
  }

  // A headline shows evidence with or without the option. This context keeps it in one part.
  options.evidence = true;
  const Outcome evidence =
      RulesReference(given.rules, options, given.labels, given.extras).expect(text);
  const size_t context = text.size() + 1;
  if (Observer().headline(*compiled, text, context, 1) !=
      ReferenceHeadline(text, options, evidence.by_mode[0].matches).expect(context, 1)) {
    for (const RuleTree& rule : given.rules) std::cerr << rule.text() << '\n';
    std::cerr << "wrong headline for: " << text << '\n';
    std::abort();
  }

  if (input.remaining_bytes() == 0) return 0;
  const size_t forgeable = compiled->rules()->stored_size() + compiled->searched().section().size();
  while (input.remaining_bytes() > 0) {
    const size_t offset = compiled->header().tables_offset() + pick(forgeable);
    value[offset] = input.ConsumeIntegral<char>();
  }
  reseal(value);
  const std::vector<char> exact_size(value.begin(), value.end());
  exercise({exact_size.data(), exact_size.size()}, text);
  return 0;
}
