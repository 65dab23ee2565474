// What rules find, against the reference evaluator.
#include "core/match/queries.h"
#include "support/checks.h"
#include "support/random_rules.h"

namespace ac::test {
namespace {

std::vector<int64_t> holding(const Strings& rules, std::string_view text,
                             const Options& options = kWordOptions) {
  return Observer().observe(*Compiled(compile_rules(rules, {}, options)), text).holding;
}

using Ids = std::vector<int64_t>;

// Returns how many rules held, and how many failed.
std::pair<size_t, size_t> compare_random_rules(uint32_t seed, size_t documents, size_t most_words,
                                               size_t padding) {
  Random random(seed);
  RandomRules given([&](size_t count) { return random.between(0, count - 1); });
  const Options options = options_from_bits(seed % kOptionCombinations);
  const Strings rules = texts_of(given.rules);
  const Compiled compiled(compile_rules(rules, given.extras, options, given.labels));
  const RulesReference reference(given.rules, options, given.labels, given.extras);
  Observer observer(all_engines()[seed / kOptionCombinations % all_engines().size()]);
  std::pair<size_t, size_t> counts;
  for (size_t i = 0; i < documents; ++i) {
    std::string text = given.text(most_words);
    for (size_t part = 0; padding > 0 && part < 3; ++part) {
      text += repeat(random.between(0, 1) == 0 ? "." : "y ", random.between(0, padding)) +
              given.text(most_words);
    }
    const bool is_loose = i % 4 == 3;
    const Outcome expected = reference.expect(text, is_loose);
    EXPECT_EQ(observer.observe(*compiled, text, is_loose ? Charset::loose_utf8() : Charset::utf8(),
                               i % 3 * 5),
              expected)
        << "seed " << seed << ", rules " << testing::PrintToString(rules) << ", exceptions "
        << testing::PrintToString(given.extras.exceptions) << ", text " << text;
    counts.first += expected.holding.size();
    counts.second += rules.size() - expected.holding.size();
  }
  return counts;
}

TEST(Rules, AgreeWithTheReference) {
  size_t held = 0;
  size_t failed = 0;
  for (uint32_t seed = 0; seed < 640 && !HasFailure(); ++seed) {
    const auto counts = compare_random_rules(seed, 6, 16, 0);
    held += counts.first;
    failed += counts.second;
  }
  EXPECT_GT(held, 5000U);
  EXPECT_GT(failed, 5000U);
}

TEST(Rules, AgreeWithTheReferenceAcrossWindows) {
  for (uint32_t seed = 0; seed < 32 && !HasFailure(); ++seed)
    compare_random_rules(seed, 2, 5, 4000);
}

TEST(Rules, NearSeesPairsWhereverPlacesAreSettled) {
  const Compiled compiled(compile_rules(
      {"a NEAR/1 b", "a NEAR/0 b", "\"c a c\" NEAR/0 (b OR d)", "a NEAR/0 a", "c NEAR/9000 e"}));
  Observer observer;
  for (size_t before = 4085; before < 4100; ++before) {
    const std::string text = "e " + repeat("c ", before) + "a c b" + repeat(" c", 5000);
    ASSERT_EQ(observer.observe(*compiled, text).holding, (Ids{1, 3, 5})) << before;
  }
}

// Filler that is beside a NEAR moves the moment of settling through the text.
TEST(Rules, ChainsAgreeWithTheReferenceWhereverPlacesAreSettled) {
  size_t held = 0;
  for (uint32_t seed = 0; seed < 150 && !HasFailure(); ++seed) {
    Random random(seed);
    RandomRules given([&](size_t count) { return random.between(0, count - 1); });
    Strings rules = texts_of(given.rules);
    rules.emplace_back("! NEAR/0 absent");
    const Compiled compiled(compile_rules(rules));
    const std::string text = given.text(40);
    const Ids expected = RulesReference(given.rules, kWordOptions, {}, {}).expect(text).holding;
    held += expected.size();
    Search search(heap());
    for (size_t round = 0; round < 4; ++round) {
      const std::string padded = repeat("!", 4096 - random.between(0, 40)) + text;
      const Document document(padded, Charset::utf8());
      const auto found = search.holding_rules(*compiled, document);
      EXPECT_EQ(Ids(found.begin(), found.end()), expected) << seed;
      EXPECT_EQ(contains(search, *compiled, document), !expected.empty()) << seed;
    }
  }
  EXPECT_GT(held, 200U);
}

TEST(Rules, ChainsReachAcrossManySettlings) {
  const Strings rules{"s PRE/9000 a PRE/0 e", "a NOT NEAR/0 b", "s NOT NEAR/10000 e",
                      "e NOT NEAR/10000 s",   "b NOT PRE/0 a",  "s PRE/0 a PRE/9999 e"};
  const std::string pairs = repeat("a b ", 4000);
  EXPECT_EQ(holding(rules, "s " + pairs + "a e"), (Ids{1, 6}));
  EXPECT_EQ(holding(rules, "s " + pairs + pairs + "e"), (Ids{3, 4, 5}));
  EXPECT_EQ(holding(rules, pairs + "x a x " + pairs), (Ids{2, 5}));
}

TEST(Rules, ALongPhraseLateInTheTextDoesNotReopenANotNear) {
  const std::string phrase = repeat("w ", 50);
  const Strings rules{"c NEAR/0 a NOT NEAR/0 b", "*x* NEAR/0 \"" + phrase + "\""};
  const std::string many = repeat("x", 5000);
  EXPECT_EQ(holding(rules, "c a b" + repeat(" b", 20) + " " + many + " " + phrase + many), Ids{2});
}

TEST(Rules, ProximityCountsAMatchWithItsOwnEnd) {
  const Compiled compiled(compile_rules({"a PRE/0 b"}));
  Proximity proximity(heap());
  proximity.start(*compiled->rules());
  proximity.add(1, {0, 1}, {20, 9});
  proximity.add(1, {2, 2}, {3, 3});
  proximity.add(2, {4, 3}, {5, 4});
  EXPECT_TRUE(proximity.holds(0, true));
}

TEST(Rules, OnlyWhatIsNewTakesTheThirdFormat) {
  const auto format_of = [](const char* rule) {
    return Compiled(compile_rules({"x", rule}))->header().format_version;
  };
  for (const char* const rule : {"a NEAR/1 b NOT c", "PRE/1", "\uFEFFa", "\"a PRE/1 b\""})
    EXPECT_EQ(format_of(rule), 2U) << rule;
  for (const char* const rule : {"a PRE/1 b", "a NEAR/1 b NEAR/1 c", "a NOT NEAR/1 b", "a \u200B"})
    EXPECT_EQ(format_of(rule), 3U) << rule;
}

TEST(Rules, AStoredValueOfTheSecondFormatKeepsItsMeaning) {
  std::string value = compile_rules({"a PRE-1 b"});
  value[value.find("PRE-") + 3] = '/';
  reseal(value);
  const Compiled stored(value);
  EXPECT_EQ(Observer().observe(*stored, "a b").holding, Ids{});
  EXPECT_EQ(Observer().observe(*stored, "b pre/1 a").holding, Ids{1});
}

TEST(Rules, AKeywordThatFoldsToTooMuchIsNamed) {
  Options options = kWordOptions;
  const std::string map = std::string("a") + '\0' + repeat("b", 200) + '\0';
  options.char_map = map;
  const Strings list{"x", repeat("a", 70'000)};
  const auto message_of = [&](const Strings& keywords, const Extras& extras) {
    const std::optional<Error> error = error_of([&] { compile_words(keywords, extras, options); });
    return std::string(error ? error->what() : "");
  };
  const std::string rest = " folds to 14000000 bytes, over the limit of 12582912";
  EXPECT_EQ(message_of(list, {.ids = {1, 42}, .are_rules = true}), "rule 42: a keyword" + rest);
  EXPECT_EQ(message_of(list, {.ids = {1, 42}}), "keyword 42" + rest);
  EXPECT_EQ(message_of({"x"}, {.exceptions = list, .are_rules = true}), "an exception" + rest);
}

TEST(Rules, NearCountsWordsToTheEndOfItsReach) {
  for (const size_t words : {0, 1, 7, 20'000}) {
    const Strings rules{"a NEAR/" + std::to_string(words) + " *b"};
    EXPECT_EQ(holding(rules, "a " + repeat("xy, ", words) + "cb"), Ids{1}) << words;
    EXPECT_EQ(holding(rules, "a " + repeat("xy, ", words + 1) + "cb"), Ids{}) << words;
    EXPECT_EQ(holding(rules, "a " + repeat("xy, ", words + 9) + "cb"), Ids{}) << words;
  }
}

TEST(Rules, ANearDoesNotChangeWhatOtherRulesFind) {
  for (const std::string_view keyword : {"a\u00AD", "\u2060b", "e", "\u0301", "🇪", "\u200D🌈"}) {
    for (const char* const other : {"x y", "x NEAR/1 y"}) {
      EXPECT_EQ(holding({std::string(keyword), other},
                        "a\u00AD\u2060b e\u0301 🇸🇪 🏳\u200D🌈", {}),
                Ids{1})
          << keyword << " beside " << other;
    }
  }
}

TEST(Rules, MoreTermsThanTheBitmapHoldsAreToldApart) {
  Strings rules;
  for (size_t i = 1; i <= 70'000; ++i) rules.emplace_back("w" + std::to_string(i));
  rules.emplace_back("w3 w65539");
  rules.emplace_back("w3 -w65539");
  EXPECT_EQ(holding(rules, "w3 w65536 w5 w6 w7 w8"), (Ids{3, 5, 6, 7, 8, 65'536, 70'002}));
}

TEST(Rules, OneSearchServesRulesAndKeywordsInTurn) {
  const Compiled rules(compile_rules({"a NEAR/1 b", "-c"}));
  const Compiled others(compile_rules({"c d e f", "b"}));
  const Compiled keywords(compile({"b", "a"}));
  Observer observer;
  for (const Compiled* const each : {&rules, &keywords, &others, &rules}) {
    for (const char* const text : {"a b", "c"})
      EXPECT_EQ(observer.observe(**each, text), Observer().observe(**each, text));
  }
}

TEST(Rules, ASearchIsWholeAgainAfterAFailure) {
  const Compiled compiled(compile_rules({"a NEAR/1 (b OR c) -d", "e f g h", "a"}));
  const std::string text = repeat("a x b c ", 3000) + "e f g h";
  for (size_t failing = 1;; ++failing) {
    WatchedHost host;
    Search search(host);
    host.failing_allocation = host.allocations + failing;
    try {
      count_matches(search, *compiled, Document(text, Charset::utf8()), Mode::kOverlapping);
      ASSERT_GT(failing, 10U);
      break;
    } catch (const std::bad_alloc&) {
      ASSERT_EQ(
          count_matches(search, *compiled, Document("a e", Charset::utf8()), Mode::kOverlapping),
          1U);
    }
  }
}

TEST(Rules, ABadRuleIsNamedByItsId) {
  const std::optional<Error> error = error_of([] {
    compile_rules({"a", "b OR"}, {.ids = {9, -4}});
  });
  ASSERT_TRUE(error);
  EXPECT_EQ(error->fault(), Fault::kSyntax);
  EXPECT_TRUE(std::string(error->what()).starts_with("rule -4: syntax error at character 5"));
}

}  // namespace
}  // namespace ac::test
