#include <sstream>

#include "core/match/queries.h"
#include "support/checks.h"
#include "support/random_rules.h"
#include "support/reference_headline.h"

namespace ac::test {
namespace {

std::string of_words(const Strings& keywords, std::string_view text, size_t context,
                     size_t max_fragments = 3) {
  const Compiled compiled(compile_words(keywords, {}, kWordOptions));
  return Observer().headline(*compiled, text, context, max_fragments);
}

std::string of_rule(const std::string& rule, std::string_view text, size_t context,
                    size_t max_fragments = 3) {
  return Observer().headline(*Compiled(compile_rules({rule})), text, context, max_fragments);
}

const std::string kGap = repeat(" x", 30) + " ";

TEST(Headline, PrefersKeywordsNotYetShown) {
  const std::string text =
      "cat 1" + kGap + "cat 2" + kGap + "dog 3" + kGap + "cat dog" + kGap + "ox";
  EXPECT_EQ(of_words({"cat", "dog", "ox"}, text, 2, 1), "x [cat] [dog] x");
  EXPECT_EQ(of_words({"cat", "dog", "ox"}, text, 2, 2), "x [cat] [dog] x|x [ox]");
  EXPECT_EQ(of_words({"cat", "dog", "ox"}, text, 2, 3), "[cat] 1|x [cat] [dog] x|x [ox]");
  EXPECT_EQ(of_words({"cat"}, text, 2, 0), "");
}

TEST(Headline, FindsANewKeywordAfterAnyNumberOfMatches) {
  const std::string text = repeat("cat" + kGap, 5000) + "cat dog";
  EXPECT_EQ(of_words({"cat", "dog"}, text, 2, 2), "[cat] x|x [cat] [dog]");
}

TEST(Headline, WithNoMatchIsTheStartOfTheDocument) {
  EXPECT_EQ(of_words({"cat"}, "one two three", 5), "one two ");
  EXPECT_EQ(of_words({"cat"}, "日本語の文章です", 2), "日本語の");
  EXPECT_EQ(of_words({"cat"}, " Überraschung", 2), " Übe");
  EXPECT_EQ(of_words({"cat"}, "one", 0), "");
  EXPECT_EQ(of_rule("NOT cat", "one two", 40), "one two");
}

TEST(Headline, APartStopsGrowing) {
  EXPECT_EQ(of_words({"cat"}, repeat("cat ", 1000), 2, 2),
            "[cat] [cat] [cat] [cat] |[cat] [cat] [cat] [cat] ");
  EXPECT_EQ(of_words({"new york", "york city"}, "in new york city now", 0), "[new york city]");
  EXPECT_EQ(Observer().headline(*Compiled(compile({"aa"})), repeat("a", 1000), 2, 1),
            "[" + repeat("a", 16) + "]");
}

TEST(Headline, ShowsEvidenceAndKeepsTheSidesOfANearTogether) {
  const std::string text = "oil" + kGap + "price" + kGap + "so oil is at a new price now";
  EXPECT_EQ(of_rule("oil NEAR/4 price", text, 3), "so [oil] is at a new [price] ");
  EXPECT_EQ(of_rule("oil NEAR/4 price", text, 0), "[oil] is at a new [price]");
  EXPECT_EQ(of_rule("a PRE/1 b PRE/1 c", "x a x b x c x", 0), "[a] x [b] x [c]");
  // Only what lies between them can make sides too far apart to show.
  EXPECT_EQ(of_rule("oil NEAR/0 price", "oil " + repeat("- ", 5000) + "price", 2),
            "[oil] -|- [price]");
}

TEST(Headline, OfKeywordsAgreesWithTheReference) {
  const Alphabet letters = alphabet_of(U"abAé上 ");
  const Alphabet noise = alphabet_of(U"xyzß   .東\u0301");
  size_t compared = 0;
  for (uint32_t seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    Random random(seed);
    const Options options = options_from_bits(seed % kOptionCombinations);
    const Strings keywords = random.keywords(random.between(1, 6), letters, 1, 3);
    const std::string text = random.text_with(keywords, noise, random.between(0, 10), 20);
    std::vector<Found> matches = Reference(keywords, options).expect(text).by_mode[0].matches;
    for (Found& match : matches) match.term = keywords[match.keyword - 1].value_or("");
    const size_t context = random.between(1, 8);
    const size_t max_fragments = random.between(1, 4);
    const auto expected = ReferenceHeadline(text, options, matches).expect(context, max_fragments);
    if (!expected) continue;
    ++compared;
    EXPECT_EQ(
        Observer().headline(*Compiled(compile(keywords, options)), text, context, max_fragments),
        *expected)
        << seed;
  }
  EXPECT_GT(compared, 800U);
}

// In these texts, the sides of a NEAR are always within twice the context of each other.
TEST(Headline, OfRulesAgreesWithTheReference) {
  size_t with_several_parts = 0;
  for (uint32_t seed = 0; seed < 600 && !HasFailure(); ++seed) {
    Random random(seed);
    RandomRules given([&](size_t count) { return random.between(0, count - 1); });
    Options options = options_from_bits(seed % kOptionCombinations);
    const Compiled compiled(compile_rules(texts_of(given.rules), given.extras, options));
    options.evidence = true;
    std::string text;
    for (size_t part = 0; part < 4; ++part) text += given.text(6) + repeat(" y", 50) + " ";
    const Outcome evidence = RulesReference(given.rules, options, {}, given.extras).expect(text);
    const size_t max_fragments = random.between(1, 4);
    const auto expected =
        ReferenceHeadline(text, options, evidence.by_mode[0].matches).expect(30, max_fragments);
    if (!expected) continue;
    with_several_parts += expected->find('|') != std::string::npos ? 1 : 0;
    EXPECT_EQ(Observer().headline(*compiled, text, 30, max_fragments), *expected) << seed;
  }
  EXPECT_GT(with_several_parts, 200U);
}

TEST(Headline, EachPartOfAChainHoldsTheWholeChain) {
  const Alphabet words{"a ", "b ", "c ", "x ", "x ", "long "};
  size_t parts = 0;
  for (uint32_t seed = 0; seed < 600 && !HasFailure(); ++seed) {
    Random random(seed);
    std::string rule = "a";
    for (size_t links = random.between(1, 3); links > 0; --links) {
      rule += random.between(0, 1) == 0 ? " NEAR/" : " PRE/";
      rule += std::to_string(random.between(0, 4)) + " " + words[random.between(0, 2)];
    }
    const Compiled compiled(compile_rules({rule}));
    const std::string text = random.text(words, 0, 100);
    Search search(heap());
    if (!contains(search, *compiled, Document(text, Charset::utf8()))) continue;
    std::istringstream headline(Observer().headline(*compiled, text, random.between(0, 4), 5));
    for (std::string part; std::getline(headline, part, '|'); ++parts)
      EXPECT_TRUE(contains(search, *compiled, Document(part, Charset::utf8()))) << seed << part;
  }
  EXPECT_GT(parts, 800U);
}

TEST(Headline, NoTextCosts200TimesWhatProseDoesOrMuchMemory) {
  const auto cost_of = [](const Automaton& automaton, const std::string& part, size_t context) {
    const std::string text = repeat(part, 600'000 / part.size()) + " end";
    WatchedHost host;
    Observer({}, host).headline(automaton, text, context, 3);
    EXPECT_LT(host.peak, size_t{6} << 20) << part.size();
    return host.polls;
  };
  const Compiled words(compile({"я", "a", repeat("a", 3000), "end"}));
  const Compiled rules(compile_rules({"я NEAR/2000 b", "a PRE/0 a", "end"}));
  for (const Compiled* const compiled : {&words, &rules}) {
    const size_t of_prose = cost_of(**compiled, "The quick brown fox jumps over the dog. ", 40);
    EXPECT_GT(of_prose, 10U);
    for (const std::string& part : {std::string("a"), std::string("a "), std::string("я-"),
                                    repeat("я ", 400) + "b ", repeat("я", 90) + " a "}) {
      for (const size_t context : {0, 40})
        EXPECT_LE(cost_of(**compiled, part, context), 200 * of_prose) << part.size();
    }
  }
}

}  // namespace
}  // namespace ac::test
