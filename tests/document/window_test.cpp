#include "core/match/queries.h"
#include "support/checks.h"

namespace ac::test {
namespace {

TEST(Window, PiecesMayEndAnywhere) {
  const Alphabet alphabet = alphabet_of(U"aAsßéе\u0301\u0323上 \n\u00A0🍵");
  Random random(5);
  for (unsigned options = 0; options < kOptionCombinations; ++options) {
    const Strings keywords = random.keywords(8, alphabet, 1, 5);
    Comparison comparison(keywords, options_from_bits(options));
    for (const size_t piece_size : {1, 2, 3, 5, 64, 67}) {
      ASSERT_TRUE(comparison.agrees(random.text_with(keywords, alphabet, 20, 8), piece_size))
          << options;
    }
  }
}

TEST(Window, LongDocumentsAndKeywordsSpanWindows) {
  const Alphabet alphabet = alphabet_of(U"abcdefghЖж上ẞé\u0301 ");
  Random random(6);
  for (const unsigned options : {0U, 1U, 3U, 12U, 31U}) {
    for (const size_t longest : {12, 9000}) {
      const Strings keywords = random.keywords(3, alphabet, longest / 2, longest);
      Comparison comparison(keywords, options_from_bits(options));
      const std::string text =
          random.text_with(keywords, {" ", "\t", "."}, 40'000 / (longest + 10), 3);
      ASSERT_TRUE(comparison.agrees(text, 4099)) << options;
      EXPECT_GT(comparison.matches(), 0U);
    }
  }
}

// A short document is folded in one piece, by the same Search.
TEST(Window, ShortAndLongDocumentsTakeTurns) {
  const Strings keywords{"fin", "ss", "Жук", "a b", "é"};
  const std::vector<std::string> texts{"FIN a\tb жУК fins SS", "ﬁn ß a  b", "É fin", "",
                                       "E\u0301 xé fin"};
  for (unsigned options = 0; options < kOptionCombinations; ++options) {
    Comparison comparison(keywords, options_from_bits(options));
    for (const size_t dots : {0, 62, 63, 64, 1525, 2535, 0}) {
      for (const std::string& text : texts)
        ASSERT_TRUE(comparison.agrees(repeat(".", dots) + text)) << options;
    }
    EXPECT_GT(comparison.matches(), 0U);
  }
}

TEST(Window, FirstHitStopsTheReading) {
  const std::string text = "a needle " + repeat("hay ", 1'000'000);
  for (const unsigned options : {0U, 31U}) {
    const Compiled compiled(compile({"needle"}, options_from_bits(options)));
    Pieces pieces(text, 1000);
    const Document document(pieces, text.size(), Charset::utf8());
    Search search(heap());
    Bytes matched(heap());
    EXPECT_TRUE(contains(search, *compiled, document));
    EXPECT_EQ(first_occurrence(search, *compiled, document, matched).value().position, 3U);
    EXPECT_LE(pieces.furthest(), 2000U);
  }
}

TEST(Window, EveryKindOfUnitAtTheEdgeOfAPiece) {
  Options options = kWordOptions;
  options.word_joiners = "'";
  options.char_map = std::string_view("-\0\0", 3);
  for (const bool normalizes : {false, true}) {
    options.normalize_unicode = normalizes;
    Comparison comparison({"a", "ab", "b b", "🇪🇸", "🌈", "é"}, options);
    for (size_t before = 420; before < 520; ++before) {
      const std::string text =
          repeat(".", before) +
          "a1️⃣a'b a--b  \n b a\u00AD\u00ADb 🇸🇪🇸🇪 🌈\u200D🌈 e\u0301 a";
      ASSERT_TRUE(comparison.agrees(text, 4096)) << before;
    }
    EXPECT_GT(comparison.matches(), 400U);
  }
}

TEST(Window, LongRunsTakeBoundedMemoryAndLinearTime) {
  Options options = options_from_bits(31);
  options.word_joiners = "'";
  options.char_map = std::string_view(".\0\0", 3);
  for (const bool decomposes : {true, false}) {
    options.normalize_unicode = options.ignore_accents = decomposes;
    const Compiled compiled(compile({"end", "\u0F72", "🇸🇪"}, options));
    for (const std::string_view filler :
         {"ﬁ", " ", "\u0F72\u0F71", "한", ".", ". ", "\u00AD", "'", "🇪", "a  "}) {
      const std::string text = "x" + repeat(filler, 100'000) + " end";
      WatchedHost host;
      Search search(host);
      Bytes matched(host);
      const Document document(text, Charset::utf8());
      EXPECT_EQ(first_occurrence(search, *compiled, document, matched).value().matched, "end");
      EXPECT_LT(host.peak, 400'000U) << filler;
      EXPECT_LT(host.polls, text.size() / 1000) << filler;
    }
  }
}

TEST(Window, AnEarlyHitFoldsLittle) {
  const Compiled compiled(compile({"needle"}, kWordOptions));
  const std::string text = "a needle " + repeat("hay ", 2500);
  const Document document(text, Charset::utf8());
  Window window(heap(), {});
  window.open(*compiled, document);
  EXPECT_LE(window.text().size, 512U);
}

TEST(Window, ALongRunOfWhiteSpaceIsAWordCharacterIfItsFirstIs) {
  for (const auto& [in_word, other] : {std::pair{" ", "\n"}, {"\t", " "}, {"\u00A0", " "}}) {
    Options options = kWordOptions;
    options.word_chars = in_word;
    Comparison comparison({"quiz"}, options);
    for (const size_t length : {3, 100, 3000}) {
      ASSERT_TRUE(comparison.agrees(in_word + repeat(other, length) + "quiz"));
      ASSERT_TRUE(comparison.agrees(other + repeat(in_word, length) + "quiz"));
    }
    EXPECT_EQ(comparison.matches(), 3U);
  }
}

TEST(Window, TellsWhereWordsStart) {
  Options options = kWordOptions;
  options.word_joiners = "'";
  const Compiled compiled(compile({"a"}, options));
  const Document document("Don’t, 上上 éß\u200Bжук 1️⃣", Charset::utf8());
  Window window(heap(), {});
  window.open(*compiled, document);
  std::vector<size_t> starts;
  for (size_t offset = 0; offset < window.text().size; ++offset) {
    if (window.starts_word(offset)) starts.push_back(window.document_begin(offset));
  }
  EXPECT_EQ(starts, (std::vector<size_t>{0, 9, 12, 16, 23}));
}

TEST(Window, NoMatchEndsBetweenBytesThatCountAsOneWord) {
  using namespace std::string_view_literals;
  for (const Options& options :
       {kWordOptions, Options{.whole_words = true, .word_joiners = "'a", .char_map = "a\0.\0"sv}}) {
    const WordRules rules(heap(), options);
    size_t joined = 0;
    for (unsigned pair = 0; pair < 1U << 16; ++pair) {
      std::array<uint8_t, 8> bytes{'x', 'Y', 'z', 0, 0, ' ', 'x', 'x'};
      store(&bytes[3], static_cast<uint16_t>(pair));
      if (boundary::leading_word_bytes(bytes.data()) != 5) continue;
      ++joined;
      ASSERT_FALSE(rules.may_end(bytes[3], bytes[4])) << pair;
    }
    // 52 letters and 32 codes.
    EXPECT_EQ(joined, 84U * 84U);
  }
}

}  // namespace
}  // namespace ac::test
