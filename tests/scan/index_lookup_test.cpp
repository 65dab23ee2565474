#include <numeric>

#include "support/checks.h"

namespace ac::test {
namespace {

const Alphabet kLetters = alphabet_of(U"abcdefghijklmnopqrstuvwxyz");

bool has_index(const Strings& keywords) {
  return Compiled(compile(keywords))->tables().index().exists();
}

TEST(IndexLookup, OnlyListsThatItTellsApartHaveAnIndex) {
  Random random(1);
  Strings words = random.keywords(2000, kLetters, 5, 12);
  EXPECT_TRUE(has_index(words));
  words.emplace_back("a");
  EXPECT_FALSE(has_index(words));
  EXPECT_FALSE(has_index({}));
  EXPECT_FALSE(has_index(random.keywords(10, kLetters, 128, 130)));
  EXPECT_FALSE(has_index(random.keywords(12'000, kLetters, 100, 100)));
  EXPECT_TRUE(has_index(Strings(1000, "repeated")));
}

TEST(IndexLookup, EveryLengthWithEveryByteWrongOrCutOff) {
  Random random(2);
  const std::string longest = random.text(kLetters, 130, 130);
  for (size_t length = 1; length <= longest.size();
       length += length < 34 || length > 124 ? 1 : 13) {
    const std::string keyword = longest.substr(0, length);
    // The shorter keyword lets through the fine filter what the longer one must refuse.
    Comparison comparison({keyword, keyword.substr(0, 3)});
    ASSERT_EQ(comparison.automaton().tables().index().exists(), length <= IndexRecord::kMaxLength);
    const std::string whole = repeat(".", Head::kSize) + keyword;
    for (size_t place = 0; place < length; ++place) {
      std::string wrong = keyword;
      wrong[place] = '.';
      ASSERT_TRUE(comparison.agrees(wrong + whole));
      // The rest of the keyword lies just past the end of the text.
      ASSERT_TRUE(comparison.agrees(std::string_view(whole).substr(0, Head::kSize + place)));
    }
  }
}

TEST(IndexLookup, NothingPastTheEndIsTakenForAKeywordsBytes) {
  for (const char last : {'\0', '.', 'k'}) {
    Strings keywords;
    for (const size_t count : {0, 1, 2, 13, 14, 20})
      keywords.push_back("key" + std::string(count, last));
    Comparison comparison(keywords, {.binary = true});
    ASSERT_TRUE(comparison.automaton().tables().index().exists());
    for (size_t count = 0; count <= 20; ++count) {
      ASSERT_TRUE(comparison.agrees(repeat(".", Head::kSize) + "key" + std::string(count, last), 0,
                                    Charset::loose_utf8()));
    }
  }
}

TEST(IndexLookup, CrowdedBucketsAreLeftToTheTrie) {
  Random random(3);
  Strings awkward;
  for (const auto& ending : random.keywords(30, alphabet_of(U"ab"), 0, 5))
    awkward.push_back("inter" + ending.value_or(""));
  awkward.push_back(random.text(kLetters, 200, 200));
  awkward.push_back(awkward.back().value_or("").substr(0, 7));
  Strings keywords = random.keywords(1000, kLetters, 5, 20);
  keywords.insert(keywords.end(), awkward.begin(), awkward.end());

  Comparison comparison(keywords);
  const PrefixIndex& index = comparison.automaton().tables().index();
  ASSERT_TRUE(index.exists());
  EXPECT_EQ(index.start_of(index.shape().bucket_of(load<Head>("inter..........."))),
            PrefixIndex::kCrowded);
  for (int round = 0; round < 10; ++round) {
    ASSERT_TRUE(comparison.agrees(random.text_with(awkward, kLetters, 20, 3) +
                                  random.text_with(keywords, kLetters, 40, 3)));
  }
}

TEST(IndexLookup, GivesUpOnABatchThatCostsTooMuch) {
  const LookUpKernel look_up = look_up_kernel(best_simd());
  if (look_up == nullptr) GTEST_SKIP() << "this CPU has no vector kernel";
  Random random(4);
  Strings keywords = random.keywords(100, kLetters, 6, 9);
  keywords.insert(keywords.end(), {repeat("a", 100) + "b", repeat("z", 200) + "y"});
  const Compiled compiled(compile(keywords));
  ASSERT_TRUE(compiled->tables().index().exists());
  std::vector<uint16_t> candidates(100);
  std::iota(candidates.begin(), candidates.end(), 0);
  std::vector<Hit> hits(candidates.size());
  for (const std::string& text : {repeat("a", 400), repeat("z", 400)}) {
    const Haystack haystack{bytes_of(text), 400, 0, 400};
    EXPECT_EQ(look_up(compiled->tables(), haystack, candidates, 400, hits.data()), kOverBudget);
    EXPECT_EQ(look_up(compiled->tables(), haystack, candidates, 40'000, hits.data()), 0U);
  }
}

}  // namespace
}  // namespace ac::test
