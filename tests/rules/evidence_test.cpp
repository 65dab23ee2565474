// The option `evidence`: which occurrences make a rule hold, and what finding them costs.
#include "core/match/queries.h"
#include "core/rewrite/rewrite.h"
#include "support/checks.h"
#include "support/random_rules.h"

namespace ac::test {
namespace {

Options with_evidence(Options options = kWordOptions) {
  options.evidence = true;
  return options;
}

std::string marked(const Strings& rules, std::string_view text) {
  return Observer().observe(*Compiled(compile_rules(rules, {}, with_evidence())), text).highlighted;
}

TEST(Evidence, IsWhatMakesARuleHold) {
  EXPECT_EQ(marked({"George PRE/1 Bush"}, "George W. Bush met George Soros near a bush"),
            "[George] W. [Bush] met George Soros near a bush");
  EXPECT_EQ(marked({"york NOT NEAR/0 new"}, "New York is not York"), "New York is not [York]");
  EXPECT_EQ(marked({"(cat dog) OR bird"}, "a cat and a bird"), "a cat and a [bird]");
  EXPECT_EQ(marked({"(cat -dog) OR bird"}, "cat dog bird"), "cat dog [bird]");
  EXPECT_EQ(marked({"(a NEAR/0 b z) OR c"}, "a b c"), "a b [c]");
  EXPECT_EQ(marked({"a PRE/0 b PRE/0 c"}, "a b x b c x a b c"), "a b x b c x [a] [b] [c]");
  EXPECT_EQ(marked({"a PRE/0 b NOT PRE/0 c"}, "a b c x a b"), "a b c x [a] [b]");
  EXPECT_EQ(marked({"a (a NEAR/0 b)"}, "a x b x a b"), "[a] x b x [a] [b]");
}

TEST(Evidence, IsReportedOnceAndSpelledAsInItsOwnBranch) {
  const Compiled compiled(
      compile_rules({"(APPLE zzz) OR apple", "oil NEAR/1 x OR oil NEAR/1 y"}, {}, with_evidence()));
  EXPECT_EQ(Observer().observe(*compiled, "apple x oil y").by_mode[0].matches,
            (std::vector<Found>{{1, 1, 5, "apple", "apple"},
                                {2, 7, 1, "x", "x"},
                                {2, 9, 3, "oil", "oil"},
                                {2, 13, 1, "y", "y"}}));
}

TEST(Evidence, TakesTyposAndPunctuation) {
  Options options = with_evidence();
  options.typos = 1;
  options.ignore_punctuation = true;
  const Compiled compiled(
      compile_rules({"dominica NEAR/1 \"coca cola\"", "dominican PRE/0 cocacola"}, {}, options));
  const Outcome outcome = Observer().observe(*compiled, "Dominican Coca-Cola is x y Dominican");
  EXPECT_EQ(outcome.highlighted, "[Dominican] [Coca-Cola] is x y Dominican");
  EXPECT_EQ(outcome.by_mode[0].match_count, 4U);
  EXPECT_EQ(outcome.by_mode[2].matches.at(0).term, "dominican");
}

TEST(Evidence, AgreesWithTheReference) {
  size_t kept = 0;
  size_t left_out = 0;
  for (uint32_t seed = 0; seed < 800 && !HasFailure(); ++seed) {
    Random random(seed);
    RandomRules given([&](size_t count) { return random.between(0, count - 1); });
    Options options = options_from_bits(seed % kOptionCombinations);
    options.plurals = seed % 5 == 0;
    const Strings rules = texts_of(given.rules);
    const Compiled all(compile_rules(rules, given.extras, options, given.labels));
    options.evidence = true;
    const Compiled compiled(compile_rules(rules, given.extras, options, given.labels));
    const RulesReference reference(given.rules, options, given.labels, given.extras);
    Observer observer;
    for (size_t i = 0; i < 3; ++i) {
      const std::string text = given.text(24);
      const Outcome expected = reference.expect(text);
      EXPECT_EQ(observer.observe(*compiled, text, Charset::utf8(), i * 5), expected)
          << "seed " << seed << ", rules " << testing::PrintToString(rules) << ", text " << text;
      const Outcome without = observer.observe(*all, text);
      EXPECT_EQ(without.holding, expected.holding);
      kept += expected.by_mode[0].match_count;
      left_out += without.by_mode[0].match_count - expected.by_mode[0].match_count;
    }
  }
  EXPECT_GT(kept, 20'000U);
  EXPECT_GT(left_out, 10'000U);
}

// Matches of one more rule move the first round, and the end of a window, through the text.
TEST(Evidence, AgreesWithTheReferenceWhereverARoundEnds) {
  for (uint32_t seed = 0; seed < 200 && !HasFailure(); ++seed) {
    Random random(seed);
    RandomRules given([&](size_t count) { return random.between(0, count - 1); });
    Strings rules = texts_of(given.rules);
    rules.emplace_back("! NOT NEAR/0 absent");
    const Compiled compiled(compile_rules(rules, {}, with_evidence()));
    const std::string text = given.text(60);
    const std::string expected =
        RulesReference(given.rules, with_evidence(), {}, {}).expect(text).highlighted;
    for (size_t round = 0; round < 3; ++round) {
      const size_t count = 1024 - random.between(0, 60);
      const std::string gap(random.between(1, 1600), '.');
      const std::string padded = repeat("!", count).append(gap).append(text);
      Search search(heap());
      Bytes bytes(heap());
      highlight(search, *compiled, Document(padded, Charset::utf8()), {"[", "]", false},
                Output(bytes, kNoBudget));
      EXPECT_EQ(view_of(bytes).substr(3 * count + gap.size()), expected) << seed;
    }
  }
}

struct Cost {
  size_t polls;
  size_t memory;
  uint64_t matches;
};

Cost cost_of(const Automaton& automaton, std::string_view text, Mode mode = Mode::kOverlapping) {
  WatchedHost host;
  Search search(host);
  const uint64_t matches = count_matches(search, automaton, Document(text, Charset::utf8()), mode);
  return {host.polls, host.peak, matches};
}

TEST(Evidence, MemoryFollowsTheDistancesAndNotTheDocument) {
  const Compiled compiled(
      compile_rules({"a PRE/2 b NEAR/1 c", "d NOT NEAR/2 a", "e"}, {}, with_evidence()));
  const Cost cost = cost_of(*compiled, repeat("a x b c x x x d x x x b e a d x x x ", 40'000));
  EXPECT_EQ(cost.matches, 5 * 40'000U);
  EXPECT_LT(cost.memory, size_t{2} << 20);
  // Matches outside any chain let the last pair go.
  EXPECT_LT(cost_of(*compiled, "a b c " + repeat("e ", 300'000)).memory, size_t{1} << 20);
}

TEST(Evidence, TooManyMatchesInReachAreRefused) {
  const Compiled compiled(compile_rules({"*a* NEAR/1 b"}, {}, with_evidence()));
  EXPECT_EQ(fault_of([&] { cost_of(*compiled, repeat("a", 2'200'000) + " b"); }), Fault::kTooLarge);
}

TEST(Evidence, ManyRulesThatReportEveryMatchTakeLittleMemory) {
  Strings rules;
  for (size_t number = 0; number < 1000; ++number)
    rules.emplace_back("a NEAR/0 (b OR w" + std::to_string(number) + ")");
  const Compiled compiled(compile_rules(rules, {}, with_evidence()));
  const Cost cost = cost_of(*compiled, repeat("a b x a x ", 600));
  EXPECT_EQ(cost.matches, 1000 * 1200U);
  EXPECT_LT(cost.memory, size_t{20} << 20);
}

// Compares the work on `start`, followed by half a megabyte of `filler`, with that on prose.
void expect_bounded(const Strings& rules, const std::string& start, std::string_view filler) {
  const Compiled compiled(compile_rules(rules, {}, with_evidence()));
  const auto work_on = [&](const std::string& text) {
    WatchedHost host;
    Observer({}, host).headline(*compiled, text, 40, 3);
    return std::pair(cost_of(*compiled, text).polls, host.polls);
  };
  const std::string text = start + repeat(filler, 500'000 / filler.size());
  const std::string_view prose = "The quick brown fox jumps over the lazy dog. ";
  const auto of_prose = work_on(repeat(prose, text.size() / prose.size()));
  const auto of_text = work_on(text);
  EXPECT_GT(of_prose.first, 10U);
  EXPECT_LE(of_text.first, 200 * of_prose.first);
  EXPECT_LE(of_text.second, 200 * of_prose.second);
}

// Each text makes every rule hold, and then repeats their words with no partner in reach.
TEST(Evidence, NoTextCosts200TimesWhatProseDoes) {
  struct Shape {
    std::string rule;
    std::string holding;
    std::string filler;
  };
  for (const Shape& shape :
       {Shape{"a NEAR/2 #", "a #", "a "}, Shape{"a NEAR/2 b NEAR/2 #", "a b #", "a b "},
        Shape{"# PRE/1 (a OR b) NOT NEAR/1 c", "# a", "a b c "},
        Shape{"# NOT NEAR/1 (a OR b)", "#", "a b "}, Shape{"(a b z) OR #", "#", "a b "}}) {
    Strings rules;
    std::string holding;
    for (size_t number = 0; number < 5000; ++number) {
      const auto numbered = [&](std::string text) {
        return text.replace(text.find('#'), 1, "w" + std::to_string(number));
      };
      rules.emplace_back(numbered(shape.rule));
      holding += numbered(shape.holding) + " x x x ";
    }
    SCOPED_TRACE(shape.rule);
    expect_bounded(rules, holding, shape.filler);
  }
}

// Every word is in hundreds of rules, whether or not the text makes them hold.
TEST(Evidence, NoTextCosts200TimesWhatProseDoesWithAGridOfNames) {
  Strings rules;
  std::string holding;
  std::string filler;
  for (size_t first = 0; first < 300; ++first) {
    const std::string name = "f" + std::to_string(first);
    for (size_t last = 0; last < 300; ++last) {
      rules.emplace_back(name + " PRE/0 l" + std::to_string(last));
      holding += name + " l" + std::to_string(last) + " ";
    }
    filler += "l" + std::to_string(first) + " " + name + " x ";
  }
  expect_bounded(rules, "", filler);
  expect_bounded(rules, holding, filler);
}

TEST(Evidence, ASearchCanBeCancelledAnywhereAndIsThenWholeAgain) {
  const Compiled compiled(compile_rules({"a NEAR/1 b PRE/0 c"}, {}, with_evidence()));
  const std::string text = repeat("a b c x x a x x ", 2000);
  const Document document(text, Charset::utf8());
  for (size_t poll = 1;; ++poll) {
    WatchedHost host;
    host.cancelling_poll = poll;
    Search search(host);
    try {
      count_matches(search, *compiled, document, Mode::kOverlapping);
      ASSERT_GT(poll, 10U);
      break;
    } catch (const WatchedHost::Cancelled&) {
      ASSERT_EQ(count_matches(search, *compiled, document, Mode::kOverlapping), 6000U);
    }
  }
}

}  // namespace
}  // namespace ac::test
