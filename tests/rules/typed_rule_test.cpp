#include "support/checks.h"
#include "support/random_rules.h"
#include "support/typed_rules.h"

namespace ac::test {
namespace {

using Cases = std::vector<std::pair<std::string, std::string>>;

void expect_rules(const Cases& cases) {
  for (const auto& [typed, rule] : cases) {
    ASSERT_EQ(fault_of([&typed = typed] { translated(typed); }), std::nullopt) << typed;
    EXPECT_EQ(translated(typed), rule) << typed;
    EXPECT_EQ(flaw_in_translation(typed), "") << typed;
  }
}

TEST(TypedRule, ARuleIsItself) {
  for (const char* const rule :
       {"", "apple AND (iphone OR ipad) NOT pie", "=WHO OR vaccine -flu --x -(a b)",
        R"(*coin refund* =*"New York"* "say ""hi""" \*a b\* \*)", "a PRE/3 b NOT NEAR/2 (c OR d)",
        "AT&T C++ C# +44 10:30 1,000 e-mail w/o Yahoo! 50% $5 @bob #tag std::vector near me",
        "https://example.com/a,b?c=d&e=~f example.com/?q=1 mailto:bob@example.com",
        R"("cat, dog" "title:cat" "col*r" "col?r" "cat~" "cat^2" "or" "*" "f**" "a | b")"}) {
    expect_rules({{rule, rule}});
  }
  for (uint32_t seed = 0; seed < 100; ++seed) {
    Random random(seed);
    for (const RuleTree& rule :
         RandomRules([&](size_t count) { return random.between(0, count - 1); }).rules) {
      EXPECT_EQ(translated(rule.text()), rule.text());
    }
  }
}

TEST(TypedRule, ReadsOtherSpellingsOfOperators) {
  expect_rules({
      {"cat or dog And not bird", "cat OR dog AND NOT bird"},
      {"cat and/or dog but not bird", "cat OR dog NOT bird"},
      {"or cat and", R"("or" cat "and")"},
      {"portland or OR salem -or +not", R"(portland "or" OR salem -"or" "not")"},
      {"a & b && c | d || !e", "a AND b AND c OR d OR NOT e"},
      {"cat|dog&&(a)&!b", "cat OR dog AND (a) AND NOT b"},
      {"+cat +\"big dog\" +(a b)", "cat \"big dog\" (a b)"},
      {"cat –dog —\"a b\" −(c)", "cat NOT dog NOT \"a b\" NOT (c)"},
      {"a near/3 b W/4 c /5 d NEAR e", "a NEAR/3 b NEAR/4 c NEAR/5 d NEAR/10 e"},
      {"a onear/3 b pre/2 c not w/1 d", "a PRE/3 b PRE/2 c NOT NEAR/1 d"},
      {"\"cat dog\"~3", "cat NEAR/3 dog"},
      {"-=\"war and pea*\"~2", "-(=war NEAR/2 =\"and\" NEAR/2 =pea*)"},
      {"\"heart fail*\" \"*coin\"", "\"heart fail\"* *\"coin\""},
  });
}

TEST(TypedRule, CutsAPhraseAtItsWildcards) {
  expect_rules({
      {R"("supreme* court*")", "supreme* PRE/0 court*"},
      {R"("the supreme*  court of *coin")", R"("the supreme"* PRE/0 "court of" PRE/0 *coin)"},
      {R"(-=*"big* or"* x)", R"(-=*big* PRE/0 ="or"* x)"},
      {R"(a w/3 "b* c" OR «Верховн* суд*»)", "a NEAR/3 b* PRE/0 c OR Верховн* PRE/0 суд*"},
      {R"("f*** you* all")", R"("f*** you"* PRE/0 all)"},
  });
  for (const char* const rule : {R"("f*** you")", R"("M*A*S*H")", R"("M*A*S*H* show")",
                                 R"("a * b")", R"("5* hotel")", R"("a\* b")"}) {
    expect_rules({{rule, rule}});
  }
}

TEST(TypedRule, WarnsOfWhatItHasAlwaysAccepted) {
  const auto warned_at = [](const std::string& typed) {
    Bytes rule(heap());
    const size_t position = translate_typed_rule(heap(), typed, rule).position;
    EXPECT_EQ(view_of(rule), typed);
    return position;
  };
  EXPECT_EQ(warned_at("x ATLEAST3 (y)"), 3U);
  EXPECT_EQ(warned_at(R"(atleast "atleast3" =atleast3 atleast3x "f*** you")"), 0U);
  EXPECT_EQ(warned_at(R"(("big* cat" OR dog) NEAR/3 food)"), 6U);
  EXPECT_EQ(warned_at(R"(a NOT NEAR/3 "b *c")"), 17U);
  // Its parts would be over the limit on a rule's size.
  EXPECT_EQ(warned_at(repeat(R"("a* b* c" )", 6'000) + "d"), 3U);
}

TEST(TypedRule, ReadsOtherFormsOfSigns) {
  expect_rules({
      {"（猫\u3000ＯＲ\u3000犬）鳥＊ －＂魚＂", "(猫 OR 犬) 鳥* -\"魚\""},
      {"a ＮＥＡＲ／３ ｂ ｜ ！c", "a NEAR/3 ｂ OR NOT c"},
      {"« big cat » „a b“ 「c \"d\"」»e«", R"("big cat" "a b" "c ""d""" "e")"},
      {"\u200E(a\u200F\n\tOR b )\u200B", "(a OR b)"},
  });
}

TEST(TypedRule, RefusesWhatItWouldHaveToGuess) {
  const Cases cases{
      {"cat, dog", "4: a comma"},
      {"猫、犬", "2: a comma"},
      {"a title:\"big cat\"", "3: a field name"},
      {"-site:example.com/a", "2: a field name"},
      {"col*r", "4: a wildcard inside a keyword"},
      {"écol?r", "5: a wildcard inside a keyword"},
      {"a NOT NEAR/3 \"heart* fail*\"", "20: a wildcard inside a phrase"},
      {"cat~", "4: \"~\" asks"},
      {"\"cat\"~2", "6: \"~\" asks"},
      {"cat^2", "4: \"^\" asks"},
      {"(a b)^2", "6: \"^\" asks"},
      {"apple *", "7: a keyword that can match nothing"},
      {"a \" \u200B\"", "3: a keyword that can match nothing"},
      {"a + b", "3: a sign"},
      {"a w/s b", "3: an operator that"},
      {"a NEAR 5 b", "3: a number after NEAR"},
      {"a ADJ2 b", "3: an operator that"},
      {"a AROUND(3) b", "3: an operator that"},
      {"negligen! /5 doctor", "9: \"!\" for word endings"},
      {"'big cat'", "1: single quotes"},
      {"a 'b'\u200B", "3: single quotes"},
      {"[a TO b]", "1: a bracket"},
      {"a «b", "3: a quote that is not closed"},
      {"é && || b", "6: expected a keyword"},
      {"(a and b) near/3 c", "1: expected a keyword or an OR of keywords beside NEAR"},
      {"a  && （b", "9, the end of the rule: expected \")\" to close the \"(\" at character 7"},
  };
  for (const auto& each : cases) {
    const std::optional<Error> error = error_of([&] { translated(each.first); });
    ASSERT_TRUE(error) << each.first;
    EXPECT_TRUE(std::string(error->what()).starts_with("syntax error at character " + each.second))
        << each.first << ": " << error->what();
    EXPECT_EQ(flaw_in_refusal(*error, each.first), "");
  }
}

TEST(TypedRule, HasLimits) {
  for (const std::string& typed :
       {repeat("a ", 32'768), "*" + repeat("é", 1000) + "*", "\"" + repeat("é", 1000) + "*\""}) {
    EXPECT_EQ(fault_of([&] { translated(typed); }), std::nullopt);
    EXPECT_EQ(flaw_in_translation(typed), "");
  }
  for (const std::string& typed :
       {repeat("a ", 32'768) + "a", repeat("a|", 20'000) + "a", repeat("é", 1001),
        "\"" + repeat("é", 1001) + "\"", repeat("(", 101) + "a",
        "\"" + repeat("a ", 10'000) + "\"~" + repeat("9", 40'000)}) {
    EXPECT_EQ(fault_of([&] { translated(typed); }), Fault::kTooLarge);
  }
}

TEST(TypedRule, CountsADoubledQuoteOnce) {
  const std::string rule = "\"a" + repeat("\"\"““", 499) + "b\"";
  EXPECT_EQ(translated("「a" + repeat("\"“", 499) + "b」"), rule);
  EXPECT_EQ(translated(rule), rule);
  EXPECT_EQ(fault_of([] { translated("\"a" + repeat("\"\"", 999) + "b\""); }), Fault::kTooLarge);
}

TEST(TypedRule, AnyResultCompilesAndIsAFixedPoint) {
  const Alphabet parts(kTypedParts.begin(), kTypedParts.end());
  Random random(1);
  size_t accepted = 0;
  size_t flaws = 0;
  for (size_t round = 0; round < 15'000 && flaws < 20; ++round) {
    const std::string typed = random.text(parts, 1, 7);
    const std::string flaw = flaw_in_translation(typed);
    EXPECT_EQ(flaw, "") << typed;
    flaws += flaw.empty() ? 0 : 1;
    accepted += fault_of([&] { translated(typed); }) ? 0 : 1;
  }
  EXPECT_GT(accepted, 2000U);
}

TEST(TypedRule, CompilingNamesTheFirstRuleWithAKeywordLikeAnOperator) {
  for (const char* const rule :
       {"cat or dog", "cat NOT (dog | bird)", "cat|dog", "+cat", "!cat", "cat –dog", "a w/3 b",
        "\"cat dog\"~3", "PRE/3", "（a OR b）", "«a»", "cat, dog", "title:cat", "a && b"}) {
    Compiler compiler(heap(), kWordOptions, false, kNoBudget, Syntax::kRules);
    for (const char* const each : {"AT&T C++ +44 \"or\" =or -x* é 10:30", rule, "a and b"})
      compiler.add(each);
    EXPECT_EQ(compiler.warning().count, 1U) << rule;
    EXPECT_EQ(compiler.warning().id, 2) << rule;
  }
}

}  // namespace
}  // namespace ac::test
