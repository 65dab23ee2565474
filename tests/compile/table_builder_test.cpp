#include "support/checks.h"

namespace ac::test {
namespace {

TEST(TableBuilder, CountsTheStatesOfTheTrie) {
  EXPECT_EQ(Compiled(compile({"he", "she", "his", "hers"}))->tables().state_count(), 10U);
  EXPECT_EQ(Compiled(compile({}))->tables().state_count(), 1U);
}

TEST(TableBuilder, RefusesAnAutomatonOverTheLimitBeforeBuildingIt) {
  Strings keywords;
  for (int i = 0; i < 100; ++i)
    keywords.emplace_back(static_cast<char>(i + 1) + std::string(kMaxKeywordBytes - 1, 'a'));
  WatchedHost host;
  EXPECT_EQ(fault_of([&] { compile(keywords, {}, {}, host); }), Fault::kTooLarge);
  EXPECT_LT(host.peak, 3 * keywords.size() * kMaxKeywordBytes);
}

TEST(TableBuilder, LargeListsFindEveryKeyword) {
  Random random(7);
  for (const std::u32string_view letters : {U"01", U"abcdefghijklmnopqrstuvwxyz", U"\u0001~上海"}) {
    const Strings keywords = random.keywords(30'000, alphabet_of(letters), 4, 20);
    const Compiled compiled(compile(keywords));
    const Tables& tables = compiled->tables();
    for (const auto& keyword : keywords) {
      State state = kRoot;
      for (const char byte : keyword.value()) ASSERT_TRUE(tables.advance(state, byte));
      ASSERT_EQ(compiled->keywords().keyword(tables.longest(state)), keyword);
      ASSERT_EQ(tables.depth(state), keyword->size());
    }
    EXPECT_TRUE(
        Comparison(keywords).agrees(random.text_with(keywords, alphabet_of(letters), 10, 5)));
  }
}

}  // namespace
}  // namespace ac::test
