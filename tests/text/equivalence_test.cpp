// What each option treats as equal.
#include "text/worked.h"

namespace ac::test {
namespace {

TEST(IgnoreCase, DottedCapitalIIsI) {
  for (const unsigned bits : {1U, 5U, 9U, 13U}) {
    for (const char* keyword : {"izmir", "i\u0307zmir", "İZMİR"}) {
      EXPECT_TRUE(finds({keyword}, options_from_bits(bits),
                        "[İzmir] [I\u0307ZMIR] [i\u0307zmi\u0307r] [izmir]"));
    }
  }
  EXPECT_TRUE(finds({"z"}, {.ignore_case = true, .normalize_unicode = true}, "ż z\u0307 [Z]"));
}

TEST(IgnoreCase, TurkishAndAzerbaijaniHaveADotlessI) {
  for (Options options : {options_from_bits(1), kWordOptions}) {
    for (const char* locale : {"tr", "tr-TR", "az", "az_AZ.UTF-8"}) {
      options.locale = locale;
      EXPECT_TRUE(finds({"kır", "millî"}, options, "[KIR] kir KİR [kır] [MİLLÎ]"));
      EXPECT_TRUE(finds({"KİR"}, options, "KIR [kir] [KI\u0307R]"));
    }
  }
  for (const char* locale : {"", "de", "tru", "t", "en-TR"}) EXPECT_FALSE(has_dotless_i(locale));
  EXPECT_TRUE(has_dotless_i("TR"));
  EXPECT_TRUE(finds({"kır"}, {.normalize_unicode = true, .locale = "tr"}, "kIr [kır]"));
}

TEST(IgnoreAccents, DropsWhatEachScriptMayLeaveOut) {
  const Options options{.ignore_accents = true};
  EXPECT_TRUE(finds({"كتاب", "احمد", "هذا"}, options, "[كِتَاب] [كتـــاب] [أحمد] [هٰذا]"));
  EXPECT_TRUE(finds({"ספר"}, options, "[סֵפֶר] [ס֑פר]"));
  EXPECT_TRUE(finds({"जरा", "ড", "कल"}, options, "[ज\u093Cरा] [\u095Bरा] [\u09DC] काल"));
  EXPECT_TRUE(finds({"👍", "❤", "葛"}, options, "[👍🏽] [❤️] [葛\U000E0100]"));
  EXPECT_TRUE(finds({"coeur", "AEon", "thad", "o"}, options, "[cœur] [Æon] [það] œ"));
}

TEST(IgnoreAccents, KeepsLettersAndSignsOfTheirOwn) {
  const Options options{.ignore_case = true, .ignore_accents = true};
  EXPECT_TRUE(finds({"мой", "еж"}, options, "мои [МОЙ] [мои\u0306] [мо\u0301й] [ёж]"));
  EXPECT_TRUE(finds({"и", "=", "<", "∈", "a"}, options, "й ≠ =\u0338 ≮ ∉ [=] [ă] [a\u0338]"));
}

TEST(NormalizeUnicode, TypographicPunctuationIsPlain) {
  const Options options{.normalize_unicode = true};
  EXPECT_TRUE(
      finds({"don't", "\"a\""}, options, "[don’t] [don‘t] [donʼt] [don´t] [“a”] [„a“] «a»"));
  EXPECT_TRUE(finds({"a–b"}, options, "[a-b] [a‐b] [a‑b] [a—b] [a−b] [a－b] aーb"));
}

TEST(NormalizeUnicode, MarksStayWithWhatTheyBelongTo) {
  const Options options{.normalize_unicode = true};
  EXPECT_TRUE(finds({"カス", "パ"}, options, "ｶｽﾞ [ｶｽ] [ﾊﾟ]"));
  EXPECT_TRUE(finds({"é", "가"}, options, "[e\u0301] [é] e é\u0323 [ㄱㅏ] 각"));
  for (const unsigned bits : {8U, 12U, 28U}) {
    EXPECT_TRUE(finds({"´", "¨", "゛"}, options_from_bits(bits), "a b [¨]"));
    EXPECT_TRUE(finds({"a b"}, options_from_bits(bits), "a´b a¨b a¸b [a\u00A0b]"));
  }
}

TEST(Keywords, LoseStraySpacesAndByteOrderMarksInAnyOrder) {
  for (const char* keyword :
       {"\uFEFFrefund\r", " \uFEFF refund", "\uFEFF \uFEFFrefund \uFEFF\r\n", "refund\uFEFF\u00A0"})
    EXPECT_TRUE(finds({keyword}, kWordOptions, "[REFUND] nonrefundable"));
}

}  // namespace
}  // namespace ac::test
