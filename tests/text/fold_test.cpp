#include <sys/mman.h>
#include <unicode/normalizer2.h>
#include <unistd.h>

#include <deque>

#include "core/text/unit.h"
#include "support/checks.h"
#include "support/emulated_avx512.h"
#include "text/worked.h"

namespace ac::test {
namespace {

// Returns each kernel that this CPU has, after the scalar one and the emulated AVX-512 one.
std::vector<SimpleFoldKernel> all_kernels() {
  std::vector kernels{simple_fold_kernel(Simd::kOff), emulated_avx512().wide_fold};
  for (const Simd simd : {Simd::kNeon, Simd::kAvx2, Simd::kAvx512}) {
    if (is_supported(simd)) kernels.push_back(simple_fold_kernel(simd));
  }
  return kernels;
}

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
  const Simd simd = is_supported(Simd::kNeon) ? Simd::kNeon : Simd::kAvx2;
  if (!is_supported(simd)) GTEST_SKIP();
  const Compiled compiled(compile({"a b", "c!"}, kWordOptions));
  const std::string_view text = "A \n B. \n 上，下！“C”";
  Folder folder(heap(), simd);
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
      for (const SimpleFoldKernel kernel : all_kernels()) {
        Folder folder(heap(), kernel);
        folder.start(rules, Charset::utf8(), 100);
        folder.feed(text, text.size(), true);
        ASSERT_TRUE(folder.text() == view_of(expected)) << bits;
      }
    }
  }
}

// Describes each unit of a folded text: its fold, whether a match may start and end before it, and
// where it lies in the document.
std::string units_of(const Folder& folder, const WordRules& rules) {
  std::string units;
  const uint8_t* const map = folder.boundaries();
  for (size_t at = 0; at <= folder.text().size(); units += folder.text().substr(at++, 1)) {
    if (boundary::is_inside_unit(map[at])) continue;
    const uint8_t before = at == 0 ? boundary::kCode : map[at - 1];
    units += rules.may_start(before, map[at]) ? "(" : "";
    units += rules.may_end(before, map[at]) ? ")" : "";
    units += (rules.flags_of(map[at]) & boundary::kWordChar) != 0 ? "w" : "";
    units += "[" + std::to_string(folder.document_end(at)) + "," +
             std::to_string(folder.document_begin(at)) + "]";
  }
  return units;
}

TEST(Fold, EveryKernelAgreesWithTheScalarOneAndReadsNothingOutside) {
  const size_t page = sysconf(_SC_PAGESIZE);
  auto* const pages =
      static_cast<char*>(mmap(nullptr, 3 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  ASSERT_EQ(mprotect(pages + page, page, PROT_READ | PROT_WRITE), 0);
  Alphabet everything = alphabet_of(U"aZ_.1 \n\t\u00A0\u3000\u2003’“…—、。，！１АПРЯаяёÉßẞ½ﬁ");
  for (const std::string& more :
       alphabet_of(U"한上㐀かガー─🍵❤\uFE0F\u200D🏽🇪🇸\u0301\u00AD"))
    everything.push_back(more);
  everything.insert(everything.end(), {std::string(1, '\0'), "  ", repeat(" ", 70), "plain text "});
  const std::array maps{std::string(), char_map_of({"_", " ", ".", "", "，", "-", "я", "a"})};
  Random random(11);
  for (unsigned round = 0; round < 8 * kOptionCombinations; ++round) {
    Options options = round % 2 == 0 ? kWordOptions : options_from_bits(round / 8);
    options.char_map = maps[round % 8 / 6];
    if (round % 5 == 0) options.word_chars = "\n，";
    const WordRules rules(heap(), options);
    std::deque<Folder> folders;
    for (const SimpleFoldKernel kernel : all_kernels()) folders.emplace_back(heap(), kernel);
    Alphabet alphabet{"a", " "};
    for (size_t i = 0; i < 5; ++i) alphabet.push_back(random.pick(everything));
    for (int document = 0; document < 8; ++document) {
      const std::string text = random.text(alphabet, 1, 57);
      char* const place = document % 2 == 0 ? pages + page : pages + 2 * page - text.size();
      std::copy(text.begin(), text.end(), place);
      for (Folder& folder : folders) {
        folder.start(rules, Charset::utf8(), 100);
        folder.feed({place, text.size()}, text.size(), true);
        ASSERT_EQ(units_of(folder, rules), units_of(folders[0], rules)) << round << ": " << text;
      }
    }
  }
  munmap(pages, 3 * page);
}

TEST(Fold, RemembersSoftHyphensThatItLeavesOut) {
  const WordRules rules(heap(), kWordOptions);
  Folder folder(heap(), best_simd());
  const std::string_view text = "a\u00ADb war\u00AD\nranty";
  folder.start(rules, Charset::utf8(), 100);
  folder.feed(text, text.size(), true);
  folder.drop_front(3);
  ASSERT_EQ(folder.text(), "war ranty");
  for (size_t offset = 0; offset < 10; ++offset)
    EXPECT_EQ(folder.follows_soft_hyphen(offset), offset == 3) << offset;
}

// A corrupt row may be anything but what its encoding says.
TEST(Fold, InvalidTextThatClaimsToBeUtf8StaysInBounds) {
  const Alphabet alphabet{"a",      "  ",   "Р",    "上",   "，",   "\u0301",
                          "\u00A0", "\x80", "\xD0", "\xE5", "\xF0", "\xFF"};
  const WordRules rules(heap(), kWordOptions);
  Random random(7);
  const std::vector<SimpleFoldKernel> kernels = all_kernels();
  for (int round = 0; round < 6000; ++round) {
    Folder folder(heap(), random.pick(kernels));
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
