#include "support/checks.h"
#include "support/pages.h"

namespace ac::test {
namespace {

std::string rewritten(std::string_view text, const std::string& value, const Templating& style) {
  Bytes bytes(heap());
  Search search(heap());
  rewrite(search, *Compiled(value), Document(text, Charset::utf8()), style, Output(bytes, 1000));
  return {bytes.begin(), bytes.end()};
}

std::string in_page(std::string_view html, const Strings& keywords, std::string_view with,
                    const Strings& labels = {}) {
  return rewritten_page(html, *Compiled(compile(keywords, {}, labels)), {.text = with});
}

TEST(Templating, ValuesAreNotReadAsTemplates) {
  EXPECT_EQ(
      rewritten("{é}", compile({"{é}"}, {}, {"{id}<"}), {.text = "{{{label}}}{matched}{mask}"}),
      "{{id}<}{é}***");
}

TEST(Templating, EditedListGivesTheValuesOfBothParts) {
  const Compiled base(compile_rules({"a b", "c"}, {.ids = {1, 2}}, kWordOptions, {"one", "two"}));
  const Compiled added(compile_rules({"x OR D*"}, {.ids = {3}}, kWordOptions, {"three"}));
  const Edits edits(heap(), *base, std::array{2}, *added);
  EXPECT_EQ(rewritten_page("b c d a", Automaton(heap(), edits), {.text = "{id}:{label}:{keyword}"}),
            "1:one:b c 3:three:D* 1:one:a");
}

TEST(Templating, KeywordIsSpelledAsInTheRuleThatHolds) {
  const std::string rules = compile_rules({"APPLE zzz", "apple"});
  EXPECT_EQ(rewritten("apple", rules, {.text = "{keyword}"}), "apple");
  EXPECT_EQ(rewritten_page("<b>apple</b>", *Compiled(rules), {.text = "{keyword}"}),
            "<b>apple</b>");
  EXPECT_EQ(rewritten("apple zzz", rules, {.text = "{keyword}"}), "APPLE zzz");
}

TEST(Templating, ResultHasALimit) {
  EXPECT_EQ(fault_of([] { rewritten(repeat("a", 501), compile({"a"}), {.text = "{mask}{id}"}); }),
            Fault::kTooLarge);
}

TEST(Templating, WideningTakesWholeWords) {
  const Templating style{.text = "[{matched}]", .widen = true};
  const std::string plain = compile({"am", "c++", "京", "폰"});
  EXPECT_EQ(rewritten("Scammers.So my_scam's 2amé\u0301 sc\u00ADam\u00AD", plain, style),
            "[Scammers].So [my_scam]'s [2amé\u0301] [sc\u00ADam]\u00AD");
  EXPECT_EQ(rewritten("amam-am abc++x 東京都 x아이폰을", plain, style),
            "[amam]-[am] [abc++]x 東[京]都 x[아이폰을]");
  EXPECT_EQ(rewritten("'o’scam\u00AD's' a''am",
                      compile({"am"}, {.normalize_unicode = true, .word_joiners = "'"}), style),
            "'[o’scam\u00AD's]' a''[am]");
}

TEST(Templating, SkippedUrlsAreNeitherMatchedNorLost) {
  const Templating style{.text = "{mask}", .skip_urls = true, .widen = true};
  EXPECT_EQ(rewritten("a x.com/a b, ahttp://a", compile({"a", "a  b"}), style),
            "* x.com/a b, *http://a");
  EXPECT_EQ(rewritten("a x.com b", compile({"a \uFFFC b"}), style), "**x.com**");
}

TEST(PageRewriting, ValuesStayText) {
  EXPECT_EQ(in_page("a", {"a"}, "<i x='{label}'>", {"'\"><&"}), "<i x='&#39;&quot;&gt;&lt;&amp;'>");
  EXPECT_EQ(in_page("\"&eacute&< &lt;", {"\"é&< <"}, "{matched}|{mask}"),
            "&quot;&eacute;&amp;&lt; &lt;|******");
}

TEST(PageRewriting, WhatIsLeftMakesNoTagOrReference) {
  EXPECT_EQ(in_page("<1script> <11/b> <1 <1", {"1"}, ""), "&lt;script> &lt;/b> < <");
  EXPECT_EQ(in_page("&_lt; &l_t; &#_60; &#6_0; &not_in; &amp_; &_ ", {"_"}, ""),
            "&amp;lt; &amp;lt; &amp;#60; &#6;0; &not;in; &amp;; & ");
  EXPECT_EQ(in_page("<1 &1", {"1"}, "{label}", {"lt;"}), "&lt;lt; &amp;lt;");
}

TEST(PageRewriting, LeavesPlacesThatTakeNoTags) {
  const std::string html =
      "<title>1</title><textarea>1</textarea><xmp>1</xmp><!--1--><script>1</script>"
      "<svg><title>1</title><![CDATA[1]]><text>";
  EXPECT_EQ(in_page(html + "1</svg>1", {"1"}, "<b>2</b>"), html + "1</svg><b>2</b>");
  EXPECT_EQ(in_page(html + "1</svg>1", {"1"}, "2"), html + "2</svg>2");
  EXPECT_EQ(in_page("<select><option>1</select>1", {"1"}, "<b>"), "<select><option>1</select><b>");
}

TEST(PageRewriting, NoDisguiseReachesAcrossWhatIsSkipped) {
  Options options = kWordOptions;
  options.disguises = true;
  EXPECT_EQ(rewritten_page("c<a></a>a<a></a>t, 骗x.com子, 骗。子",
                           *Compiled(compile_words({"cat", "骗子"}, {}, options)),
                           {.text = "{mask}", .skip_urls = true}, {"a"}),
            "c<a></a>a<a></a>t, 骗x.com子, ***");
}

TEST(PageRewriting, OnlyRewrittenMatchesCount) {
  EXPECT_EQ(rewritten_page("<title>ab</title>a<b>b</b>ab", *Compiled(compile({"ab"})),
                           {.text = "{mask}", .max_each = 1}),
            "<title>ab</title>*<b>*</b>ab");
}

TEST(PageRewriting, PiecesLieBetweenTags) {
  EXPECT_EQ(in_page("<tr><td>a </td>\n<td>b<!---->c\r\nd", {"a\nbc\nd"}, "[{matched}]"),
            "<tr><td>[a] </td>\n<td>[b]<!---->[c\r\nd]");
  EXPECT_EQ(in_page("&fjlig;", {"f", "j"}, "[{matched}]"), "[&fjlig;]");
}

TEST(PageRewriting, ChangesOnlyTheMatchesOfBrokenPages) {
  Random random(1);
  PageCheck check;
  for (int round = 0; round < 20000; ++round) {
    const std::string html = random.text(page_scraps(), 0, 14);
    const Templating style{.text = "",
                           .skip_urls = round % 2 == 0,
                           .widen = round % 3 == 0,
                           .mode = static_cast<Mode>(random.between(0, 2))};
    ASSERT_EQ(check.failure(html, style, round % 5 == 0 ? Names{"a", "li", "x-y"} : Names{}), "")
        << html;
  }
  EXPECT_GT(check.pieces, 5000);
}

}  // namespace
}  // namespace ac::test
