// Case-sensitive matches that are long, or overlap, against the reference matcher.
#include "support/checks.h"

namespace ac::test {
namespace {

TEST(CaseCheck, OverlappingMatchesAgreeWithTheReference) {
  const Alphabet letters{"я", "я", "я", "я", "Я", "я\u00AD"};
  Random random(1);
  uint64_t matches = 0;
  for (size_t round = 0; round < 60; ++round) {
    const Strings keywords = random.keywords(4, letters, 1, 12);
    Comparison comparison(keywords, {.ignore_case = true, .normalize_unicode = true}, {},
                          {.case_sensitive = {true, true, true, true}});
    // Documents of one length, since each must be read anew wherever it lies.
    for (size_t piece_size : {0, 0, 7})
      ASSERT_TRUE(comparison.agrees(random.text(letters, 60, 60), piece_size)) << round;
    matches += comparison.matches();
  }
  EXPECT_GT(matches, 3000U);
}

TEST(CaseCheck, FindsEachPlaceInALongStretch) {
  const Compiled compiled(
      compile_words({repeat("aB", 100)}, {.case_sensitive = {true}}, {.ignore_case = true}));
  const std::string text = repeat(repeat("aB", 149) + "ab", 200);
  EXPECT_EQ(Observer().observe(*compiled, text).by_mode[0].match_count, 200U * 50);
}

}  // namespace
}  // namespace ac::test
