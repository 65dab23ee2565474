#include "core/index/probe_plan.h"

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "core/base/error.h"
#include "core/index/requirement.h"
#include "support/index_checks.h"

namespace ac::test {
namespace {

using namespace std::string_view_literals;

std::string requirement_of(const Automaton& automaton) {
  index::FormulaWriter writer(heap());
  index::add_requirement(heap(), automaton, 1000, writer);
  return described(writer.at());
}

std::string of_rule(const std::string& rule, const Options& options = kWordOptions) {
  return requirement_of(*Compiled(compile_rules({rule}, {}, options)));
}

template <class Value>
Options words_with(Value Options::*option, std::type_identity_t<Value> value) {
  Options options = kWordOptions;
  options.*option = value;
  return options;
}

TEST(IndexRequirement, Keywords) {
  EXPECT_EQ(of_rule("\"New York\"*"), "new & york*");
  EXPECT_EQ(of_rule("*coin"), "*coin");
  EXPECT_EQ(of_rule("C++"), "c & +");
  EXPECT_EQ(of_rule("\"k of w\"", {}), "*k & of & w*");
  EXPECT_EQ(of_rule("city", words_with(&Options::plurals, true)), "city | citys | cityes | cities");
  EXPECT_EQ(of_rule("walk", words_with(&Options::suffixes, "ing\0"sv)), "walk*");
  EXPECT_EQ(of_rule("e-mail", words_with(&Options::ignore_punctuation, true)),
            "((e | -e*) & (mail | -mail*)) | email | -email*");
  EXPECT_EQ(of_rule("volkswagen", words_with(&Options::typos, 1)), "volk* | *wagen");
  EXPECT_EQ(of_rule("france", words_with(&Options::typos, 2)), "france");
  EXPECT_EQ(of_rule("abŉcdef", {.ignore_case = true, .whole_words = true, .typos = 1}),
            "(ab & n*) | *def");
  EXPECT_EQ(of_rule("\"bank of england\"", words_with(&Options::typos, 1)),
            "((bank & of) | *ngland) & bank & of & (eng* | *and)");
  EXPECT_EQ(of_rule("..."), "<true>");
}

TEST(IndexRequirement, Rules) {
  EXPECT_EQ(of_rule("a (b OR c) -d"), "a & (b | c)");
  EXPECT_EQ(of_rule("a NEAR/2 (b OR c) NOT PRE/1 d"), "a & (b | c)");
  EXPECT_EQ(of_rule("NOT (NOT a OR b)"), "a");
  EXPECT_EQ(of_rule("NOT (a NOT NEAR/1 b)"), "<true>");
  EXPECT_EQ(of_rule("a OR -b"), "<true>");
  EXPECT_EQ(of_rule(" "), "<false>");
}

TEST(IndexRequirement, OnlyHarmlessMapsAreServed) {
  EXPECT_EQ(of_rule("cafe", words_with(&Options::char_map, "é\0e\0"sv)), "cafe");
  EXPECT_EQ(of_rule("cafe", words_with(&Options::char_map, "3\0e\0"sv)), "<true>");
  EXPECT_EQ(of_rule("cafe", words_with(&Options::char_map, ".\0\0"sv)), "<true>");
}

TEST(IndexRequirement, FollowsPendingEdits) {
  const Compiled base(compile_words({"kept", "removed"}, {.ids = {1, 2}}, kWordOptions));
  const Compiled added(compile_words({"added"}, {.ids = {3}}, kWordOptions));
  const Edits edits(heap(), *base, std::array{2}, *added);
  EXPECT_EQ(requirement_of(Automaton(heap(), edits)), "kept | added");
}

constexpr index::IndexSize kTable{.rows = 5e5, .text_bytes = 9e7, .keys = 3.5e5};

std::vector<std::string> probes_of(const std::string& value, const index::IndexSize& size = kTable,
                                   const std::vector<std::string_view>& sample = {"some text"}) {
  const Compiled compiled(value);
  std::vector<std::string_view> documents(100, "other text");
  std::copy(sample.begin(), sample.end(), documents.begin());
  index::Sample keys(heap(), documents, Charset::utf8());
  const index::ProbePlan plan(heap(), *compiled, size, [&]() -> index::Sample& { return keys; });
  std::vector<std::string> probes;
  for (size_t i = 0; i < plan.size(); ++i)
    probes.push_back(described(index::checked_probe(heap(), plan[i].bytes())));
  return probes;
}

Strings numbered_words(size_t count) {
  Strings words;
  while (words.size() < count) words.emplace_back("word" + std::to_string(words.size()));
  return words;
}

TEST(ProbePlan, RareWordsAreLookedUpAFewAtATime) {
  const std::vector<std::string> probes = probes_of(compile(numbered_words(802), kWordOptions));
  EXPECT_EQ(probes.size(), 101);
  EXPECT_EQ(probes.back(), "word800 | word801");
}

TEST(ProbePlan, APendingListIsReadOnce) {
  index::IndexSize size = kTable;
  size.pending_pages = 500;
  const std::vector<std::string> probes =
      probes_of(compile(numbered_words(800), kWordOptions), size);
  ASSERT_EQ(probes.size(), 1);
  EXPECT_TRUE(probes[0].starts_with("<walk>"));
}

TEST(ProbePlan, CommonWordsTakeEveryRow) {
  Strings words = numbered_words(300);
  words.emplace_back("text");
  EXPECT_EQ(probes_of(compile(words, kWordOptions)), std::vector<std::string>{"<every row>"});
}

TEST(ProbePlan, ALongListIsNotPlannedForASmallTable) {
  Strings phrases = numbered_words(2000);
  for (auto& phrase : phrases) phrase = "a b c " + phrase.value_or("");
  const Compiled compiled(compile(phrases, words_with(&Options::ignore_punctuation, true)));
  BudgetHost budget(heap(), 200 << 10);
  index::Sample sample(heap());
  const index::ProbePlan plan(budget, *compiled, {.rows = 1e4, .text_bytes = 2e6, .keys = 3e4},
                              [&]() -> index::Sample& { return sample; });
  EXPECT_EQ(described(plan[0]), "<every row>");
  EXPECT_FALSE(plan.beats_a_scan());
}

TEST(ProbePlan, AWalkIsAvoidedWhereAnotherWordWillDo) {
  EXPECT_EQ(probes_of(compile_rules({"*coin wallet"})),
            std::vector<std::string>{"<unreadable> | wallet"});
  EXPECT_EQ(probes_of(compile_rules({"*coin text"})),
            std::vector<std::string>{"<walk> <unreadable> | *coin"});
}

TEST(ProbePlan, ALargeRuleIsCutToProbesOfAFewTerms) {
  std::string any;
  for (const auto& word : numbered_words(100)) any += word.value_or("") + " OR ";
  const Compiled compiled(compile_rules({"(" + any + "first) (" + any + "second)"}));
  EXPECT_EQ(probes_that_lose(*compiled, "first word99"), "");
  EXPECT_NE(probes_that_lose(*compiled, "neither"), "");
}

TEST(Probe, ForgedBytesAreRefused) {
  for (const std::string_view bytes :
       {""sv, "\0\0\0\0\0"sv, "\0\2\0\0\0a"sv, "\0\1\0\0\0ab"sv, "\2\1\0\0\0a"sv, "\7\1\0\0\0a"sv,
        "\4\3\0\0\0abc"sv, "\6\13\0\0\0\4\6\0\0\0\0\1\0\0\0a"sv,
        "\4\13\0\0\0\6\6\0\0\0\0\1\0\0\0a"sv}) {
    EXPECT_THROW(index::checked_probe(heap(), bytes), Error) << testing::PrintToString(bytes);
  }
  index::FormulaWriter writer(heap());
  writer.add_group(index::Formula::kAny, [&] {
    for (size_t i = 0; i <= index::kMostTermsInProbe; ++i)
      writer.add_term(index::Formula::kEquals, "a");
  });
  EXPECT_THROW(index::checked_probe(heap(), writer.at().bytes()), Error);
}

}  // namespace
}  // namespace ac::test
