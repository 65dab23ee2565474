// The options ignore_punctuation and typos.
#include "core/match/queries.h"
#include "support/forged.h"
#include "support/matched.h"
#include "support/random_names.h"
#include "support/reference_rules.h"

namespace ac::test {
namespace {

constexpr Options with(bool punctuation, uint8_t typos, Options options = kWordOptions) {
  options.ignore_punctuation = punctuation;
  options.typos = typos;
  return options;
}
constexpr Options kPunctuation = with(true, 0);
constexpr Options kTypos = with(false, 2);
constexpr Options kBoth = with(true, 2);

Options with_plurals(Options options) {
  options.plurals = true;
  return options;
}

Texts loosely(const std::string& keyword, std::string_view text) {
  return matched({keyword}, {}, text, kPunctuation);
}

TEST(Punctuation, ABreakStandsForAnyShortBreak) {
  EXPECT_EQ(loosely("coca cola", "Coca-Cola, coca / cola, coca_cola, coca & cola"),
            (Texts{"Coca-Cola", "coca / cola"}));
  EXPECT_EQ(loosely("Hitachi, Ltd", "Hitachi Ltd"), Texts{"Hitachi Ltd"});
  const std::string longest = "a" + repeat(".", 15) + " \n b";
  EXPECT_EQ(matched({"a b"}, {}, longest + " a" + repeat(".", 17) + "b", with(true, 0, {})),
            Texts{longest});
}

TEST(Punctuation, FiveLettersMayLoseTheirBreaks) {
  EXPECT_EQ(loosely("e-mail", "email"), Texts{"email"});
  EXPECT_EQ(loosely("U.S.", "us"), Texts{});
  EXPECT_EQ(loosely("F-1000", "F1000 F 1000"), Texts{"F 1000"});
  EXPECT_EQ(loosely("Them Others", "the mothers"), Texts{});
}

TEST(Punctuation, OnlySomeBreaksSplitAWord) {
  EXPECT_EQ(
      loosely("warranty", "war-\nranty war\u00AD\nranty war ranty war -ranty war.ranty war--ranty"),
      (Texts{"war-\nranty", "war\u00AD\nranty"}));
  EXPECT_EQ(matched({"warranty"}, {}, "war\u00ADranty war\u00AD\r\nranty", with(true, 0, {})),
            (Texts{"war\u00ADranty", "war\u00AD\r\nranty"}));
  EXPECT_EQ(loosely("IBM", "I.B.M. I. B. M. IB.M"), Texts{"I.B.M"});
  EXPECT_EQ(loosely("OReilly", "O’Reilly O' Reilly"), Texts{"O’Reilly"});
  EXPECT_EQ(loosely("B52", "B-52"), Texts{});
}

TEST(Punctuation, SignsStay) {
  EXPECT_EQ(loosely("AT & T", "AT&T, at t, AT &T"), (Texts{"AT&T", "AT &T"}));
  EXPECT_EQ(loosely("M&S", "MS, M & S, M-&-S"), Texts{"M & S"});
  EXPECT_EQ(loosely("C++", "C, not C++"), Texts{"C++"});
  EXPECT_EQ(loosely("10.5", "10,5 105 10 5 10.5"), Texts{"10.5"});
  EXPECT_EQ(loosely("May 5, 2020", "May 5 2020"), Texts{"May 5 2020"});
}

TEST(Punctuation, OnlyAStopAtTheEndIsOptional) {
  EXPECT_EQ(loosely("Yahoo!", "Yahoo Yahoo! Yahoos"), (Texts{"Yahoo", "Yahoo!"}));
  EXPECT_EQ(loosely("Acme Inc.", "Acme, Inc. and Acme-Inc"), (Texts{"Acme, Inc.", "Acme-Inc"}));
  EXPECT_EQ(loosely(".NET", "a net. Net"), Texts{});
  EXPECT_EQ(loosely("Acme (UK)", "Acme UK, Acme(UK)"), Texts{"Acme(UK)"});
  EXPECT_EQ(matched({"Inc.*"}, {.wildcards = true}, "income inc", kPunctuation), Texts{"inc"});
}

TEST(Punctuation, MixesWithTheArgumentsOfAnEntry) {
  EXPECT_EQ(matched({"Wal Mart"}, {.case_sensitive = {true}}, "Wal-Mart WalMart Walmart wal-mart",
                    kPunctuation),
            (Texts{"Wal-Mart", "WalMart"}));
  EXPECT_EQ(matched({"*coin exchange*"}, {.wildcards = true}, "bitcoin-exchanges", kPunctuation),
            Texts{"coin-exchange"});
  EXPECT_EQ(
      matched({"city library"}, {}, "city-libraries, citylibrarys", with_plurals(kPunctuation)),
      (Texts{"city-libraries", "citylibrarys"}));
  EXPECT_EQ(matched({"coca cola"}, {.exceptions = {"coca cola light"}},
                    "coca-cola light, coca cola-light", kPunctuation),
            Texts{"coca cola"});
}

TEST(Typos, AllowancesGoByLetters) {
  const auto found = [](const std::string& keyword, std::string_view text) {
    return matched({keyword}, {}, text, kTypos);
  };
  EXPECT_EQ(found("germany", "germeny"), Texts{});
  EXPECT_EQ(found("delivery", "delivrey delivry deliverry delivary delvrey relivery"),
            (Texts{"delivrey", "delivry", "deliverry", "delivary"}));
  EXPECT_EQ(found("accommodations", "acomodations acomodatians occommodations ocommodations"),
            (Texts{"acomodations", "occommodations"}));
  EXPECT_EQ(found("Northwind Energy", "Northwlnd Enrgy, Nrthwlnd Energy, Northwind Enrgi"),
            (Texts{"Northwlnd Enrgy", "Nrthwlnd Energy"}));
  EXPECT_EQ(found("Muammar Qaddafi", "Muammar Gaddafi, Moammar Gaddafi"), Texts{"Muammar Gaddafi"});
  EXPECT_EQ(found("Bank of America", "Bink of America, Bank of Amerca"), Texts{"Bank of Amerca"});
  EXPECT_EQ(found("Владимир", "Владемир"), Texts{"Владемир"});
  EXPECT_EQ(found("Hernández", "Hernandez"), Texts{"Hernandez"});
  EXPECT_EQ(matched({"Northwind Energy"}, {}, "Northwlnd Enrgy", with(false, 1)), Texts{});
}

TEST(Typos, SomeWordsTakeNone) {
  EXPECT_EQ(matched({"delivery", "delivery2"}, {}, "de1ivery delivary2 deli very deli-vary", kBoth),
            Texts{});
  EXPECT_EQ(matched({"中华人民共和国政府"}, {}, "中华人民共合国政府", kTypos), Texts{});
  EXPECT_EQ(matched({"Kubernetes"}, {}, "用Kuberentes部署 Kuberentes를", kTypos),
            Texts(2, "Kuberentes"));
  EXPECT_EQ(
      matched({"heart failure*"}, {.wildcards = true}, "haert failures heart faliure", kTypos),
      Texts{"haert failure"});
  for (const Options& options : {kTypos, with(false, 2, {.whole_words = true})})
    EXPECT_EQ(matched({"Delivery"}, {.case_sensitive = {true}}, "Delivrey", options), Texts{});
  EXPECT_EQ(matched({"heart"}, {.exceptions = {"heart failure"}}, "heart faliure", kTypos),
            Texts{"heart"});
}

TEST(Typos, MixWithPunctuationAndEndings) {
  EXPECT_EQ(matched({"Wal-Mart Stores"}, {}, "walmart storse, wal-mart storse", kTypos),
            Texts{"wal-mart storse"});
  EXPECT_EQ(matched({"Wal-Mart Stores"}, {}, "walmart storse, walmartstorse", kBoth),
            Texts{"walmart storse"});
  EXPECT_EQ(
      matched({"heart failure", "delivery"}, {}, "heart-faliures delievries", with_plurals(kBoth)),
      (Texts{"heart-faliures", "delievries"}));
}

TEST(Typos, TheCloserOfTwoWinsInTheLeftmostModes) {
  Comparison comparison({"Dominica", "Dominicam", "Dominican"}, kTypos);
  EXPECT_TRUE(comparison.agrees("Dominican"));
  const Outcome outcome = Observer().observe(comparison.automaton(), "Dominican");
  EXPECT_EQ(outcome.by_mode[0].tags.size(), 3U);
  EXPECT_EQ(outcome.by_mode[1].tags, Texts{"Dominican"});
  EXPECT_EQ(outcome.by_mode[2].tags, Texts{"Dominican"});
}

TEST(Approximate, RulesCountTheWordsAsWritten) {
  const Compiled rules(compile_rules(
      {"\"coca cola\" NEAR/1 delivery", "delivery PRE/0 truck*", "delivery NOT NEAR/0 late"}, {},
      kBoth));
  const auto holding = [&](std::string_view text) {
    return Observer().observe(*rules, text).holding;
  };
  EXPECT_EQ(holding("CocaCola's delivrey trucks"), (std::vector<int64_t>{1, 2, 3}));
  EXPECT_EQ(holding("Coca-Cola was a late de-livery"), std::vector<int64_t>{});
}

TEST(Approximate, AMatchHasALongestLength) {
  const auto count = [](size_t spaces) {
    return matched({"a b"}, {}, "a" + repeat(" ", spaces) + "b", with(true, 0, {})).size();
  };
  EXPECT_EQ(count(510), 1U);
  EXPECT_EQ(count(511), 0U);
}

size_t random_lists() {
  const char* const given = std::getenv("AC_RANDOM_LISTS");
  return given != nullptr ? std::stoul(given) : 500;
}

auto random_names(Random& random) {
  return RandomNames([&random](size_t count) { return random.between(0, count - 1); });
}

TEST(Approximate, RandomListsAgreeWithTheReference) {
  uint64_t matches = 0;
  for (uint32_t seed = 0; seed < random_lists(); ++seed) {
    Random random(seed);
    auto names = random_names(random);
    Comparison comparison(names.keywords, names.options, {}, names.extras);
    ASSERT_TRUE(comparison.agrees(names.text(6), seed % 9)) << seed;
    matches += comparison.matches();
  }
  EXPECT_GT(matches, 2 * random_lists());
}

TEST(Approximate, RandomRulesAgreeWithTheReference) {
  const std::array names{"coca cola", "delivery", "heart failure", "Wal-Mart", "truck"};
  const std::array written{"Coca-Cola", "cocacola",      "delivrey", "de-livery", "haert, failure",
                           "walmart",   "heart faliure", "Wal Mart", "truck",     "late"};
  size_t added = 0;
  for (uint32_t seed = 0; seed < 150; ++seed) {
    Random random(seed);
    const auto one_of = [&](const auto& items) {
      return items[random.between(0, items.size() - 1)];
    };
    std::vector<RuleTree> rules(4, RuleTree{RuleTree::kNear});
    for (RuleTree& rule : rules) {
      rule.children.push_back({.literal = one_of(names)});
      rule.children.push_back({.literal = one_of(names),
                               .distance = random.between(0, 3),
                               .is_ordered = random.between(0, 2) == 0,
                               .is_unwanted = random.between(0, 3) == 0});
    }
    std::string text;
    for (size_t count = 0; count < 10; ++count) text.append(one_of(written)).append(" ");
    const Options options = one_of(std::array{kPunctuation, kTypos, kBoth});
    const Outcome expected = RulesReference(rules, options, {}, {}).expect(text);
    ASSERT_EQ(Observer().observe(*Compiled(compile_rules(texts_of(rules), {}, options)), text),
              expected)
        << seed << ' ' << testing::PrintToString(texts_of(rules)) << ' ' << text;
    added += expected.holding != RulesReference(rules, kWordOptions, {}, {}).expect(text).holding
                 ? 1
                 : 0;
  }
  EXPECT_GT(added, 75U);
}

TEST(Approximate, NeitherOptionLosesAMatch) {
  size_t added = 0;
  for (uint32_t seed = 0; seed < random_lists(); ++seed) {
    Random random(seed);
    auto names = random_names(random);
    names.options.disguises = seed % 4 == 0;
    const std::string text = names.text(10);
    const auto found_with = [&](bool punctuation, uint8_t typos) {
      const Compiled compiled(
          compile_words(names.keywords, names.extras, with(punctuation, typos, names.options)));
      return Observer().observe(*compiled, text).by_mode[0].matches;
    };
    const std::vector<Found> all =
        found_with(names.options.ignore_punctuation, names.options.typos);
    for (const bool punctuation : {false, names.options.ignore_punctuation}) {
      const std::vector<Found> fewer = found_with(punctuation, 0);
      for (const Found& found : fewer)
        ASSERT_EQ(std::ranges::count(all, found), 1) << seed << found;
      added += all.size() - fewer.size();
    }
  }
  EXPECT_GT(added, random_lists());
}

TEST(Approximate, HoldAcrossWindowsAndPieces) {
  Comparison comparison({"heart failure", "IBM", "warranty"}, with_plurals(kBoth));
  const std::string names = "heart - faliures I.B.M xI.B.M war\u00AD\nranty xwarrantty ";
  const std::string rest = names + repeat(" ab", 300);
  // The first window ends about 2,030 bytes in.
  for (size_t gap = 1960; gap < 2060; ++gap)
    ASSERT_TRUE(comparison.agrees(repeat(".", gap) + rest, gap % 2 * 100)) << gap;
  EXPECT_EQ(comparison.matches(), 100U * 3);

  const Compiled compiled(
      compile_words({"heart failure", "IBM", "warranty"}, {}, with_plurals(kBoth)));
  const std::string text = repeat(names + "é ", 8000);
  Search search(heap());
  EXPECT_EQ(count_matches(search, *compiled, Document(text, Charset::utf8()), Mode::kOverlapping),
            8000U * 3);
}

TEST(Approximate, ACopyOfThePartsSearchesAlike) {
  const Compiled compiled(compile_words({"heart failure"}, {}, kBoth));
  std::vector<std::vector<char>> copies;
  Automaton::Parts parts = compiled->parts();
  for (std::string_view& part : parts)
    part = {copies.emplace_back(part.begin(), part.end()).data(), part.size()};
  EXPECT_TRUE(Observer().observe(Automaton(heap(), parts), "heart-faliure").contains);
}

TEST(Approximate, ForgedTablesAreSafe) {
  const std::string good =
      with_stored_tables(compile_words({"heart failure", "Heart failure", "delivery", "*AT & T"},
                                       {.wildcards = true,
                                        .exceptions = {"late delivery"},
                                        .case_sensitive = {false, true, false, false}},
                                       with_plurals(kBoth)));
  const std::vector<size_t> offsets = offsets_to_damage(good, read_header(good).tables_offset());
  size_t opened = 0;
  for (size_t i = 0; i < offsets.size(); i += 3) {
    std::string forged = good;
    forged[offsets[i]] = static_cast<char>(forged[offsets[i]] ^ 1 << i % 8);
    reseal(forged);
    opened +=
        exercise(forged, "Heart-failures é haert failure late-delivery delievries cat&t") ? 1 : 0;
  }
  EXPECT_GT(opened, 50U);
}

}  // namespace
}  // namespace ac::test
