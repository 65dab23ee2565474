#include "core/match/rewrite.h"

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

TEST_F(Rewrite, OverlappingMatchesCannotBeReplaced) {
  EXPECT_EQ(fault_of([&] { run(replace, {"a"}, "", Field(), Mode::kOverlapping); }),
            Fault::kInvalidArgument);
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
