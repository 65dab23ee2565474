// What rules cost, in work reported to the host and in memory.
#include "core/match/queries.h"
#include "support/checks.h"

namespace ac::test {
namespace {

// `pattern` with each number in place of its "#".
Strings numbered(const std::string& pattern, size_t count) {
  Strings rules;
  for (size_t number = 0; number < count; ++number) {
    rules.emplace_back(std::string(pattern).replace(pattern.find('#'), 1, std::to_string(number)));
  }
  return rules;
}

struct Cost {
  size_t polls;
  size_t memory;
  size_t holding;
};

// Each time with a new Search, as in a statement of its own.
Cost cost_of(const Strings& rules, std::string_view text, size_t times,
             const Options& options = kWordOptions) {
  const Compiled compiled(compile_rules(rules, {}, options));
  const Document document(text, Charset::utf8());
  WatchedHost host;
  size_t holding = 0;
  for (; times > 0; --times) {
    Search search(host);
    holding = search.holding_rules(*compiled, document).size();
    EXPECT_EQ(contains(search, *compiled, document), holding > 0);
  }
  return {host.polls, host.peak, holding};
}

TEST(RuleCost, ACommonWordBesideARareOneWakesNothing) {
  for (const char* const pattern :
       {"government w#", "w# government", "(government OR the) w# -of", "government NEAR/5 w#",
        "w# (government NEAR/1 the)", "NOT (NOT w# OR NOT government)"}) {
    const std::string_view text = "the government and w7 in the end";
    const Cost few = cost_of(numbered(pattern, 10), text, 2000);
    const Cost many = cost_of(numbered(pattern, 10'000), text, 2000);
    EXPECT_EQ(many.holding, 1U) << pattern;
    EXPECT_LE(many.polls, 2 * few.polls + 2) << pattern;
    EXPECT_LE(many.memory, few.memory + 1024) << pattern;
  }
  // The measure does show rules that are woken.
  EXPECT_GT(cost_of(numbered("the -w#", 10'000), "the", 200).polls, 200U);
}

TEST(RuleCost, NearIsLinearInTheMatchesAndKeepsFewOfThem) {
  for (const char* const rule :
       {"a NEAR/0 b", "(a OR c OR d) NEAR/0 (b OR e OR f)", "a NEAR/9999999 z", "a PRE/1 b PRE/1 d",
        "(a OR c) NOT NEAR/1 (b OR e)"}) {
    const std::string_view part = "a x b x c x e x d x f x ";
    const Cost small = cost_of({rule}, repeat(part, 10'000), 1);
    const Cost large = cost_of({rule}, repeat(part, 80'000), 1);
    EXPECT_EQ(large.holding, 0U) << rule;
    EXPECT_GT(small.polls, 4U) << rule;
    EXPECT_LE(large.polls, 9 * (small.polls + 1)) << rule;
    EXPECT_LE(large.memory, size_t{1} << 20) << rule;
  }
}

TEST(RuleCost, NearsThatShareACommonWordDoNotEachReadItsMatches) {
  const std::string text = repeat("the x of x ", 30'000);
  for (const char* const pattern : {"the NEAR/3 w#", "w# (the NEAR/0 of)"}) {
    EXPECT_LE(cost_of(numbered(pattern, 2000), text, 1).polls,
              2 * cost_of(numbered(pattern, 1), text, 1).polls)
        << pattern;
  }
}

TEST(RuleCost, ARuleThatWatchesManyTermsIsNotRunForEach) {
  std::string rule = "(w";
  std::string text;
  for (const auto& word : numbered("w#", 20'000)) {
    rule += " OR " + *word;
    text += *word + " ";
  }
  // Every run reads each of the NOTs, and the square of their number is 12,000 polls.
  const Cost cost = cost_of({rule + ")" + repeat(" -x", 20'000) + " -w0"}, text, 1);
  EXPECT_EQ(cost.holding, 0U);
  EXPECT_LT(cost.polls, 300U);
}

TEST(RuleCost, NestedKeywordsTakeOnePass) {
  Strings rules;
  for (size_t length = 1; length <= 500; ++length) rules.emplace_back(repeat("a", length) + " b");
  EXPECT_LT(cost_of(rules, repeat("a", 100'000), 1, {}).polls, 300U);
}

TEST(RuleCost, NestedWildcardsThatHaveAllBeenFoundCostNoMore) {
  std::string rule = "absent";
  for (size_t length = 1; length <= 200; ++length) rule += " *" + repeat("a", length) + "*";
  const std::string text = repeat("a", 200'000);
  EXPECT_LT(cost_of({rule}, text, 1).polls,
            2 * cost_of({"absent *" + repeat("a", 200) + "*"}, text, 1).polls);
}

TEST(RuleCost, SpellingsThatFoldAlikeAreOneTerm) {
  const std::string text = repeat("the eel sees Eve ", 60);
  for (const char* const sign : {"", "="}) {
    const auto polls_for = [&](size_t count) {
      std::string rule = "absent";
      for (size_t i = 0; i < count; ++i) {
        rule.append(" ").append(sign).append("*\"");
        rule += repeat(" ", i % 32) + "e" + repeat(" ", i / 32) + "\"*";
      }
      return cost_of({rule}, text, 300).polls;
    };
    EXPECT_LE(polls_for(1000), polls_for(1) + 1) << sign;
  }
}

TEST(RuleCost, OverlappingMatchesOfALongPhraseAreNotEachRead) {
  for (const char* const word : {"a ", "Я "}) {
    for (const auto& pattern : {std::pair("=\"", "\" b"), std::pair("\"", "\" NEAR/1 b")}) {
      const auto polls_for = [&](size_t words) {
        const std::string rule = pattern.first + repeat(word, words) + pattern.second;
        return cost_of({rule}, repeat(word, 2 * words), 1).polls;
      };
      EXPECT_LE(polls_for(40'000), 16 * polls_for(5000)) << word << pattern.second;
    }
  }
}

TEST(RuleCost, ASkippedRunIsNotFoldedAgainForEachMatchThatHasIt) {
  const std::string text = repeat("A ", 200) + repeat("\u00AD", 200'000) + repeat("A ", 200);
  const auto polls_for = [&](size_t words) {
    return cost_of({"=\"" + repeat("A ", words) + "\" b"}, text, 1).polls;
  };
  EXPECT_LT(polls_for(200), 2 * polls_for(2));
}

TEST(RuleCost, ChainsThatWouldKeepTooManyMatchesAreRefused) {
  const std::string text = repeat("a", 2'200'000);
  EXPECT_EQ(fault_of([&] { cost_of({"*a* NEAR/1 b NEAR/1 c"}, text, 1); }), Fault::kTooLarge);
}

TEST(RuleCost, ContainsStopsOnceARuleIsSureToHold) {
  const std::string text = "a " + repeat("x ", 20'000) + "b " + repeat("x ", 500'000) + "z";
  const auto read = [&](const char* rule, bool expected) {
    Pieces pieces(text, 4096);
    Search search(heap());
    EXPECT_EQ(contains(search, *Compiled(compile_rules({rule})),
                       Document(pieces, text.size(), Charset::utf8())),
              expected)
        << rule;
    return pieces.furthest();
  };
  for (const char* const rule : {"a b", "a NEAR/30000 b", "b OR -c", "-z OR a b", "-(-a OR -b)"}) {
    EXPECT_LT(read(rule, true), 100'000U) << rule;
  }
  for (const char* const rule : {"a -z", "-z", "a -(x NEAR/0 z)"})
    EXPECT_EQ(read(rule, false), text.size()) << rule;
}

}  // namespace
}  // namespace ac::test
