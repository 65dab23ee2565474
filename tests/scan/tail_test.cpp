#include "support/checks.h"

namespace ac::test {
namespace {

const Alphabet kLetters = alphabet_of(U"abcdefghijklmnopqrstuvwxyz");

TEST(Tails, EveryLengthWithEveryByteWrongOrCutOff) {
  Random random(2);
  const std::string longest = random.text(kLetters, 140, 140);
  for (size_t length = 1; length <= longest.size();
       length += length < 34 || length > 128 ? 1 : 19) {
    const std::string keyword = longest.substr(0, length);
    // The shorter keyword passes the screen where the longer one must be refused.
    Comparison comparison({keyword, keyword.substr(0, 3), keyword});
    const std::string whole = repeat(".", 16) + keyword;
    for (size_t place = 0; place < length; place += place < 8 || place + 8 > length ? 1 : 7) {
      std::string wrong = keyword;
      wrong[place] = '.';
      ASSERT_TRUE(comparison.agrees(wrong + whole));
      // The rest of the keyword lies just past the end of the text.
      ASSERT_TRUE(comparison.agrees(std::string_view(whole).substr(0, 16 + place)));
    }
  }
}

TEST(Tails, TakeNoStatesEvenForRepeatedKeywords) {
  const auto states = [](const Strings& keywords) {
    return Compiled(compile(keywords))->tables().state_count();
  };
  EXPECT_EQ(states({"keyword"}), 2U);
  EXPECT_EQ(states(Strings(100, "keyword")), 2U);
  EXPECT_EQ(states({"keyword", "keyboard"}), 9U);
  EXPECT_EQ(states({repeat("k", Tail::kLongest + 10)}), 11U);
}

TEST(Tails, NothingPastTheEndIsTakenForAKeywordsBytes) {
  for (const char last : {'\0', '.', 'k'}) {
    Strings keywords;
    for (const size_t count : {0, 1, 2, 13, 14, 20})
      keywords.push_back("key" + std::string(count, last));
    Comparison comparison(keywords, {.binary = true});
    for (size_t count = 0; count <= 20; ++count) {
      for (const size_t before : {0, 16}) {
        ASSERT_TRUE(comparison.agrees(repeat(".", before) + "key" + std::string(count, last), 0,
                                      Charset::loose_utf8()));
      }
    }
  }
}

TEST(Tails, KeywordsStartInsideOthersTails) {
  Random random(3);
  const std::string text = random.text(alphabet_of(U"abc"), 600, 600);
  Strings keywords;
  while (keywords.size() < 200)
    keywords.emplace_back(text.substr(random.between(0, 500), random.between(1, 150)));
  Comparison comparison(keywords);
  EXPECT_TRUE(comparison.agrees(text));
  EXPECT_TRUE(comparison.agrees(text.substr(0, 300) + text.substr(301), 64));
}

}  // namespace
}  // namespace ac::test
