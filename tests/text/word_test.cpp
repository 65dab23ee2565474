#include "text/worked.h"

namespace ac::test {
namespace {

// The word test is the same whatever is folded.
class WholeWords : public testing::TestWithParam<unsigned> {
 protected:
  Options options_ = options_from_bits(GetParam() | 2);
};
INSTANTIATE_TEST_SUITE_P(Options, WholeWords, testing::Values(0U, 1U, 4U, 8U, 25U, 29U));

TEST_P(WholeWords, AMarkCountsAsItsCarrier) {
  EXPECT_TRUE(finds({"scam"}, options_,
                    "⚠️[scam] 1️⃣[scam]1️⃣ #\u20E3[scam]2\u20E3 1scam e\u0301scam"));
  EXPECT_TRUE(finds({"❤️"}, options_, "I[❤️]Paris"));
  EXPECT_TRUE(finds({"x"}, options_,
                    "⚠" + repeat("\u0301", 3000) + "[x] a" + repeat("\u0301", 3000) + "x"));
  EXPECT_TRUE(finds({"ก", "क"}, options_, "กั [ก][ก] कि [क]"));
}

TEST_P(WholeWords, AlphabeticSymbolsAreLetters) {
  EXPECT_TRUE(finds({"ⓐⓡⓣ", "Acme"}, options_, "ⓒⓐⓡⓣ [ⓐⓡⓣ] [Acme]™ AcmeⅫ"));
}

TEST_P(WholeWords, InvisibleCharactersDoNotEndAWord) {
  for (const std::string& inside : {repeat("\u00AD", 1), repeat("\u2060", 1), repeat("\u200C", 1),
                                    repeat("\u00AD\u2060", 2000)}) {
    EXPECT_TRUE(finds({"con", "tract"}, options_,
                      ("con" + inside + "tract ").append(inside).append("[tract]")));
    EXPECT_TRUE(
        finds({"con"}, options_,
              options_.normalize_unicode ? "[con" + inside + "] a" : "[con]" + inside + " a"));
  }
}

TEST_P(WholeWords, AMatchMayEndBetweenInvisibleCharacters) {
  if (options_.normalize_unicode) return;
  EXPECT_TRUE(finds({"a\u200C"}, options_,
                    "[a\u200C]\u200E a\u200C\u200Eb [a\u200C]" + repeat("\u00AD", 500) + "."));
  EXPECT_TRUE(finds({"\u2060"}, options_, " \u00AD[\u2060]\u00AD a\u00AD\u2060\u00ADb"));
}

TEST_P(WholeWords, AZeroWidthSpaceDoes) {
  EXPECT_TRUE(finds({"big", "scam"}, options_,
                    options_.normalize_unicode ? "[big\u200B][scam]" : "[big]\u200B[scam]"));
}

TEST_P(WholeWords, FlagsAndJoinedEmojiStayWhole) {
  EXPECT_TRUE(finds({"🇪🇸"}, options_, "🇸🇪🇸🇪 🇸🇪[🇪🇸][🇪🇸]"));
  EXPECT_TRUE(finds({"🌈", "🏳️", "💻"}, options_,
                    "🏳️\u200D🌈 👩🏽\u200D💻 [🌈][🏳️] a\u200D[🌈]"));
  if (!options_.normalize_unicode) {
    EXPECT_TRUE(finds({"🏴"}, options_, "🏴\U000E0067\U000E0062\U000E007F [🏴]"));
  }
}

TEST_P(WholeWords, HangulEndsAWordOfAnotherScript) {
  EXPECT_TRUE(finds({"iPhone", "개", "삼성"}, options_, "[iPhone]을 3[개] 삼성은 [삼성]TV 삼성_"));
}

TEST_P(WholeWords, JoinersCountOnlyBetweenWordCharacters) {
  options_.word_joiners = "'.-";
  EXPECT_TRUE(finds({"don", "t", "10.2.3.4", "bad.example", "'t"}, options_,
                    "don't '[don]' 10.2.3.4.5 [10.2.3.4]. not-bad.example [don]--[t] 上.[don].上"));
  EXPECT_TRUE(finds({"don"}, options_, options_.normalize_unicode ? "don’t" : "[don]’t"));
}

TEST_P(WholeWords, AJoinerJoinsAcrossInvisibleCharacters) {
  options_.word_joiners = "-";
  for (const size_t count : {1, 2, 30, 31, 32, 500}) {
    const std::string run = repeat("\u00AD", count);
    for (const std::string& between : {run + "-", "-" + run, (run + "-").append(run)})
      EXPECT_TRUE(finds({"mail", "e"}, options_, "e" + between + "mail [mail]")) << count;
    EXPECT_TRUE(finds({"mail", "e"}, options_, "[e]-" + run + "-[mail]")) << count;
  }
}

TEST_P(WholeWords, PunctuationOfAnyScriptMayBeListed) {
  EXPECT_TRUE(finds({"a"}, options_, "[a]。b [a]─b"));
  options_.word_chars = "─";
  EXPECT_TRUE(finds({"a"}, options_, "[a]。b a─b"));
  options_.word_chars = "";
  options_.word_joiners = "─";
  EXPECT_TRUE(finds({"a"}, options_, "[a]─ a─b"));
}

TEST_P(WholeWords, AnyMixOfUnitsThatNeedContextMatchesAsDefined) {
  const Alphabet everything = alphabet_of(
      U"aaь1$.'-  "
      U"\u00A0\u3000\u2003。あ을上ก\u0301\u0E31\uFE0F\u20E3\u00AD\u200B\u200D🌈🏽🇪"
      U"\U000E0067");
  const std::string map = char_map_of({"$", "a", ".", "", "-", "a'", "ь", ""});
  Random random(GetParam());
  uint64_t matches = 0;
  for (int round = 0; round < 300; ++round) {
    Alphabet alphabet{"a"};
    for (size_t i = 0; i < 5; ++i) alphabet.push_back(random.pick(everything));
    options_.word_joiners = round % 2 == 0 ? "'." : "";
    options_.char_map = round % 4 < 2 ? std::string_view(map) : "";
    Comparison comparison(random.keywords(12, alphabet, 1, 2), options_);
    ASSERT_TRUE(comparison.agrees(random.text(alphabet, 0, 60), round % 3 * 7)) << round;
    matches += comparison.matches();
  }
  EXPECT_GT(matches, 3000U);
}

}  // namespace
}  // namespace ac::test
