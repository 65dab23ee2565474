#include "core/match/queries.h"
#include "text/worked.h"

namespace ac::test {
namespace {

using namespace std::string_view_literals;

testing::AssertionResult maps(const std::vector<std::string>& fields, const Strings& keywords,
                              std::string_view marked, Options options = kWordOptions) {
  const std::string map = char_map_of(fields);
  options.char_map = map;
  return finds(keywords, options, marked);
}

std::optional<Error> error_for(std::string_view map) {
  Options options = kWordOptions;
  options.char_map = map;
  return error_of([&] { compile({}, options); });
}

TEST(CharMap, AppliesOnceAfterTheOtherFolds) {
  EXPECT_TRUE(maps({"@", "A", "a", "b"}, {"@"}, "[@] [＠] a b"));
  EXPECT_TRUE(maps({"С", "c", "а", "a"}, {"scam"}, "[sсаm] [SСАM]"));
  EXPECT_TRUE(maps({"&", "and", "上", "up"}, {"randb", "ran", "up"}, "[R&B] r& [上]"));
  EXPECT_TRUE(maps({"0", "o"}, {"foo"}, "[f00]l F00", {}));
}

TEST(CharMap, OfKeysThatFoldAlikeTheFoldedOneWins) {
  EXPECT_TRUE(maps({"A", "x", "a", "y"}, {"y"}, "[A] [a] x"));
  EXPECT_TRUE(maps({"a", "y", "A", "x"}, {"y"}, "[A] [a] x"));
  EXPECT_TRUE(maps({"É", "x", "é", "y"}, {"y"}, "[É] x"));
  EXPECT_TRUE(maps({"A", "x", "Ａ", "y"}, {"x"}, "[a] y"));
}

TEST(CharMap, AKeyMayHaveMarksOrLieUnderThem) {
  EXPECT_TRUE(maps({"ä", "ae"}, {"baer"}, "[Bär] [ba\u0308r] bar"));
  EXPECT_TRUE(maps({"ハ", "は", "カ", "か"}, {"ばか"}, "[バカ] [ﾊﾞｶ] ハカ"));
  EXPECT_TRUE(maps({"'", "\u0301"}, {"café"}, "[cafe'] [café]"));
  EXPECT_TRUE(maps({"\u0306", ""}, {"мои"}, "[мой]"));
}

TEST(CharMap, SkippedCharactersNeitherStartNorEndAMatch) {
  const std::vector<std::string> map{".", "", "_", ""};
  EXPECT_TRUE(
      maps(map, {"scam", "..."}, ".[s.c..a.\u0301m]. [scam].per _scam scam_ [s_cam]..[scam]."));
  EXPECT_TRUE(maps(map, {". a ."}, "[a] ..[a]"));
  EXPECT_TRUE(maps(map, {"ab"}, "[a" + repeat(".", 20'000) + "b]" + repeat(".", 9000) + "[ab]"));
  EXPECT_TRUE(maps({"\u0301", ""}, {"ab"}, "[a" + repeat("\u0301", 500) + "b]"));
}

TEST(CharMap, OnlyTheCharacterInsideCountsAsMapped) {
  EXPECT_TRUE(maps({"$", "s", "4", "a", "!", "i"}, {"scam"}, "[$c4m]! $c4mper a$cam ![scam]"));
  EXPECT_TRUE(maps({"x", "-"}, {"a-"}, "axb [a-]b"));
}

TEST(CharMap, ABadOneIsRefusedEvenForAnEmptyList) {
  for (const char* key : {"", "ab", "ß", "ﬁ", "\u200B", "a "}) {
    EXPECT_EQ(error_for(char_map_of({key, "x"})).value().fault(), Fault::kInvalidArgument) << key;
  }
  EXPECT_STREQ(error_for(char_map_of({"aß", ""})).value().what(),
               "char_map key \"a<U+00DF>\" does not fold to one character");
  EXPECT_EQ(error_for(char_map_of({"a", repeat("b", 257)})).value().fault(), Fault::kTooLarge);
  EXPECT_FALSE(error_for(char_map_of({"a", repeat("b", 256)})));
  for (const std::string_view forged : {"a"sv, "a\0"sv, "a\0b"sv}) {
    const auto open = [&] { WordRules(heap(), {.char_map = forged}); };
    EXPECT_EQ(fault_of(open), Fault::kInvalidArgument);
  }
}

TEST(CharMap, OneSearchServesAutomataThatMapDifferently) {
  const Compiled first(compile({"x"}, {.char_map = "é\0x\0"sv}));
  const Compiled second(compile({"x"}, {.char_map = "é\0y\0"sv}));
  const Document document("é", Charset::utf8());
  Search search(heap());
  for (int round = 0; round < 2; ++round) {
    EXPECT_TRUE(contains(search, *first, document));
    EXPECT_FALSE(contains(search, *second, document));
  }
}

}  // namespace
}  // namespace ac::test
