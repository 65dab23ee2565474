#include <set>

#include "core/match/queries.h"
#include "support/checks.h"

namespace ac::test {
namespace {

// Searches each document with a new Search, since one that has met many matches stops skimming.
class FreshComparison {
 public:
  FreshComparison(const Strings& keywords, const Options& options, const Extras& extras = {})
      : keywords_(keywords),
        reference_(keywords, options, {}, extras),
        compiled_(compile_words(keywords, extras, options)) {}

  testing::AssertionResult agrees(std::string_view text, Charset& charset = Charset::utf8()) {
    const std::vector<char> exact_size(text.begin(), text.end());
    const Outcome expected = reference_.expect(text, charset.kind() == Charset::Kind::kLooseUtf8);
    matches_ += expected.by_mode[0].match_count;
    for (const ScanSettings settings : all_engines()) {
      const Outcome actual =
          Observer(settings).observe(*compiled_, {exact_size.data(), text.size()}, charset, 0);
      if (actual == expected) continue;
      return testing::AssertionFailure()
             << name_of(settings.simd) << ", keywords " << testing::PrintToString(keywords_)
             << ", text " << testing::PrintToString(text) << "\nexpected:" << expected
             << "\nactual:" << actual;
    }
    return testing::AssertionSuccess();
  }

  uint64_t matches() const { return matches_; }
  const Automaton& automaton() const { return *compiled_; }

 private:
  Strings keywords_;
  Reference reference_;
  Compiled compiled_;
  uint64_t matches_ = 0;
};

// The bytes of all the windows of a document.
size_t bytes_shown(const Automaton& automaton, std::string_view text) {
  const Document document(text, Charset::utf8());
  Window window(heap(), {});
  window.open(automaton, document);
  size_t shown = window.text().size;
  for (; !window.is_last(); shown += window.text().size) window.advance();
  return shown;
}

TEST(Skimmer, AShortListFoldsLittleButItsMatches) {
  const std::string hay = repeat("Some  hay.\n", 100'000);
  const std::string text = hay + "NEEDLE " + hay + "e\u0301 " + hay;
  for (const Strings& keywords : {Strings{"needle"}, Strings{"needle", "Quick fix", "жук"}}) {
    const Compiled compiled(compile(keywords, kWordOptions));
    EXPECT_EQ(bytes_shown(*compiled, hay.substr(0, 200)), 0U);
    EXPECT_LT(bytes_shown(*compiled, text), 4000U);
  }
}

TEST(Skimmer, WhatIsLeftOutHoldsNoMatch) {
  const Strings keywords{"quiz", "Jazz band", "zéro", repeat("x", 31) + "é", "kqk", "z"};
  // Whether each matches depends on the options, and for most on what is not plain ASCII.
  const Strings spellings{"QUIZ",
                          "ｑuiz",
                          "quiｚ",
                          "qu\u00ADiz",
                          "aquiz",
                          "quiz\u0301",
                          "\u212AQK",
                          "ZE\u0301RO",
                          "jazz \n\t" + repeat(" ", 700) + "band",
                          "Jazz\u00A0band",
                          repeat("x", 31) + "e\u0301",
                          "a\u00ADquiz",
                          "Z"};
  Random random(7);
  uint64_t matches = 0;
  for (unsigned options = 1; options < kOptionCombinations; ++options) {
    for (const Strings& list : {Strings{keywords[options % keywords.size()]},
                                Strings(keywords.begin(), keywords.end() - 1)}) {
      FreshComparison comparison(list, options_from_bits(options));
      ASSERT_TRUE(comparison.automaton().reading().skims);
      for (const size_t gap : {40, 40, 40, 100, 100, 1500}) {
        const std::string text =
            random.text_with(spellings, alphabet_of(U"aB  ."), 1 + gap / 100, gap);
        ASSERT_TRUE(comparison.agrees(text)) << options;
      }
      matches += comparison.matches();
    }
  }
  EXPECT_GT(matches, 100U);
}

TEST(Skimmer, StopsInTimeAtEveryOffset) {
  FreshComparison comparison({"quiz", repeat("q", 31) + "é"}, kWordOptions);
  FreshComparison long_one({repeat("a", 31) + "q"}, kWordOptions);
  ASSERT_TRUE(comparison.automaton().reading().skims && long_one.automaton().reading().skims);
  for (size_t before = 0; before < 130; ++before) {
    const std::string dots = repeat(".", before);
    ASSERT_TRUE(comparison.agrees((dots + "aQUIZ").append(dots).append(".ｑuiz")));
    ASSERT_TRUE(comparison.agrees(dots + repeat("Q", 31) + "e\u0301"));
    ASSERT_TRUE(long_one.agrees(dots + repeat("A", 31) + "ｑ"));
    ASSERT_TRUE(long_one.agrees(dots + repeat("A", 32) + "ｑ"));
  }
  EXPECT_EQ(comparison.matches(), 260U);
  EXPECT_EQ(long_one.matches(), 130U);
}

TEST(Skimmer, NothingIsLeftOutWhereAsciiFoldsOtherwiseOrWordsAreCounted) {
  Options leet = kWordOptions;
  leet.char_map = std::string_view("1\0i\0", 4);
  EXPECT_FALSE(Compiled(compile({"quiz"}, leet))->reading().skims);
  EXPECT_FALSE(Compiled(compile_rules({"quiz NEAR/200 jazz"}))->reading().skims);
  EXPECT_TRUE(Compiled(compile_rules({"quiz NOT jazz"}))->reading().skims);
}

// Each row is ways to write what some options take for one thing.
const std::vector<Alphabet> kAlike{
    {"a", "A", "ａ", "á", "a\u0301", "a\u00AD", "ª"},
    {"k", "K", "\u212A", "k\u200B"},
    {"ty", "ties", "TIES", "tys"},
    {"ss", "SS", "ß", "ẞ"},
    {"fi", "ﬁ", "Fİ", "fi\u0307"},
    {"é", "É", "e\u0301", "E\u200D\u0301", "e"},
    {"р", "Р"},
    {"ж", "Ж"},
    {"апя", "АПЯ"},
    {"й", "Й", "и\u0306"},
    {"ё", "Ё", "е\u0308"},
    {"σ", "Σ", "ς"},
    {"上", "㆖"},
    {"が", "か\u3099", "ガ", "ｶﾞ"},
    {"한", "\u1112\u1161\u11AB"},
    {"tm", "™"},
    {"'", "’"},
    {",", "，"},
    {"...", "…"},
    {"≠", "=\u0338", "＝\u0338"},
    {"1", "1️⃣", "①"},
    {"❤", "❤️", "🌈\u200D❤"},
    {"🇪🇸", "🇸🇪🇸", "👍🏽"},
    {" ", "\n", "  ", "\t\r\n", "\u00A0", " \u3000", " \u200B ", repeat(" ", 170)},
    {" ", " ", "\n ", "  "}};

TEST(Skimmer, RandomSpellingsOnEveryScreen) {
  using namespace std::string_view_literals;
  const Alphabet letters = alphabet_of(U"bcdghjlmnopqruvwxyz");
  const Alphabet noise = alphabet_of(U"ttTw...  \n下я“🍵");
  Random random(8);
  std::set<ScreenKind> screens;
  uint64_t matches = 0;
  for (unsigned round = 0; round < 500; ++round) {
    Options options =
        round % 2 == 0 ? kWordOptions : options_from_bits(round / 2 % kOptionCombinations);
    if (round % 7 == 0) options.char_map = "ж\0a\0上\0 \0’\0\0"sv;
    options.plurals = round % 6 == 0;
    if (round % 11 == 0) options.word_joiners = "·";
    std::vector<std::vector<const Alphabet*>> phrases(random.between(1, 3));
    Strings keywords;
    for (auto& parts : phrases) {
      parts.resize(random.pick<size_t>({1, 2, 3, 5, 12}));
      std::string keyword;
      for (const Alphabet*& part : parts) keyword += (part = &random.pick(kAlike))->front();
      keywords.emplace_back(keyword);
    }
    // Others, to change the screen.
    const size_t others = round % 50 == 0 ? 300 : random.pick<size_t>({0, 0, 60});
    for (const auto& other : random.keywords(others, letters, 2, others > 60 ? 4 : 9))
      keywords.push_back(other);
    Extras extras{.wildcards = round % 5 == 0};
    if (extras.wildcards)
      keywords[0] =
          round % 3 == 0 ? "*" + keywords[0].value_or("") : keywords[0].value_or("") + "*";

    FreshComparison comparison(keywords, options, extras);
    screens.insert(comparison.automaton().tables().plan().screen);
    for (int document = 0; document < 6; ++document) {
      std::string text = random.text(noise, 0, 50);
      for (size_t count = round % 25 == 0 && document == 0 ? 4 : 1; count > 0; --count) {
        if (document % 3 == 0) text += random.pick(random.pick(kAlike));
        for (const Alphabet* part : random.pick(phrases))
          text += random.between(0, 2) == 0 ? random.pick(*part) : part->front();
        if (document % 2 == 0) text += random.pick(random.pick(kAlike));
        text += count > 1 ? random.text(noise, 600, 2000) : random.text(noise, 0, 3);
      }
      ASSERT_TRUE(
          comparison.agrees(text, round % 13 == 0 ? Charset::loose_utf8() : Charset::utf8()))
          << round;
    }
    matches += comparison.matches();
  }
  EXPECT_EQ(screens.size(), 4U);
  EXPECT_GT(matches, 1000U);
}

TEST(Skimmer, OrdinaryRowsWithNoMatchAreNotFolded) {
  Strings keywords = Random(9).keywords(300, alphabet_of(U"abcdefghijklmnopqrstuvwxyz"), 5, 12);
  keywords.insert(keywords.end(), {"ass", "don't go", "new york", "жук", "上海", "🖕"});
  const Compiled compiled(compile(keywords, kWordOptions));
  for (const std::string_view row :
       {"We assume a bass.  New\n\t Jersey!",
        "“I don’t…” ❤️ 👍🏽 🇪🇸 👩\u200D🔬", "上，海。（天气）很好！",
        "Жуков и Ёж", "Déjà vu, STRAẞE", "これはペンです。"}) {
    EXPECT_EQ(bytes_shown(*compiled, row), 0U) << row;
  }
}

TEST(Skimmer, WorkIsLinearOnNearMisses) {
  const Compiled compiled(compile({repeat("a ", 60) + "b"}, kWordOptions));
  const auto polls_for = [&](std::string_view filler) {
    const std::string text = repeat(filler, 1'000'000 / filler.size());
    WatchedHost host;
    Search search(host);
    EXPECT_FALSE(contains(search, *compiled, Document(text, Charset::utf8())));
    return host.polls;
  };
  const size_t one_pass = polls_for("x");
  ASSERT_GT(one_pass, 10U);
  for (const std::string_view filler : {"a ", "a  ", "ａ ", " ", "\u00A0"})
    EXPECT_LT(polls_for(filler), 12 * one_pass) << filler;
}

// The folder can start at none of these, so it has to go through them all to reach the match.
TEST(Skimmer, NoStretchIsSkimmedAgainForEachWindow) {
  const Compiled compiled(compile({"needle"}, kWordOptions));
  const auto polls_for = [&](std::string_view filler, size_t size) {
    const std::string text = repeat(filler, size / filler.size()) + "needle";
    WatchedHost host;
    Search search(host);
    EXPECT_TRUE(contains(search, *compiled, Document(text, Charset::utf8())));
    return host.polls;
  };
  for (const std::string_view filler : {"كلمة ", "ことば "})
    EXPECT_LT(polls_for(filler, 1'000'000), 6 * polls_for(filler, 250'000)) << filler;
}

}  // namespace
}  // namespace ac::test
