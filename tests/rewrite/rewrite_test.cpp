#include "core/rewrite/rewrite.h"

#include "support/checks.h"

namespace ac::test {
namespace {

class Rewrite : public testing::Test {
 protected:
  template <class Function, class... Arguments>
  std::string run(Function function, const Strings& keywords, std::string_view text,
                  Arguments... arguments) {
    Bytes bytes(heap());
    Search search(heap());
    function(search, *Compiled(compile(keywords)), Document(text, Charset::utf8()), arguments...,
             Output(bytes, limit_));
    return std::string(view_of(bytes));
  }

  size_t limit_ = 1000;
};

TEST_F(Rewrite, ReplacementsAreNotSearchedAgain) {
  EXPECT_EQ(run(replace, {"a"}, "aba", Field("aa"), Mode::kLeftmostLongest), "aabaa");
  EXPECT_EQ(run(replace, {"a"}, "aba", Field(""), Mode::kLeftmostFirst), "b");
}

TEST_F(Rewrite, ChainIsReplacedOnce) {
  EXPECT_EQ(run(replace, {"Ann", "Ann Marie", "Marie Lee"}, "Ann Marie Lee, AnnAnn", Field(),
                Mode::kOverlapping),
            "Ann Marie, AnnAnn");
}

TEST_F(Rewrite, CaseIsThatOfTheWholeChain) {
  EXPECT_EQ(run(replace_keeping_case, {"AB", "Bc"}, "ABc AB", Field("xy"), Mode::kOverlapping),
            "Xy XY");
}

// The slow definition: a chain is what is left of the matches after merging any two that overlap.
TEST_F(Rewrite, ChainsAgreeWithMergedMatches) {
  const std::u32string_view letters = U"aж🍵";
  const Alphabet alphabet = alphabet_of(letters);
  Random random(1);
  size_t chains = 0;
  for (int round = 0; round < 500; ++round) {
    const Strings keywords = random.keywords(3, alphabet, 1, 4);
    std::u32string text(random.between(0, 30), 0);
    for (char32_t& code : text) code = letters[random.between(0, letters.size() - 1)];
    const std::string bytes = to_utf8(text);
    const std::vector<Found> matches = Reference(keywords).expect(bytes).by_mode[0].matches;
    const PartialMask style{random.between(0, 3), random.between(0, 3), "#"};

    std::u32string masked = text;
    std::string replaced;
    for (size_t begin = 0, end = 0; begin < text.size(); begin = end) {
      std::string longest;
      end = begin + 1;
      for (const Found& match : matches) {
        if (match.position <= begin || match.position > end) continue;
        end = std::max(end, match.position - 1 + match.length);
        if (match.position == begin + 1) longest = match.matched;
      }
      replaced += longest.empty() ? to_utf8(text.substr(begin, 1)) : longest;
      if (longest.empty()) continue;
      ++chains;
      const bool is_whole = style.keep_first + style.keep_last >= end - begin;
      for (size_t i = begin; i < end; ++i) {
        if (is_whole || (i >= begin + style.keep_first && i < end - style.keep_last))
          masked[i] = '#';
      }
    }
    ASSERT_EQ(run(mask_partly, keywords, bytes, style), to_utf8(masked)) << bytes;
    ASSERT_EQ(run(replace, keywords, bytes, Field(), Mode::kOverlapping), replaced) << bytes;
  }
  EXPECT_GT(chains, 1000);
}

TEST_F(Rewrite, MaskStandsForEachCharacter) {
  EXPECT_EQ(run(mask, {"süß", "ße"}, "süße!", "<>"), "<><><><>!");
}

TEST_F(Rewrite, HighlightEscapesInsideMatchesToo) {
  EXPECT_EQ(run(highlight, {"<b>", "&"}, "'<b>&\"", Highlight{"<i>", "</i>", true}),
            "&#39;<i>&lt;b&gt;</i><i>&amp;</i>&quot;");
}

TEST_F(Rewrite, ResultMayReachTheLimitButNotPassIt) {
  limit_ = 6;
  EXPECT_EQ(run(mask, {"a"}, "aaa", "xy"), "xyxyxy");
  EXPECT_EQ(fault_of([&] { run(mask, {"a"}, "aaab", "xy"); }), Fault::kTooLarge);
}

TEST_F(Rewrite, LabelThatIsNotTextIsRefused) {
  for (const std::string& label : {std::string("\xFF"), std::string(1, '\0')}) {
    const Compiled compiled(compile({"a"}, {}, {label}));
    EXPECT_EQ(fault_of([&] { Observer().observe(*compiled, "a"); }), Fault::kInvalidText);
  }
}

}  // namespace
}  // namespace ac::test
