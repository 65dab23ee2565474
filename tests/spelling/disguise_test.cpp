// The option disguises.
#include "core/match/queries.h"
#include "support/matched.h"
#include "support/random_disguises.h"
#include "support/random_rules.h"

namespace ac::test {
namespace {

constexpr Options kDisguises = [] {
  Options options = kWordOptions;
  options.disguises = true;
  return options;
}();

// Each text is searched alone.
void expect_found(const char* keyword, const Texts& found, const Texts& not_found) {
  for (const std::string& text : found)
    EXPECT_EQ(matched({keyword}, {}, "so " + text + ", then", kDisguises), Texts{text});
  for (const std::string& text : not_found)
    EXPECT_EQ(matched({keyword}, {}, text, kDisguises), Texts{}) << text;
}

TEST(Disguises, DigitsAndSignsStandForLetters) {
  expect_found("scam", {"$c4m", "5CAM", "s¢@m"}, {"ca$c4m", "sc4mp"});
  expect_found("hell", {"he11", "h3||", "h€£l"}, {"he'll"});
  expect_found("ass", {"a55", "4ss", "a$$"}, {"455", "45s", "$4.55", "@$$", "a$$et", "cl@ss"});
  expect_found("taxi", {"tax1"}, {"tax!"});
  expect_found("big ass", {"b!g a55"}, {"big 455"});
  expect_found("зло", {"3л0"}, {"310"});
}

TEST(Disguises, LookalikesNeedALetterOfTheKeywords) {
  expect_found("scam", {"sсam", "ѕсаm"}, {"ѕсам"});
  expect_found("money", {"MOΝEΥ"}, {});
  expect_found("bot", {"воt"}, {"вот"});
  expect_found("хор", {"xoр"}, {"xop"});
  expect_found("sik", {}, {"sık"});
}

TEST(Disguises, ALetterMayBeWrittenThreeTimesOrMore) {
  expect_found("scam", {"scaaam", "scammm", "sssc4444mmm"}, {"scaam"});
  expect_found("god", {"goood"}, {"good"});
  expect_found("hello", {"helllllooo"}, {"heloo"});
  expect_found("xxx", {}, {"xxxxx"});
  expect_found("да", {"дааа"}, {"даа"});
}

TEST(Disguises, OnlyARunOfDigitsCountsAsSeveralDigits) {
  expect_found("scam", {"5¢¢¢am", "5c444m"}, {"555cam", "5¢¢¢4m"});
  expect_found("assets", {"4$$$ets"}, {"4555ets"});
}

TEST(Disguises, StarsStandForInnerLetters) {
  expect_found("scam", {"sc*m", "s**m"}, {"sca*", "*cam", "s*m", "5**m", "s***m"});
  expect_found("бред", {"б**д"}, {"б*д"});
  expect_found("a-b1c", {}, {"a*b1c", "a-b*c"});
}

TEST(Disguises, StarsMixWithWhatPeopleWrite) {
  expect_found("scamming",
               {"s******g", "s***ming", "$c*mm1ng", "sc*mm!ng", "$**mming", "sc*mminggg"},
               {"scaaa*ming", "sc*mm111ng", "s.c.*.m.m.i.n.g"});
  expect_found("swindling", {"sw1n*ling", "sw1nd11ng"}, {"sw1n*l1ng"});
  expect_found("liar", {"l**r", "1iar"}, {"|**r", "!*ar"});
  EXPECT_EQ(matched({"scam"}, {}, "**s**m** ***sc*m*** s**m/sc*m wow!s**m", kDisguises).size(), 5U);
}

TEST(Disguises, StarredTextIsOneWord) {
  const std::string_view text = "m*g*s**m";
  EXPECT_EQ(matched({"scam"}, {}, text, kDisguises), Texts{});
  EXPECT_EQ(matched({"*scam"}, {.wildcards = true}, text, kDisguises), Texts{"s**m"});
}

TEST(Disguises, NoMatchStartsInsideARowOfSigns) {
  EXPECT_EQ(matched({"assets"}, {}, "**@$$ets** !!!a$$ets !@ssets !@$$ets", kDisguises),
            (Texts{"@$$ets", "a$$ets", "@ssets"}));
  EXPECT_EQ(matched({"idiot"}, {}, "!!!diot", kDisguises), Texts{"!diot"});
}

TEST(Disguises, OneSignThatMayBeALetterSetsLettersApart) {
  expect_found("scam", {"s|c|a|m", "$*c*@*m", "s + c + a.m", "s!c!4!m"},
               {"s|c!a|m", "s.c|a|m", "s@c@@@m"});
  expect_found("bill", {"b.1.1.l", "b111"}, {"b.1.1.1"});
}

TEST(Disguises, AMatchWithARepeatedLetterHasFewSignsForIOrL) {
  expect_found("bill", {"b11lllll", "bi11111", "b!!!!ll", "bbbb1l1"}, {"bbbb111", "b!11111"});
}

// A list this long fills many blocks of the StarIndex, and has children that are left to the trie.
TEST(Disguises, StarsFindTheSameInALongListAsInItsParts) {
  Random random(23);
  Strings keywords;
  for (const std::string start : {"sa", "sc", "sé", "s-", "s", "sca", "ж"}) {
    for (const auto& rest :
         random.keywords(start.size() == 1 ? 500 : 5'500, alphabet_of(U"acmsyéж骗 "), 4, 8))
      keywords.emplace_back(start + *rest);
  }
  Options options = kDisguises;
  options.plurals = true;
  const std::string text =
      "s***m s*a**y, sc***s s****ies s*é**ж ж*骗**a s*c m*a s-a**a s******y $c***m";
  const auto count_with = [&](const Strings& list) {
    const Compiled compiled(compile(list, options));
    Search search(heap());
    return count_matches(search, *compiled, Document(text, Charset::utf8()), Mode::kOverlapping);
  };
  uint64_t in_parts = 0;
  for (auto first = keywords.begin(); first != keywords.end(); first += 50)
    in_parts += count_with({first, first + 50});
  EXPECT_EQ(count_with(keywords), in_parts);
  EXPECT_GT(in_parts, 500U);
}

TEST(Disguises, LettersMayStandApart) {
  expect_found("scam", {"s.c.a.m", "s c a m", "s - c - a - m", "s•c•4•m", "s_c_a_m"},
               {"Bob's cam", "Bob's c a m", "sc.am", "s....c.a.m", "s c a m p", "s c a m i n g",
                "e s c a m"});
  EXPECT_EQ(matched({"scam"}, {}, "it's s c a m, a s c a m, O K  S C A M  O K", kDisguises).size(),
            3U);
  expect_found("andor", {}, {"and/or"});
  expect_found("no", {}, {"n.o"});
  expect_found("ass", {}, {"a * s", "c l a s s"});
  expect_found("free tv", {"f r e e t v", "f.r.e.e tv"}, {"free t v"});
  expect_found("骗子", {"骗。。。子", "骗 子", "骗*子"}, {"骗。。。。子"});
}

TEST(Disguises, SignsStandForASpace) {
  expect_found("free money",
               {"free-money", "free - money", "free_m0ney", "free – money", "free/money"},
               {"free. Money", "free--money", "freemoney", "free, money"});
  EXPECT_EQ(matched({"scam"}, {}, "_scam_ __scam__ my_scam scam_2", kDisguises),
            (Texts{"scam", "scam"}));
}

TEST(Disguises, KeywordsAreTakenAsWritten) {
  EXPECT_EQ(matched({"88", "cra5h", "andor", "e-mail"}, {}, "a BB crash and/or e mail", kDisguises),
            Texts{});
}

TEST(Disguises, OnlyAPlainExceptionDropsAPlainMatch) {
  const Extras extras{.wildcards = true, .exceptions = {"scamper*", "no scam"}};
  EXPECT_EQ(matched({"scam*"}, extras,
                    "a scam...period, scampering, sc4mper, scamp3r, n0 scam, n0 $cam", kDisguises),
            (Texts{"scam", "scam", "scam"}));
}

TEST(Disguises, KeepTheCaseOfACaseSensitiveKeyword) {
  EXPECT_EQ(matched({"WHO", "Anna"}, {.case_sensitive = {true, true}},
                    "WH0 wh0 W.H.O w.h.o Annnn4 ann4 4nna", kDisguises),
            (Texts{"WH0", "W.H.O", "Annnn4", "4nna"}));
}

TEST(Disguises, TakeEndings) {
  Options options = kDisguises;
  options.plurals = true;
  options.suffixes = std::string_view("ing\0", 4);
  EXPECT_EQ(matched({"scam", "city"}, {}, "sc4ms s.c.a.m.s s***1ng c1t13s", options),
            (Texts{"sc4ms", "s.c.a.m.s", "s***1ng", "c1t13s"}));
}

TEST(Disguises, HaveALongestLength) {
  expect_found("scam", {"sc" + repeat("a", 253) + "m"}, {"sc" + repeat("a", 254) + "m"});
}

TEST(Disguises, HoldAcrossWindowsAndPieces) {
  Comparison comparison({"scam", "free money"}, kDisguises, {}, {.exceptions = {"no scam"}});
  const std::string middle =
      " __$cam__ e s c a m, free - m0ney, n0 sc*m, sc" + repeat("a", 200) + "m ";
  for (size_t gap = 2240; gap < 2310; ++gap)
    ASSERT_TRUE(comparison.agrees(
        repeat("xy", gap / 2) + repeat("z", gap % 2) + middle + repeat("xy", 300), gap % 3 * 256))
        << gap;
  EXPECT_EQ(comparison.matches(), 70U * 3);
}

TEST(Disguises, RandomListsAgreeWithTheReferenceAndLoseNoMatch) {
  const char* const asked = std::getenv("AC_RANDOM_LISTS");
  Random random(21);
  uint64_t added = 0;
  for (long list = asked != nullptr ? std::strtol(asked, nullptr, 10) : 1500;
       list > 0 && !HasFailure(); --list) {
    RandomDisguises given([&](size_t count) { return random.between(0, count - 1); });
    const std::string text = given.text(8);
    const Compiled compiled(compile_words(given.keywords, given.extras, given.options));
    const Outcome outcome =
        Observer().observe(*compiled, text, Charset::utf8(), random.between(0, 8));
    try {
      ASSERT_EQ(outcome, Reference(given.keywords, given.options, {}, given.extras).expect(text))
          << testing::PrintToString(given.keywords)
          << testing::PrintToString(given.extras.exceptions) << '\n'
          << text;
    } catch (const std::length_error&) {
      // A rare text has more readings than the reference will try. It must still lose no match.
    }

    given.options.disguises = false;
    const Compiled plain(compile_words(given.keywords, given.extras, given.options));
    const std::vector<Found>& matches = outcome.by_mode[0].matches;
    const Outcome without = Observer().observe(*plain, text);
    for (const Found& found : without.by_mode[0].matches)
      EXPECT_EQ(std::count(matches.begin(), matches.end(), found), 1) << found << " in " << text;
    added += matches.size() - without.by_mode[0].matches.size();
  }
  EXPECT_GT(added, 2'000U);
}

TEST(Disguises, RandomRulesAgreeWithTheReference) {
  Random random(22);
  uint64_t matches = 0;
  for (int list = 0; list < 300 && !HasFailure(); ++list) {
    RandomRules given([&](size_t count) { return random.between(0, count - 1); });
    Options options = kDisguises;
    options.plurals = list % 2 == 0;
    options.whole_words = list % 3 != 0;
    const std::string text = given.text(12) + " a-b 4b a.a.b bbba as";
    const Compiled compiled(
        compile_rules(texts_of(given.rules), given.extras, options, given.labels));
    const Outcome outcome = Observer().observe(*compiled, text);
    ASSERT_EQ(outcome,
              RulesReference(given.rules, options, given.labels, given.extras).expect(text))
        << testing::PrintToString(texts_of(given.rules)) << '\n'
        << text;
    matches += outcome.by_mode[0].match_count;
  }
  EXPECT_GT(matches, 1'000U);
}

TEST(Disguises, NearCountsTheWordsAsWritten) {
  const Compiled rules(compile_rules({"free NEAR/2 money"}, {}, kDisguises));
  EXPECT_TRUE(Observer().observe(*rules, "f r e e and easy m0ney").contains);
  EXPECT_FALSE(Observer().observe(*rules, "fr33 b i g m0ney").contains);
}

TEST(Disguises, NoTextTakesMoreThanLinearWork) {
  Strings keywords{repeat("a", 16) + "b", repeat("il", 16) + "b", repeat("s ", 16) + "b",
                   repeat("sas ", 16) + "b", repeat("骗", 16) + "子"};
  for (const std::string_view part :
       {"aaa4", "1", "1|l", "a*", "a******", "s $ ", "s a s ", "s-", "骗。", "аa", "_", "a", "$"}) {
    Options options = kDisguises;
    options.whole_words = false;
    options.plurals = true;
    const Compiled compiled(compile(keywords, options));
    const auto work_for = [&](size_t size) {
      WatchedHost host;
      Search search(host);
      const std::string text = repeat(part, size / part.size());
      EXPECT_EQ(
          count_matches(search, *compiled, Document(text, Charset::utf8()), Mode::kOverlapping),
          0U);
      return host.polls;
    };
    const size_t work = work_for(500);
    EXPECT_LE(work_for(2'000), 5 * work + 5) << part;
    // A poll is 32,768 steps.
    EXPECT_LT(work, 200U) << part;
  }
}

}  // namespace
}  // namespace ac::test
