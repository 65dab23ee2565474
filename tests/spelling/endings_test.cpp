// The options plurals and suffixes.
#include "support/matched.h"

namespace ac::test {
namespace {

Options with_endings(std::string_view suffixes = "", Options options = kWordOptions) {
  options.plurals = suffixes.empty();
  options.suffixes = suffixes;
  return options;
}

using namespace std::string_view_literals;

TEST(Endings, APluralFollowsTheKeywordsLastLetters) {
  EXPECT_EQ(matched({"city library", "box", "cat"}, {}, "City libraries, boxes, cats, cates",
                    with_endings()),
            (Texts{"City libraries", "boxes", "cats"}));
  EXPECT_EQ(
      matched({"bus", "quiz", "inch", "dish", "hero", "myth", "day"}, {},
              "buss buses quizes inches dishes heroes heros mythes daies days", with_endings()),
      (Texts{"buses", "quizes", "inches", "dishes", "heroes", "heros", "days"}));
  EXPECT_EQ(matched({"spy", "spies", "sp"}, {}, "spies sp spiess spi", with_endings()),
            (Texts{"spies", "spies", "sp"}));
}

TEST(Endings, AKeywordMatchesOnceInItsLongestForm) {
  Options in_words = with_endings();
  in_words.whole_words = false;
  EXPECT_EQ(matched({"cat"}, {}, "cats", in_words), Texts{"cats"});
  EXPECT_EQ(matched({"walk"}, {}, "walking walked walks", with_endings("in\0ing\0ed\0"sv, {})),
            (Texts{"walking", "walked", "walk"}));
}

TEST(Endings, MatchesOfOneTextComeByIdWhateverTheirKeywords) {
  EXPECT_EQ(matched({"cat", "cat", "cats", "cat"}, {}, "cats", with_endings()), Texts(4, "cats"));
}

TEST(Endings, MayBeInEitherCase) {
  EXPECT_EQ(matched({"CAT", "CITY"}, {}, "CATS CATs cats CITies CITIES cities",
                    with_endings("", {.whole_words = true})),
            (Texts{"CATS", "CATs", "CITies", "CITIES"}));
  EXPECT_EQ(matched({"CEO", "Tory"}, {.case_sensitive = {true, true}},
                    "CEOs ceos Tories tories TORIES TorIES", with_endings()),
            (Texts{"CEOs", "Tories", "TorIES"}));
  EXPECT_EQ(matched({"кот"}, {}, "котА КОТа", with_endings("а\0"sv, {})), Texts{"котА"});
}

TEST(Endings, ExceptionsTakeThemAndWildcardsDoNot) {
  EXPECT_EQ(
      matched({"apple"}, {.exceptions = {"big apple"}}, "big apples, red apples", with_endings()),
      Texts{"apples"});
  EXPECT_EQ(
      matched({"library"}, {.exceptions = {"city library"}}, "city libraries", with_endings()),
      Texts{});
  EXPECT_EQ(matched({"cat*", "*fly", "spy*"}, {.wildcards = true}, "cats butterflies spies",
                    with_endings()),
            (Texts{"cat", "flies"}));
}

TEST(Endings, ASuffixIsWholeUnits) {
  EXPECT_EQ(matched({"사과", "사"}, {}, "사과를 사과문 산", with_endings("를\0가\0\u11AB\0"sv)),
            Texts{"사과를"});
  EXPECT_EQ(matched({"bob"}, {}, "Bob’s", with_endings("'s\0"sv)), Texts{"Bob’s"});
}

TEST(Endings, ASuffixHasALimit) {
  const auto fault_with = [](size_t size) {
    const std::string suffix = repeat("x", size) + '\0';
    return fault_of([&] { compile({"a"}, with_endings(suffix)); });
  };
  EXPECT_EQ(fault_with(128), std::nullopt);
  EXPECT_EQ(fault_with(129), Fault::kTooLarge);
}

TEST(Endings, HoldAcrossWindowsAndPieces) {
  Comparison comparison({"city", "box"}, with_endings());
  for (size_t gap = 480; gap < 520; ++gap) {
    const std::string text = repeat(".", gap) + "cities boxes boxest" + repeat(".", 1600);
    ASSERT_TRUE(comparison.agrees(text, gap % 2 * 100)) << gap;
  }
  EXPECT_EQ(comparison.matches(), 40U * 2);
}

}  // namespace
}  // namespace ac::test
