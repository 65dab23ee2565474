#include <set>

#include "core/match/queries.h"
#include "support/checks.h"

namespace ac::test {
namespace {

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

TEST(Spellings, RandomSpellingsOnEveryScreen) {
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

    Comparison comparison(keywords, options, {}, extras);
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
          comparison.agrees(text, 0, round % 13 == 0 ? Charset::loose_utf8() : Charset::utf8()))
          << round;
    }
    matches += comparison.matches();
  }
  EXPECT_EQ(screens.size(), 4U);
  EXPECT_GT(matches, 1000U);
}

TEST(Spellings, WorkIsLinearOnNearMisses) {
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

}  // namespace
}  // namespace ac::test
