// Searches with ignore_punctuation and typos, and compares with the reference matcher.
#include <iostream>

#include "fuzz/input.h"
#include "support/random_names.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace ac::test;
  FuzzedDataProvider input(data, size);
  const size_t piece_size = input.ConsumeIntegralInRange<size_t>(0, 70);
  RandomNames given(picker(input));
  const std::string text = given.text(input.ConsumeIntegralInRange<size_t>(1, 4));
  const Compiled compiled(compile_words(given.keywords, given.extras, given.options));
  const Outcome actual = Observer().observe(*compiled, text, ac::Charset::utf8(), piece_size);
  const Outcome expected = Reference(given.keywords, given.options, {}, given.extras).expect(text);
  if (actual != expected) {
    std::cerr << "text: " << text << "\nexpected:" << expected << "\nactual:" << actual << '\n';
    std::abort();
  }
  // Any bytes at all must be safe to read.
  Observer().observe(*compiled, text + consume_text(input, 60, true), ac::Charset::loose_utf8());
  return 0;
}
