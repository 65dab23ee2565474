// Reading and rewriting pages, and what must hold of any page.
#pragma once

#include "core/markup/html_text.h"
#include "core/markup/urls.h"
#include "core/rewrite/templating.h"
#include "support/compiled.h"

namespace ac::test {

using Names = std::vector<std::string_view>;

inline std::string text_of_page(std::string_view html, const Names& skipped = {},
                                Host& host = heap()) {
  const Document page(html, Charset::loose_utf8());
  return std::string(html_text(host, page, skipped, Extract::Keep::kText).text());
}

inline std::string text_without_urls(std::string_view text, Host& host = heap()) {
  const Document document(text, Charset::loose_utf8());
  return std::string(without_urls(host, document, Extract::Keep::kText).text());
}

inline std::string rewritten_page(std::string_view html, const Automaton& automaton,
                                  const Templating& style, const Names& skipped = {},
                                  Host& host = heap()) {
  Bytes bytes(host);
  Search search(host);
  rewrite_html(search, automaton, Document(html, Charset::loose_utf8()), style, skipped,
               Output(bytes, kNoBudget));
  return {bytes.begin(), bytes.end()};
}

// What broken pages are made of.
inline const std::vector<std::string>& page_scraps() {
  static const std::vector<std::string> scraps = [] {
    const std::string_view all =
        "<|<|</|>|/>|<!|<?|<!--|-->|--!>|-|<![CDATA[|]]>|=|\"|'| | "
        "|\n|\r|&|&|&#|&#x|;|6|5|am|p;|not|"
        "in;|&amp;|&lt|&fjlig;|&#49;|1|1|1|f|j|b|a|é|.|@|/|com|http://|www.|<b>|</b>|<a "
        "x=|</a>|<p>|"
        "</p>|<br>|<pre>|<li>|<table>|<td>|</table>|<svg>|</svg>|<math>|<mi>|<title>|</title>|"
        "<script>|</script>|<style>|</style>|<textarea>|</textarea>|<template>|</template>|<x-y>|";
    std::vector<std::string> parts;
    for (size_t at = 0; at < all.size(); at += parts.back().size() + 1)
      parts.emplace_back(all.substr(at, all.find('|', at) - at));
    return parts;
  }();
  return scraps;
}

// Marks the matches with two bytes that no page may have, and then checks that the page's text is
// the same, and that removing them, or putting a label in their place, changes no other text.
class PageCheck {
 public:
  static constexpr char kOpen = '\xF8';
  static constexpr char kClose = '\xF9';

  // Which of them fails, if one does.
  std::string_view failure(std::string_view html, Templating style, const Names& skipped) {
    const auto text_after = [&](std::string_view with) {
      style.text = with;
      return solid_text(rewritten_page(html, *compiled_, style, skipped), skipped);
    };
    const std::string marked = text_after("\xF8{matched}\xF9");
    std::string unmarked;
    std::string others;
    bool is_inside = false;
    for (const char byte : marked) {
      if (byte == kOpen || byte == kClose) {
        is_inside = byte == kOpen;
        pieces += is_inside ? 1 : 0;
        continue;
      }
      unmarked += byte;
      if (!is_inside) others += byte;
    }
    if (unmarked != solid_text(html, skipped)) return "marking";
    if (text_after("{matched}") != unmarked) return "keeping";
    if (text_after("") != others) return "removing";
    std::string labelled;
    for (const char byte : text_after("\xF8{label}")) {
      if (byte != kOpen) labelled += byte;
    }
    return text_after("{label}") != labelled ? "labelling" : "";
  }

  size_t pieces = 0;

 private:
  // Rewriting may move white space to the edge of a block, where it is dropped.
  static std::string solid_text(std::string_view html, const Names& skipped) {
    std::string text = text_of_page(html, skipped);
    std::erase_if(text, [](uint8_t byte) { return byte <= ' '; });
    return text;
  }

  Compiled compiled_{compile({"1", "f", "j", " ", "é", "1 1", "<1", "&.", "1\n1"}, {},
                             {"amp;", "b>", "#65;", "/b>", "!--", ";", "<b>", "in;", "5"})};
};

}  // namespace ac::test
