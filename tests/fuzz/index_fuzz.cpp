// Checks that the index would lose no text that the matcher finds. What is left of the input is
// then taken for a probe, which must be refused or be safe to use.
#include <iostream>

#include "core/base/error.h"
#include "core/match/queries.h"
#include "fuzz/input.h"
#include "support/index_checks.h"
#include "support/random_names.h"
#include "support/random_rules.h"

namespace ac::test {
namespace {

void check(const std::string& value, const std::string& text) {
  const Compiled compiled(value);
  Search search(heap());
  const std::array<std::string_view, 2> sample{text,
                                               std::string_view(text).substr(text.size() / 2)};
  const std::string lost = probes_that_lose(*compiled, text, sample);
  if (lost.empty() || !contains(search, *compiled, {text, Charset::loose_utf8()})) return;
  std::cerr << "text: " << text << '\n' << lost << '\n';
  std::abort();
}

void check_case(FuzzedDataProvider& input) {
  const RandomIndexCase given(picker(input));
  switch (input.ConsumeIntegralInRange(0, 4)) {
    case 0: {
      RandomRules rules(picker(input));
      return check(compile_rules(texts_of(rules.rules), rules.extras, given.options),
                   rules.text(12));
    }
    case 1: {
      const Strings keywords = consume_keywords(input, true);
      const std::string before = consume_text(input, 6, true);
      return check(compile(keywords, given.options),
                   before + keywords[0].value_or("") + consume_text(input, 6, true));
    }
    case 2: {
      RandomNames names(picker(input));
      return check(compile_words(names.keywords, names.extras, names.options), names.text(1));
    }
    default:
      return check(compile_words(given.keywords, given.extras, given.options), given.text);
  }
}

void use_forged_probe(const std::vector<char>& bytes) {
  try {
    const index::Formula probe = index::checked_probe(heap(), {bytes.data(), bytes.size()});
    index::satisfies(heap(), index::Keys(heap(), "some-text 北京", Charset::utf8()), probe);
    described(probe);
  } catch (const Error& error) {
    if (error.fault() != Fault::kDamaged) throw;
  }
}

}  // namespace
}  // namespace ac::test

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  FuzzedDataProvider input(data, size);
  ac::test::check_case(input);
  ac::test::use_forged_probe(input.ConsumeRemainingBytes<char>());
  return 0;
}
