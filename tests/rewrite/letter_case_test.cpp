#include "core/rewrite/letter_case.h"

#include <unicode/locid.h>
#include <unicode/unistr.h>

#include "support/checks.h"

namespace ac::test {
namespace {

std::string in_case_of(std::string_view model, std::string_view text, std::string_view locale = "",
                       Charset& charset = Charset::utf8()) {
  return std::string(CaseCopier(heap(), charset, {.locale = locale}).in_case_of(model, text));
}

TEST(LetterCase, FollowsTheModel) {
  for (const auto& [model, text, expected] : std::vector<std::array<std::string_view, 3>>{
           {"colour", "iPhone", "iPhone"},
           {"cOLOUR", "color", "color"},
           {"Colour", "iPhone case", "IPhone case"},
           {"COLOUr", "color", "Color"},
           {"I", "we all", "We all"},
           {"A1", "first", "First"},
           {"U.S.", "united states", "UNITED STATES"},
           {"NHK放送", "tv", "TV"},
           {"ЧАЙ", "straße", "STRASSE"},
           {"Чай", "ǆep", "ǅep"},
           {"ǅep", "ﬁn", "Fin"},
           {"E\u0301te\u0301", "e\u0301te\u0301", "E\u0301te\u0301"},
           {"#Tag", "[hidden]", "[Hidden]"},
           {"Third", "3rd", "3rd"},
           {"3D", "solid", "solid"},
           {"東京", "tokyo", "tokyo"},
           {"ALL", "", ""},
       }) {
    EXPECT_EQ(in_case_of(model, text), expected) << model;
  }
}

TEST(LetterCase, OnlyTurkicLocalesChangeAnything) {
  EXPECT_EQ(in_case_of("AB", "ılık içki", "tr"), "ILIK İÇKİ");
  EXPECT_EQ(in_case_of("Ab", "içki", "az-AZ"), "İçki");
  EXPECT_EQ(in_case_of("AB", "ılık içki"), "ILIK IÇKI");
  EXPECT_EQ(in_case_of("Ab", "ijs", "nl"), "Ijs");
}

TEST(LetterCase, BytesThatAreNotTextStay) {
  EXPECT_EQ(in_case_of("A\xFFZ", "é\xC3z\xE9", "", Charset::loose_utf8()), "É\xC3Z\xE9");
}

TEST(LetterCase, CapitalsAreThoseOfTheWholeString) {
  const Alphabet alphabet = alphabet_of(kAwkwardChars);
  Random random(1);
  for (int round = 0; round < 2000; ++round) {
    const char* const locale = round % 2 == 0 ? "" : "tr";
    const std::string text = random.text(alphabet, 0, 8);
    std::string expected;
    icu::UnicodeString::fromUTF8(text).toUpper(icu::Locale(locale)).toUTF8String(expected);
    ASSERT_EQ(in_case_of("AB", text, locale), expected) << text;
  }
}

}  // namespace
}  // namespace ac::test
