// Exceptions, wildcards and case-sensitive keywords.
#include "core/match/queries.h"
#include "support/matched.h"
#include "support/random_words.h"

namespace ac::test {
namespace {

// Returns the number of matches.
uint64_t compare_random_lists(uint32_t seed, const Alphabet& alphabet, int lists,
                              bool with_text_options) {
  Random random(seed);
  const auto pick = [&](size_t count) { return random.between(0, count - 1); };
  uint64_t matches = 0;
  for (int list = 0; list < lists && !testing::Test::HasFailure(); ++list) {
    SCOPED_TRACE(list);
    Options options = options_from_bits(pick(kOptionCombinations) | pick(4));
    if (with_text_options) options = with_random_text_options(options, pick);
    const size_t first = pick(alphabet.size());
    Alphabet letters{" "};
    for (size_t i = 0; i < 6; ++i) letters.push_back(alphabet[(first + i) % alphabet.size()]);
    Strings keywords = random.keywords(random.between(1, 14), letters, 1, 3);
    const std::string text = random.text_with(keywords, letters, 20, 2);
    const Extras extras = random_extras(keywords, pick);
    const Strings labels = random.keywords(pick(2) * keywords.size(), {"x", "y"}, 1, 2);
    Comparison comparison(keywords, options, labels, extras);
    EXPECT_TRUE(comparison.agrees(text, pick(9)));
    matches += comparison.matches();
  }
  return matches;
}

TEST(Sieve, RandomListsOfFewLettersAgreeWithTheReference) {
  EXPECT_GT(compare_random_lists(1, alphabet_of(U"aAaAbB*\\sSß"), 1500, false), 10'000U);
}

TEST(Sieve, RandomListsWithEveryArgumentAgreeWithTheReference) {
  EXPECT_GT(compare_random_lists(2, alphabet_of(kAwkwardChars), 1500, true), 5'000U);
}

TEST(Sieve, AStarIsAWildcardOnlyAtAnEnd) {
  const Extras stars{.wildcards = true};
  EXPECT_EQ(matched({"ab*", "*yz"}, stars, "abc cab xyz yzx"), (Texts{"ab", "yz"}));
  EXPECT_EQ(matched({"a*b", "c\\*d"}, stars, "axb a*b c*d c\\*d"), (Texts{"a*b", "c\\*d"}));
  EXPECT_EQ(matched({"a\\*", "\\*b", "f**"}, stars, "ab a* *b fx f*x"), (Texts{"a*", "*b", "f*"}));
  EXPECT_EQ(matched({"*", "**", "***", " * "}, stars, "a * ** ***"), Texts{});
  EXPECT_EQ(matched({"\\*"}, stars, "a * b"), Texts{"*"});
  EXPECT_EQ(matched({"\uFEFF*yz\r", " ab* \r"}, stars, "xyz abc"), (Texts{"yz", "ab"}));
  EXPECT_EQ(matched({"ab* "}, stars, "abc ab* ", {}), Texts{"ab* "});
}

TEST(Sieve, AWildcardDoesNotCutAUnit) {
  EXPECT_EQ(matched({"mas*", "*se"}, {.wildcards = true}, "Maße masks"), Texts{"mas"});
}

TEST(Sieve, AnExceptionMustCoverAllOfAMatchByItself) {
  EXPECT_EQ(matched({"b c", "b"}, {.exceptions = {"a b", "c d"}}, "a b c d"), Texts{"b c"});
  EXPECT_EQ(matched({"a", "a b c"}, {.exceptions = {"a b"}}, "a b c, a bc"), (Texts{"a b c", "a"}));
  EXPECT_EQ(matched({"a"}, {.exceptions = {"A"}}, "a"), Texts{});
}

TEST(Sieve, CaseIsAllThatACaseSensitiveKeywordHeeds) {
  EXPECT_EQ(matched({"New York", "ВОЗ"}, {.case_sensitive = {true, true}},
                    "new York New\r\nYork Ｎew Yo\u00ADrk воз ВОЗ"),
            (Texts{"New\r\nYork", "Ｎew Yo\u00ADrk", "ВОЗ"}));
}

TEST(Sieve, HoldsAcrossWindowsAndPieces) {
  const Extras extras{true, {"the WHO says", "*class*"}, {}, {true, false, true}};
  for (const Options& options : {kWordOptions, Options{}}) {
    Comparison comparison({"WHO", "*ass*", "É*"}, options, {}, extras);
    for (size_t gap = 8150; gap < 8200; gap += 2) {
      const std::string text = repeat(".", gap) + "the WHO says classy WHO who Éa éa mass ";
      ASSERT_TRUE(comparison.agrees(text + repeat(".", 100), gap % 4 == 0 ? 0 : 4096)) << gap;
    }
    EXPECT_EQ(comparison.matches(), 25U * 3);
  }
}

TEST(Sieve, ALongRunInsideACaseSensitiveMatchTakesLittleMemory) {
  const Compiled compiled(compile_words({"A B"}, {.case_sensitive = {true}}, kWordOptions));
  for (const std::string_view filler : {" ", "\u00AD"}) {
    const std::string run = repeat(filler, 500'000);
    const std::string text = ("A " + run + "B, A ").append(run).append("b");
    WatchedHost host;
    Search search(host);
    Pieces pieces(text, 5000);
    EXPECT_EQ(count_matches(search, *compiled, Document(pieces, text.size(), Charset::utf8()),
                            Mode::kOverlapping),
              1U);
    EXPECT_LT(host.peak, 200'000U);
  }
}

TEST(Sieve, ExceptionsAddNoWorkForEachNestedOrEqualKeyword) {
  const std::string text = repeat("a", 200'000);
  const auto polls_for = [&](size_t depth, const char* exception, Mode mode) {
    Strings keywords(depth, "aaa");
    for (size_t length = 1; length <= depth; ++length) keywords.emplace_back(repeat("a", length));
    const Compiled compiled(compile_words(keywords, {.exceptions = {exception}}, {}));
    WatchedHost host;
    Search search(host, {.filter = false});
    EXPECT_GT(count_matches(search, *compiled, Document(text, Charset::utf8()), mode), 0U);
    return host.polls;
  };
  for (const Mode mode : kModes) EXPECT_LT(polls_for(500, "b", mode), 2 * polls_for(5, "b", mode));
  EXPECT_LT(polls_for(500, "aa", Mode::kLeftmostLongest),
            2 * polls_for(5, "aa", Mode::kLeftmostLongest));
}

// Of counting, tagging and tallying in each mode, none of which lists the matches.
size_t work_of_summaries(const Strings& keywords, const Extras& extras, const Options& options,
                         const std::string& text) {
  const Compiled compiled(compile_words(keywords, extras, options));
  const Document document(text, Charset::utf8());
  WatchedHost host;
  Search search(host, {.filter = false});
  for (const Mode mode : kModes) {
    EXPECT_GT(count_matches(search, *compiled, document, mode), 0U);
    Tally(host).count(search, *compiled, document, mode);
    Tagger(host).tags(search, *compiled, document, mode);
  }
  return host.polls;
}

TEST(Sieve, CopiesOfACaseSensitiveKeywordAreTestedOnce) {
  const std::string text = repeat("who WHO Who ", 5'000);
  Options with_plurals = kWordOptions;
  with_plurals.plurals = true;
  const auto work_for = [&](size_t copies, const Texts& spellings, const Options& options) {
    Strings keywords{"who"};
    Extras extras{.exceptions = Strings(copies, "wh"), .case_sensitive = {false}};
    for (size_t i = 0; i < copies; ++i) {
      keywords.emplace_back(repeat(" ", i % 7) + spellings[i % spellings.size()]);
      extras.case_sensitive.push_back(true);
    }
    return work_of_summaries(keywords, extras, options, text);
  };
  for (const Options& options : {kWordOptions, with_plurals}) {
    const Texts alike{"WHO", "W\u00ADHO", "ＷHO"};
    EXPECT_LT(work_for(1000, alike, options), 2 * work_for(3, alike, options));
  }
  EXPECT_LT(work_for(1000, {"WHO", "Who"}, kWordOptions),
            2 * work_for(2, {"WHO", "Who"}, kWordOptions));
}

TEST(Sieve, NestedWildcardsAddNoWorkForEach) {
  const std::string text = repeat("a", 100'000) + " b";
  const auto nested = [](size_t depth) {
    Strings entries;
    for (size_t length = 1; length <= depth; ++length)
      entries.emplace_back("*" + repeat("a", length) + "*");
    return entries;
  };
  const auto as_keywords = [&](size_t depth) {
    return work_of_summaries(nested(depth), {.wildcards = true}, kWordOptions, text);
  };
  const auto as_exceptions = [&](size_t depth) {
    return work_of_summaries({"*a*", "b"}, {true, nested(depth)}, kWordOptions, text);
  };
  EXPECT_LT(as_keywords(500), 2 * as_keywords(5));
  EXPECT_LT(as_exceptions(500), 2 * as_exceptions(5));
}

}  // namespace
}  // namespace ac::test
