#include "support/checks.h"
#include "support/pages.h"

namespace ac::test {
namespace {

using Cases = std::vector<std::pair<std::string_view, std::string_view>>;

void expect_texts(const Cases& cases, const Names& skipped = {}) {
  for (const auto& [html, text] : cases) EXPECT_EQ(text_of_page(html, skipped), text) << html;
}

TEST(HtmlText, TagsEndWhereTheStandardSays) {
  expect_texts({{R"(a<b title="x>y" c='>' d=e>f)", "af"},
                {R"(a<b "x>y")", R"(ay")"},
                {R"(a<b =">">c)", R"(a">c)"},
                {R"(a<b c = ">">d)", "ad"},
                {"1 < 2 <3 <é", "1 < 2 <3 <é"},
                {"a</>b</ c>d<?e>f<!g>h", "abdfh"},
                {"a<b c='d>e", "a"},
                {"a</", "a</"},
                {"a<!-->b<!--->c<!-- > --!>d<!--!>e-->f<!--g", "abcdf"},
                {"a<![CDATA[b>c]]>", "ac]]>"}});
}

TEST(HtmlText, ReferencesAreDecoded) {
  expect_texts({{"&lt;b&gt; &amp;amp; &AMP &eacute;&fjlig;", "<b> &amp; & éfj"},
                {"&notin; &notit; &hellip &x; & &;", "∉ ¬it; &hellip &x; & &;"},
                {"&CounterClockwiseContourIntegral;", "∳"},
                {"&#65&#x42;&#X43z &#; &#x;", "ABCz &#; &#x;"},
                {"&#128;&#159;&#129;", "€Ÿ\u0081"},
                {"&#0;&#xD800;&#x110000;&#4294967361;", "\uFFFD\uFFFD\uFFFD\uFFFD"},
                {"a\r\nb\rc", "a\nb\nc"}});
}

TEST(HtmlText, ReadingAidsAndSuggestionsAreLeftOut) {
  expect_texts({{"<ruby>漢<rp>(</rp><rt>かん</rt><rp>)</rp>字</ruby>", "漢字"},
                {"<ruby>漢<rp>(<rt>かん<rp>)</ruby>字", "漢字"},
                {"<ruby><rb>漢<rt>かん<rb>字<rt>じ</ruby>。", "漢字。"},
                {"<ruby>a<rt><ruby>b<rt>c</rt></ruby>d</rt>e</ruby>", "ae"},
                {"<p>a<rt>b<p>c", "a\nc"},
                {"sc<datalist><option>a<option>b</datalist>am", "scam"},
                {"<option>a<datalist><option>b", "a"}});
}

TEST(HtmlText, RawTextHoldsNoTags) {
  expect_texts({{"a<script>b</b></scripts></SCRIPT >c<style><!--</style>d", "acd"},
                {"<script><!--<script></script>a--></script>b", "b"},
                {"<script><!--><script></script>a", "a"},
                {"<title><b>&amp;</title><xmp><b>&amp;</xmp>", "<b>&\n<b>&amp;"},
                {"<plaintext></plaintext>", "</plaintext>"},
                {"<iframe>a</iframe><template><p>b<template></template>c</template>d", "d"},
                {"<noscript><b>a</b></noscript>", "a"}});
}

TEST(HtmlText, SvgAndMathHaveTheirOwnRules) {
  expect_texts({{"<svg><style/><title/>a<![CDATA[<b>]]></svg>", "a<b>"},
                {"<svg><style>a</style><script>b</svg>c", "c"},
                {"<svg/><style/>a", ""},
                {"<svg><b><style/>a", ""},
                {"<div><svg></div><xmp><b>", "<b>"},
                {"<x-y><svg></x-y><xmp><b>", "<b>"},
                {"<td><svg></td><xmp><b>", ""},
                {"<svg><desc><p><math></svg><xmp><b>", ""},
                {"<svg><foreignObject><xmp><b>", "<b>"},
                {"<math><mi><xmp><b>", "<b>"},
                {"<svg><mi><xmp><b>", ""}});
}

TEST(HtmlText, BlocksAreOneLineApart) {
  expect_texts({{"<div>\n <p> a  b </p>\n <P>c</p></div>\n", "a  b\nc"},
                {"s<b>c</b><my-tag>a<img>m", "scam"},
                {"a<br>\n b<br/><br>c</br>d", "a\nb\n\nc\nd"},
                {"<tr><td>a<td>b", "a\nb"},
                {"a<pre>\n  b\n   c</pre>", "a\n  b\n   c"},
                {" a ", " a "}});
}

TEST(HtmlText, SkippedElementsEndAsInABrowser) {
  expect_texts({{"a<code>b<code>c</code>d</code>e", "a\uFFFCe"},
                {"a<img>b<X-Y>c<p>d</p></x-y>e", "a\uFFFCb\uFFFCe"},
                {"<a>b<a>c</a>d", "\uFFFC\uFFFCd"},
                {"<ul><li>a<ul><li>b</ul>c<li>d</ul>e", "\uFFFC\n\uFFFC\ne"},
                {"<div><span>a</div>b", "\uFFFC\nb"},
                {"<span><div></span>a</div></span>b", "\uFFFCb"},
                {"<div><code>a</div>b</code>c", "\uFFFCc"},
                {"<table><td><code>a<td>b", "\uFFFC\nb"},
                {"<h1>a</h2>b", "\uFFFC\nb"},
                {"<head><title>a</title><p>b", "\uFFFC\nb"},
                {"<head><title>a</title>b", "\uFFFCb"},
                {"<template><code></template>a", "a"}},
               {"code", "img", "x-y", "A", "li", "span", "h1", "head"});
  expect_texts({{"<p>a<div>b", "\uFFFC\nb"}, {"<table><tr><th>a<tr><td>b", "\uFFFC\nb"}},
               {"p", "th"});
}

TEST(HtmlText, StraySignsTakeNoMemoryOfTheirOwn) {
  const std::string html = repeat("& < \r", 10000);
  WatchedHost host;
  html_text(host, Document(html, Charset::utf8()), {}, Extract::Keep::kTextAndSpans);
  EXPECT_LT(host.peak, 2 * html.size());
}

TEST(Urls, AreFoundInRunningText) {
  // Each URL is between ‹ and ›.
  for (const std::string_view marked :
       {"‹https://x.example/a?b=c&d#e›, ‹HTTP://X.EXAMPLE›. ‹ftp://ann:pw@10.0.0.1:21/›!",
        "(‹http://x.example/a_(b)›) [c](‹http://x.example/d›) <‹http://x.example›> \"‹file:///a›\"",
        "lol‹http://t.co/Ab1›…so ‹http://t.co/a›...so ‹http://t.co/a›😂so ‹http://x.example›,so",
        "‹www.x.example›; wait...‹example.com›'s ‹bit.ly/a› ‹x.co.uk:80/a› ‹x.com.sg› ‹SPAM.COM›",
        "‹example.com›?Really? ‹example.com?a=b› ‹http://[::1]:80/a› ‹xn--bcher-kva.de›",
        "'‹ann.o'neil+x@mail.x.example›'. ‹mailto:a_@x.example?subject=b› so...‹josé@x.es›",
        "‹https://ru.wikipedia.org/wiki/Москва› «‹http://пример.рф›» ‹münchen.de›",
        "请看‹http://x.example/a›这个，‹www.x.cn›。",
        "‹http://x.jp/›を見て ‹naver.com›에서 给‹a@x.cn›写",
        "‹https://zh.wikipedia.org/wiki/北京›，好 ‹http://x.example/?q=東京›",
        "e.g. 3.14 a.m. readme.md main.py node.js/react ASP.NET done.It is.so and/or www. http://",
        "@ann a@b 5@3.50 me@home.I std::cout re:com java.net.URL"}) {
    std::string text(marked);
    std::string expected(marked);
    for (size_t begin = 0; (begin = expected.find("‹")) != std::string::npos;) {
      expected.replace(begin, expected.find("›") + 3 - begin, "\uFFFC");
      text.erase(text.find("‹"), 3);
      text.erase(text.find("›"), 3);
    }
    EXPECT_EQ(text_without_urls(text), expected);
  }
}

// A start, then something many times over.
const Cases kHostile{{"", "<div>"},
                     {"", "<b><span>"},
                     {"", "<a><table><td>"},
                     {"", "<div></p></x>"},
                     {"<li>", "<ul><dd>"},
                     {"<svg>", "<x-y></a>"},
                     {"<a b='", "c"},
                     {"<a ", "b=c "},
                     {"<", "a"},
                     {"<!--", "->"},
                     {"<script>", "<!--<script>"},
                     {"<title>", "</titl"},
                     {"<svg><![CDATA[", "]>"},
                     {"&#", "0"},
                     {"&", "a"},
                     {"", "&a"},
                     {"", "<"},
                     {"", " <p>"},
                     {"", "1<b>"},
                     {"&", "1"},
                     {"", "a."},
                     {"", "a@"},
                     {"", "a_"},
                     {"", "a://"},
                     {"", "a://?"},
                     {"", "a.com?"},
                     {"", "a://["},
                     {"http://a/", "("},
                     {"", "."},
                     {"", "é.中"},
                     {"a1", "\u00AD"}};

TEST(HostileText, TakesLinearWorkAndCanBeCancelled) {
  const Compiled compiled(compile({"1"}));
  for (const auto& [start, unit] : kHostile) {
    const auto run = [&, start = start, unit = unit](size_t size, WatchedHost& host) {
      rewritten_page(std::string(start) + repeat(unit, size / unit.size()), *compiled,
                     {.text = "", .skip_urls = true, .widen = true}, {"a", "x-y"}, host);
    };
    WatchedHost small;
    WatchedHost large;
    run(1 << 16, small);
    run(1 << 18, large);
    EXPECT_LE(large.polls, 5 * (small.polls + 1)) << start << unit;

    WatchedHost cancelled;
    cancelled.cancelling_poll = large.polls / 2;
    EXPECT_THROW(run(1 << 18, cancelled), WatchedHost::Cancelled) << start << unit;
    EXPECT_EQ(cancelled.held, 0);
  }
}

}  // namespace
}  // namespace ac::test
