#include "core/rules/parser.h"

#include "support/checks.h"

namespace ac::test {
namespace {

std::string describe(const RuleParser& parser, RuleParser::NodeId id) {
  using Node = RuleParser::Node;
  const Node& node = parser.node(id);
  std::string text = node.is_negated || node.link.is_negated ? "!" : node.has_not ? "!!" : "";
  if (node.kind == Node::kKeyword) {
    const Term& term = parser.terms()[node.first_term];
    const auto sign = [&](EntryFlags flag, const char* mark) {
      return (term.flags & flag) != 0 ? mark : "";
    };
    return text + sign(kCaseSensitive, "=") + sign(kOpenStart, "~") + "<" +
           std::string(term.literal) + ">" + sign(kOpenEnd, "~");
  }
  const auto joint = [&](Link link) -> std::string {
    if (node.kind != Node::kNear) return node.kind == Node::kAll ? " & " : " | ";
    return (link.is_ordered ? " >" : " /") + std::to_string(link.distance) + " ";
  };
  for (auto child = node.first_child; child != RuleParser::kNoNode;
       child = parser.node(child).next_sibling) {
    text += (child == node.first_child ? "(" : joint(parser.node(child).link)) +
            describe(parser, child);
  }
  return text + ")";
}

std::string tree_of(std::string_view rule, uint32_t format = kChainFormat) {
  RuleParser parser(heap());
  const RuleParser::NodeId root = parser.parse(rule, format);
  return root == RuleParser::kNoNode ? "" : describe(parser, root);
}

using Cases = std::vector<std::pair<std::string, std::string>>;

void expect_trees(const Cases& cases) {
  for (const auto& [rule, tree] : cases) EXPECT_EQ(tree_of(rule), tree) << rule;
}

TEST(Parser, OperatorsBindInOrder) {
  expect_trees({
      {"a b AND c", "(<a> & <b> & <c>)"},
      {"a OR b c OR d", "(<a> | (<b> & <c>) | <d>)"},
      {"a AND (b OR c) NOT d", "(<a> & (<b> | <c>) & !<d>)"},
      {"NOT a b", "(!<a> & <b>)"},
      {"a OR -b", "(<a> | !<b>)"},
      {"NOT a NEAR/3 b c", "(!(<a> /3 <b>) & <c>)"},
      {"(a OR (b OR c)) NEAR/0 (d)", "((<a> | (<b> | <c>)) /0 <d>)"},
      {"a NEAR/99999999999999999999 b", "(<a> /4294967295 <b>)"},
      {"-(a b)(c)", "(!(<a> & <b>) & <c>)"},
      {"NOT (-a)", "!!<a>"},
      {"a and or not near/3", "(<a> & <and> & <or> & <not> & <near/3>)"},
      {"NEARBY ORE =AND NOT* \"OR\"", "(<NEARBY> & <ORE> & =<AND> & <NOT>~ & <OR>)"},
      {"", ""},
      {"\uFEFF \t\r\n\u3000", ""},
      {"a\u00A0OR\u3000b", "(<a> | <b>)"},
  });
}

TEST(Parser, ReadsKeywordsAsWritten) {
  expect_trees({
      {"C++ e-mail a=b don’t", "(<C++> & <e-mail> & <a=b> & <don’t>)"},
      {R"x("a (b) OR"c"d")x", "(<a (b) OR> & <c> & <d>)"},
      {R"("say ""hi""" "")", R"((<say "hi"> & <>))"},
      {"“a b” „c d“ \"e f” “g”“h”", "(<a b> & <c d> & <e f> & <g> & <h>)"},
      {"a* *b *c* d*e * ***", "(<a>~ & ~<b> & ~<c>~ & <d*e> & <> & <>)"},
      {R"(\*a b\* \* *\* \** a\*b)", R"((<*a> & <b*> & <*> & ~<*> & <*>~ & <a\*b>))"},
      {R"(*"a b"* "*c*" "d\"*)", R"((~<a b>~ & <*c*> & <d\>~))"},
      {R"(=WHO ="New York" -=*x =*"y"* ==)", "(=<WHO> & =<New York> & !=~<x> & =~<y>~ & =<=>)"},
      {"\xFF\xE2\x80 \"\xE2\"", "(<\xFF\xE2\x80> & <\xE2>)"},
  });
}

TEST(Parser, ReadsChains) {
  expect_trees({
      {"a PRE/3 b c", "((<a> >3 <b>) & <c>)"},
      {"a NEAR/3 (b OR c) PRE/2 d", "(<a> /3 (<b> | <c>) >2 <d>)"},
      {"NOT a NOT NEAR/3 b NOT c", "(!(<a> /3 !<b>) & !<c>)"},
      {"a PRE/0 b NOT PRE/1 c", "(<a> >0 <b> >1 !<c>)"},
      {"a NOT PRE/x PRE PRE/", "(<a> & !<PRE/x> & <PRE> & <PRE/>)"},
  });
}

TEST(Parser, LeavesOutInvisibleCharacters) {
  expect_trees({
      {"\u200E(a* \u200FOR\u200F b) \u200B", "(<a>~ | <b>)"},
      {"-\u200Ea =\u2060B\u00AD *\u200Ec\u200E*", "(!<a> & =<B> & ~<c>~)"},
      {"*\u200E\"a\"\uFEFF* NOT \u200ENEAR/1\u200E b", "(~<a>~ /1 !<b>)"},
      {"a\u00ADb \"\u200Bc\" ❤\uFE0F \uFE0F", "(<a\u00ADb> & <\u200Bc> & <❤\uFE0F>)"},
      {"🏴\U000E0067\U000E007F\u200E", "<🏴\U000E0067\U000E007F>"},
      {"\u200B", ""},
  });
}

TEST(Parser, WhatTheFirstFormatAcceptsIsAcceptedAndSaysWhenItMeansMore) {
  const std::vector<std::string> parts{"a",       "a",        " ",      " ",      " OR ",  " NOT ",
                                       "-",       "=",        "*",      "(",      ")",     "\"",
                                       " PRE/1 ", " NEAR/1 ", "\u200B", "\uFEFF", "\uFE0F"};
  Random random(1);
  std::array<size_t, 2> counts{};
  for (size_t round = 0; round < 30'000; ++round) {
    const std::string rule = random.text(parts, 1, 7);
    const bool was_accepted = !fault_of([&] { tree_of(rule, kFirstRuleFormat); });
    RuleParser parser(heap());
    const bool is_accepted = !fault_of([&] { parser.parse(rule); });
    ASSERT_TRUE(is_accepted || !was_accepted) << rule;
    if (!is_accepted) continue;
    ++counts[parser.format_needed() - kFirstRuleFormat];
    ASSERT_EQ(tree_of(rule), tree_of(rule, parser.format_needed())) << rule;
  }
  EXPECT_GT(std::min(counts[0], counts[1]), 1000U);
  expect_trees({{"PRE/3", "<PRE/3>"},
                {"(a b) PRE/3 c", "((<a> & <b>) & <PRE/3> & <c>)"},
                {"a OR \u200B", "(<a> | <\u200B>)"}});
}

TEST(Parser, SpellsKeywordsWithTheirWildcardsOnly) {
  RuleParser parser(heap());
  parser.parse(R"(=WHO refund* *"credit ""card"""* a\*)");
  std::vector<std::string_view> spellings;
  for (const Term& term : parser.terms()) spellings.push_back(term.spelling);
  EXPECT_EQ(spellings,
            (std::vector<std::string_view>{"WHO", "refund*", R"(*credit "card"*)", R"(a\*)"}));
}

TEST(Parser, ErrorsSayWhereAndWhat) {
  const Cases cases{
      {"a OR", R"x(5, the end of the rule: expected a keyword or "(")x"},
      {"AND a", R"x(1: expected a keyword or "(")x"},
      {"é上🍵 OR OR b", R"x(8: expected a keyword or "(")x"},
      {"a ()", R"x(4: expected a keyword or "(")x"},
      {"a NOT", R"x(6, the end of the rule: expected a keyword or "(")x"},
      {"é (b (c)", R"x(9, the end of the rule: expected ")" to close the "(" at character 3)x"},
      {"a) b", R"x(2: expected a "(" before this ")")x"},
      {"é “b c", "7, the end of the rule: expected a quote to close the one at character 3"},
      {"a - b", R"(4: expected a keyword right after "-")"},
      {"a =(b)", R"(4: expected a keyword right after "=")"},
      {"a NEAR b", R"(7: expected "/" and a number of words, as in NEAR/3)"},
      {"a NEAR/ b", "8: expected a number of words, as in NEAR/3"},
      {"a NEAR/-1 b", "8: expected a number of words, as in NEAR/3"},
      {"a NEAR/1x b", "8: expected a number of words, as in NEAR/3"},
      {"(a b) NEAR/1 c", "1: expected a keyword or an OR of keywords beside NEAR"},
      {"a NEAR/1 (b OR --c)", "10: expected a keyword or an OR of keywords beside NEAR"},
      {"a NEAR/1 (b NEAR/1 c)", "10: expected a keyword or an OR of keywords beside NEAR"},
      {"a NEAR/1 NOT b", R"x(10: expected a keyword or "(")x"},
      {"a NOT NEAR/1 b NEAR/1 c", "16: expected AND or OR, since NOT NEAR ends a chain"},
      {"NOT NEAR/1 b", R"x(1: expected a keyword or "(")x"},
      {"a -NEAR/1 b", R"x(4: expected a keyword or "(")x"},
      {"a PRE/1 b OR", R"x(13, the end of the rule: expected a keyword or "(")x"},
  };
  for (const auto& each : cases) {
    const std::optional<Error> error = error_of([&] { tree_of(each.first); });
    ASSERT_TRUE(error) << each.first;
    EXPECT_EQ(error->fault(), Fault::kSyntax);
    EXPECT_EQ(error->what(), "syntax error at character " + each.second);
  }
}

TEST(Parser, OnlyParenthesesNest) {
  const auto nested = [](size_t depth) { return repeat("(", depth) + "a" + repeat(")", depth); };
  EXPECT_EQ(tree_of(nested(100) + nested(100)), "(<a> & <a>)");
  EXPECT_EQ(fault_of([&] { tree_of(nested(101)); }), Fault::kTooLarge);
  EXPECT_EQ(fault_of([&] { tree_of(repeat("(", kMaxKeywordBytes)); }), Fault::kTooLarge);
  EXPECT_EQ(tree_of(repeat("-", kMaxKeywordBytes - 1) + "a"), "!<a>");
  EXPECT_EQ(tree_of(repeat("NOT ", 200'000) + "a"), "!!<a>");
  EXPECT_EQ(fault_of([&] { tree_of(repeat("a", kMaxKeywordBytes + 1)); }), Fault::kTooLarge);
}

}  // namespace
}  // namespace ac::test
