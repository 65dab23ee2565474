// Searches with endings and disguises, and compares with the reference matcher.
#include <iostream>
#include <stdexcept>

#include "fuzz/input.h"
#include "support/random_disguises.h"

namespace {

// Nothing where the reference would take too long. Such an input tests only that a search is safe.
template <class Given>
std::optional<ac::test::Outcome> expected_of(const Given& given, const std::string& text) {
  constexpr size_t kMostPairs = 200;
  if (text.size() * (given.keywords.size() + given.extras.exceptions.size()) > kMostPairs)
    return std::nullopt;
  try {
    return ac::test::Reference(given.keywords, given.options, {}, given.extras).expect(text);
  } catch (const std::length_error&) {
    return std::nullopt;
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace ac::test;
  FuzzedDataProvider input(data, size);
  const size_t piece_size = input.ConsumeIntegralInRange<size_t>(0, 70);
  RandomDisguises given(picker(input));
  const std::string text = given.text(input.ConsumeIntegralInRange<size_t>(1, 3));
  const Compiled compiled(compile_words(given.keywords, given.extras, given.options));
  const Outcome actual = Observer().observe(*compiled, text, ac::Charset::utf8(), piece_size);
  if (const std::optional<Outcome> expected = expected_of(given, text);
      expected && actual != *expected) {
    std::cerr << "text: " << text << "\nexpected:" << *expected << "\nactual:" << actual << '\n';
    std::abort();
  }
  // Any bytes at all must be safe to read.
  Observer().observe(*compiled, text + consume_text(input, 60, true), ac::Charset::loose_utf8());
  return 0;
}
