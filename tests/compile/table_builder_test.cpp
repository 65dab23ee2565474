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

// What lets four million of them fit a stored value.
TEST(TableBuilder, AHashTakesUnderFourTimesItsLength) {
  constexpr size_t kCount = 50'000;
  const Strings hashes = Random(8).keywords(kCount, alphabet_of(U"0123456789abcdef"), 32, 32);
  EXPECT_LT(compile(hashes).size(), kCount * (kMaxAutomatonBytes / 4'000'000));
}

TEST(TableBuilder, LargeListsFindEveryKeyword) {
  Random random(7);
  for (const std::u32string_view letters : {U"01", U"abcdefghijklmnopqrstuvwxyz", U"\u0001~上海"}) {
    const Strings keywords = random.keywords(30'000, alphabet_of(letters), 4, 20);
    const Compiled compiled(compile(keywords));
    const Tables& tables = compiled->tables();
    for (const auto& keyword : keywords) {
      State state = kRoot;
      size_t depth = 0;
      while (depth < keyword->size() && tables.advance(state, keyword.value()[depth])) ++depth;
      const KeywordId found = tables.longest(state, bytes_of(keyword.value()), keyword->size());
      ASSERT_EQ(compiled->keywords().keyword(found), keyword);
      ASSERT_EQ(tables.depth(state), depth);
    }
    EXPECT_TRUE(
        Comparison(keywords).agrees(random.text_with(keywords, alphabet_of(letters), 10, 5)));
  }
}

}  // namespace
}  // namespace ac::test
