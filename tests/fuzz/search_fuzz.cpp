// Compiles and searches with every engine, and compares with the reference matcher.
#include <iostream>

#include "fuzz/input.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace ac::test;
  FuzzedDataProvider input(data, size);
  const ac::Options options = consume_options(input);
  const bool any_bytes = input.ConsumeBool() || options.binary;
  const size_t piece_size = input.ConsumeIntegralInRange<size_t>(0, 70);
  const Strings words = consume_keywords(input, any_bytes);
  Strings keywords = words;
  const Extras extras = consume_extras(input, options, keywords);
  std::string text;
  for (int part = 0; part < 8 && input.remaining_bytes() > 0; ++part) {
    text += words[picker(input)(words.size())].value_or("");
    text += consume_text(input, 24, any_bytes);
  }

  const Compiled compiled(compile_words(keywords, extras, options));
  const Outcome expected = Reference(keywords, options, {}, extras).expect(text, any_bytes);
  for (const ac::ScanSettings settings : all_engines()) {
    const Outcome actual = Observer(settings).observe(
        *compiled, text, any_bytes ? ac::Charset::loose_utf8() : ac::Charset::utf8(), piece_size);
    if (actual == expected) continue;
    std::cerr << "text: " << text << "\nexpected:" << expected << "\nactual:" << actual << '\n';
    std::abort();
  }
  return 0;
}
