// Reads any bytes as a page, and checks that rewriting it changes its matches and no other text.
#include <fuzzer/FuzzedDataProvider.h>

#include <iostream>

#include "support/pages.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace ac::test;
  static PageCheck check;
  FuzzedDataProvider input(data, size);
  const ac::Templating style{
      .text = "",
      .skip_urls = input.ConsumeBool(),
      .max_each = input.ConsumeBool() ? 2 : ac::Templating::kNoLimit,
      .widen = input.ConsumeBool(),
      .mode = input.ConsumeBool() ? ac::Mode::kOverlapping : ac::Mode::kLeftmostLongest};
  const Names skipped = input.ConsumeBool() ? Names{"a", "li", "x-y"} : Names{};

  // A byte is itself, or picks a scrap of markup, or says that a byte beyond ASCII follows.
  std::string html;
  while (input.remaining_bytes() > 0) {
    const auto byte = input.ConsumeIntegral<uint8_t>();
    if (byte < 0x80) {
      html += static_cast<char>(byte);
    } else if (byte < 0xF0) {
      html += page_scraps()[byte % page_scraps().size()];
    } else {
      html += static_cast<char>(input.ConsumeIntegralInRange<uint8_t>(0x80, 0xF7));
    }
  }
  const std::string_view failure = check.failure(html, style, skipped);
  if (failure.empty()) return 0;
  std::cerr << failure << " changes the text of: " << html << '\n';
  std::abort();
}
