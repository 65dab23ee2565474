#include <unicode/normalizer2.h>

#include "core/text/unit.h"
#include "support/checks.h"
#include "text/worked.h"

namespace ac::test {
namespace {

class EachCombination : public testing::TestWithParam<unsigned> {};
INSTANTIATE_TEST_SUITE_P(Options, EachCombination, testing::Range(0U, kOptionCombinations));

TEST_P(EachCombination, AwkwardTextMatchesAsDefined) {
  const Alphabet everything = alphabet_of(kAwkwardChars);
  Random random(GetParam());
  uint64_t matches = 0;
  for (int round = 0; round < 100; ++round) {
    // Few letters at a time, so that they meet.
    Alphabet alphabet;
    const size_t around = random.between(0, everything.size() - 1);
    for (size_t i = 0; i < 4; ++i) alphabet.push_back(everything[(around + i) % everything.size()]);
    for (size_t i = 0; i < 4; ++i) alphabet.push_back(random.pick(everything));
    Options options = options_from_bits(GetParam());
    const std::string word_chars = random.text(alphabet, 0, 2);
    options.word_chars = word_chars;
    if (round % 2 == 1) {
      options.word_joiners = kSomeWordJoiners[random.between(0, kSomeWordJoiners.size() - 1)];
      options.char_map = kSomeCharMaps[random.between(0, kSomeCharMaps.size() - 1)];
      options.locale = kSomeLocales[random.between(0, kSomeLocales.size() - 1)];
    }
    const Strings keywords = random.keywords(10, alphabet, 1, 3);
    Comparison comparison(keywords, options);
    ASSERT_TRUE(comparison.agrees(random.text(alphabet, 0, 8)));
    ASSERT_TRUE(comparison.agrees(random.text_with(keywords, alphabet, 8, 12), round % 3 * 5));
    matches += comparison.matches();
  }
  EXPECT_GT(matches, 1000U);
}

TEST_P(EachCombination, EachKindOfCharacterAtEveryVectorEdge) {
  Comparison comparison({"ж", "Ж", "яёσ,", "上", "e", "é", "a b", "ss"},
                        options_from_bits(GetParam()));
  for (size_t before = 0; before < 70; ++before) {
    for (const std::string_view middle :
         {"ЖЖ上ЯЁΣ，Ж", "a \t b", "a\u00A0 \u3000b a \u00A0\u2003b。", "E\u0301ß🍵"}) {
      ASSERT_TRUE(comparison.agrees(repeat(".", before).append(middle) + "."));
    }
  }
}

// Folding is left out where the keywords' punctuation and spaces allow, so short lists differ most.
TEST_P(EachCombination, SignsAndSpacesMatchAsDefinedWhateverTheKeywordsHold) {
  const Alphabet everything = alphabet_of(U"aA1.,!_'\"-\x01，．！１？’“—‗Ё上\u0301\u200B");
  const Alphabet spaces = alphabet_of(U"   \n\n\t\u00A0\u2003");
  const std::array maps{std::string(), char_map_of({"_", " ", ".", ""}),
                        char_map_of({"，", "-", "a", "，", "!", "a"}), char_map_of({" ", "1"})};
  Random random(GetParam());
  uint64_t matches = 0;
  for (int round = 0; round < 120; ++round) {
    Alphabet alphabet{"a", " "};
    for (size_t i = 0; i < 4; ++i) alphabet.push_back(random.pick(everything));
    Options options = options_from_bits(GetParam());
    if (round % 2 == 1) options.char_map = maps[random.between(1, maps.size() - 1)];
    if (round % 5 == 1) options.word_chars = "\n，";
    if (round % 5 == 2) options.word_joiners = "',";
    const Strings keywords = random.keywords(2, alphabet, 1, 4);
    std::string text;
    for (const char byte : random.text_with(keywords, alphabet, 12, 4))
      text += byte == ' ' ? random.text(spaces, 1, 3) : std::string{byte};
    Comparison comparison(keywords, options);
    ASSERT_TRUE(comparison.agrees(text, round % 3 * 40));
    matches += comparison.matches();
  }
  EXPECT_GT(matches, 300U);
}

TEST(Fold, SpacesAndSignsThatNoMatchCanIncludeAreLeftAlone) {
  if (best_simd() == Simd::kOff) GTEST_SKIP();
  const Compiled compiled(compile({"a b", "c!"}, kWordOptions));
  const std::string_view text = "A \n B. \n 上，下！“C”";
  Folder folder(heap(), best_simd());
  folder.start(compiled->word_rules(), Charset::utf8(), 3);
  folder.feed(text, text.size(), true);
  EXPECT_EQ(folder.text(), "a b.   上，下!“c”");
}

TEST_P(EachCombination, InvalidBytesMatchOnlyThemselves) {
  const Alphabet alphabet{"a",    "A",    " ",      "\xC3",  "\xA9", "\x89", "é", "\xED\xB2\xA9",
                          "\xFF", "\xF5", "\u200B", "\u0301"};
  Random random(GetParam());
  for (int round = 0; round < 40; ++round) {
    const Strings keywords =
        random.keywords(4, round % 2 == 0 ? alphabet : Alphabet{"a", "é"}, 1, 3);
    Comparison comparison(keywords, options_from_bits(GetParam()));
    ASSERT_TRUE(comparison.agrees(random.text_with(keywords, alphabet, 6, 6), round % 4,
                                  Charset::loose_utf8()));
  }
}

std::string decomposed(std::string_view text) {
  UErrorCode status = U_ZERO_ERROR;
  std::string result;
  icu::Normalizer2::getNFDInstance(status)
      ->normalize(icu::UnicodeString::fromUTF8(text), status)
      .toUTF8String(result);
  return result;
}

TEST(Fold, EveryCodePointAgreesWithIcu) {
  for (const unsigned bits : {1U, 4U, 5U, 8U, 9U, 12U, 13U}) {
    const Options options = options_from_bits(bits);
    KeywordFolder folder(heap(), options);
    Bytes folded(heap());
    for (char32_t code = 1; code < 0xE1000; ++code) {
      // Surrogates, and planes with nothing in them.
      if ((code >= 0xD800 && code <= 0xDFFF) || (code >= 0x40000 && code < 0xE0000)) continue;
      folded.clear();
      folder.append(to_utf8({&code, 1}), folded);
      const std::string expected = to_utf8(ReferenceText::fold({code}, options));
      if (view_of(folded) == expected) continue;
      // The core composes what the definition leaves decomposed.
      ASSERT_TRUE(options.ignore_accents || options.normalize_unicode);
      ASSERT_EQ(decomposed(view_of(folded)), expected)
          << "U+" << std::hex << uint32_t{code} << ", options " << bits;
    }
  }
}

TEST(Fold, EveryCharacterOfADocumentFoldsAndJoinsWordsAsDefined) {
  std::u32string chars;
  for (char32_t code = 1; code < 0x3400; ++code) chars += {code, 'x'};
  for (char32_t code = 0xFB00; code < 0x10000; ++code) chars += {code, 'x'};
  for (const unsigned options : {2U, 3U, 31U}) {
    EXPECT_TRUE(Comparison({"x", "σx", "дx", "ax", " x"}, options_from_bits(options))
                    .agrees(to_utf8(chars)));
  }
}

// The kernels know some ranges by heart; keywords never go through them.
TEST(Fold, EveryKernelFoldsAsKeywordsAreFolded) {
  std::u32string chars;
  for (char32_t code = '!'; code < 0xB000; ++code) chars += {code, 'x'};
  const std::string text = to_utf8(chars);
  for (const unsigned bits : {0U, 1U, 6U, 27U, 31U}) {
    for (const std::string_view map :
         {kSomeCharMaps[0], kSomeCharMaps[3], std::string_view("'\0\u0301\0", 5)}) {
      Options options = options_from_bits(bits);
      options.char_map = map;
      Bytes expected(heap());
      KeywordFolder(heap(), options).append(text, expected);
      const WordRules rules(heap(), options);
      for (const Simd simd : {Simd::kOff, best_simd()}) {
        Folder folder(heap(), simd);
        folder.start(rules, Charset::utf8(), 100);
        folder.feed(text, text.size(), true);
        ASSERT_TRUE(folder.text() == view_of(expected)) << bits;
      }
    }
  }
}

// A corrupt row may be anything but what its encoding says.
TEST(Fold, InvalidTextThatClaimsToBeUtf8StaysInBounds) {
  const Alphabet alphabet{"a",      "  ",   "Р",    "上",   "，",   "\u0301",
                          "\u00A0", "\x80", "\xD0", "\xE5", "\xF0", "\xFF"};
  const WordRules rules(heap(), kWordOptions);
  Random random(7);
  Folder folder(heap(), best_simd());
  for (int round = 0; round < 3000; ++round) {
    const std::string text = random.text(alphabet, 0, 50);
    folder.start(rules, Charset::utf8(), 100);
    for (size_t done = 0; done < text.size();)
      done += folder.feed(std::string_view(text).substr(done), 1 + round % 90, true);
    ASSERT_EQ(folder.document_begin(folder.text().size()), text.size());
  }
}

TEST(Fold, WordCharOfASpacelessScriptCutsNothing) {
  const Compiled compiled(compile({"a"}, {.whole_words = true, .word_chars = "〇·"}));
  EXPECT_EQ(Observer().observe(*compiled, "a〇 a·").masked, "*〇 a·");
}

TEST(Fold, LongRunOfMarksIsOrderedAsAWhole) {
  const std::string keyword = "a" + repeat("\u0323", 50'000) + repeat("\u0301", 50'000);
  const std::string text = "b a" + repeat("\u0301\u0323", 50'000) + "b";
  const Compiled compiled(compile({keyword, "a"}, {.normalize_unicode = true}));
  const std::vector<Found> matches = Observer().observe(*compiled, text).by_mode[0].matches;
  ASSERT_EQ(matches.size(), 1U);
  EXPECT_EQ(std::tuple(matches[0].keyword, matches[0].position, matches[0].length),
            std::tuple(1U, 3U, 100'001U));
}

}  // namespace
}  // namespace ac::test
