// Compiles a list from the input, then forges the value: the rest of the input is edits to its
// bytes. The checksum is made right again, so that it is the validator that gets tested.
#include <fuzzer/FuzzedDataProvider.h>

#include "fuzz/input.h"
#include "support/forged.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace ac::test;
  FuzzedDataProvider input(data, size);
  const ac::Options options = consume_options(input);
  Strings keywords = consume_keywords(input, false);
  const std::string text =
      consume_text(input, 60, false) + keywords.front().value_or("") + keywords.back().value_or("");
  const Extras extras = consume_extras(input, options, keywords);
  const bool has_labels = input.ConsumeBool() && !options.binary;
  std::string value = compile_words(keywords, extras, options, has_labels ? keywords : Strings());
  if (!input.ConsumeBool()) value = with_stored_tables(value);

  // Most of a small value is unused slots, so edits can aim at either end.
  while (input.remaining_bytes() > 0) {
    const size_t distance = input.ConsumeIntegral<uint16_t>() % value.size();
    const size_t offset = input.ConsumeBool() ? distance : value.size() - 1 - distance;
    value[offset] = input.ConsumeIntegral<char>();
  }
  reseal(value);
  const std::vector<char> exact_size(value.begin(), value.end());
  exercise({exact_size.data(), exact_size.size()}, text);
  return 0;
}
