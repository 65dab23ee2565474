#include "core/rewrite/rewrite.h"

#include "core/rewrite/clusters.h"
#include "core/rewrite/letter_case.h"
#include "core/text/char_at.h"

namespace ac {
namespace {

// Cuts the document into pieces: between(text) for what no match covers, and covered(text,
// keyword) for each run of overlapping matches, with the keyword of the first.
template <class Between, class Covered>
void split_at_matches(Search& search, const Automaton& automaton, const Document& document,
                      Mode mode, Between&& between, Covered&& covered) {
  const std::string_view text = document.read(0);
  size_t copied = 0;
  for_each_cluster(search, automaton, document, mode, [&](const Match& cluster) {
    between(text.substr(copied, cluster.begin - copied));
    covered(text.substr(cluster.begin, cluster.end - cluster.begin), cluster.entry);
    copied = cluster.end;
  });
  between(text.substr(copied));
}

// Calls write(matched, replacement) for each match or cluster, and copies the rest.
template <class Write>
void replace_each(Search& search, const Automaton& automaton, const Document& document,
                  Field replacement, Mode mode, Output out, Write&& write) {
  out.expect(document.size());
  split_at_matches(
      search, automaton, document, mode, [&](std::string_view text) { out.append(text); },
      [&](std::string_view text, KeywordId keyword) {
        write(text, replacement ? *replacement
                                : document.charset().encode(automaton.label(keyword).value_or("")));
      });
}

// Takes `count` characters off the front of `text`.
std::string_view take_characters(Host& host, Charset& charset, std::string_view& text,
                                 size_t count) {
  size_t size = 0;
  for (; count > 0 && size < text.size(); --count) {
    host.pace();
    size += char_at(charset, text, size).size;
  }
  const std::string_view taken = text.substr(0, size);
  text.remove_prefix(size);
  return taken;
}

}  // namespace

void replace(Search& search, const Automaton& automaton, const Document& document,
             Field replacement, Mode mode, Output out) {
  replace_each(search, automaton, document, replacement, mode, out,
               [&](std::string_view /*matched*/, std::string_view text) { out.append(text); });
}

void replace_keeping_case(Search& search, const Automaton& automaton, const Document& document,
                          Field replacement, Mode mode, Output out) {
  CaseCopier copier(search.host(), document.charset(), automaton.options());
  replace_each(search, automaton, document, replacement, mode, out,
               [&](std::string_view matched, std::string_view text) {
                 out.append(copier.in_case_of(matched, text));
               });
}

void mask(Search& search, const Automaton& automaton, const Document& document,
          std::string_view mask, Output out) {
  mask_partly(search, automaton, document, {0, 0, mask}, out);
}

void mask_partly(Search& search, const Automaton& automaton, const Document& document,
                 const PartialMask& style, Output out) {
  Host& host = search.host();
  Charset& charset = document.charset();
  const size_t kept = style.keep_first + style.keep_last;
  out.expect(document.size());
  split_at_matches(
      search, automaton, document, Mode::kOverlapping,
      [&](std::string_view text) { out.append(text); },
      [&](std::string_view text, KeywordId /*keyword*/) {
        const size_t count = charset.count_characters(host, text);
        if (kept == 0 || kept >= count) return out.append_repeated(style.mask, count);
        out.append(take_characters(host, charset, text, style.keep_first));
        take_characters(host, charset, text, count - kept);
        out.append_repeated(style.mask, count - kept);
        out.append(text);
      });
}

void highlight(Search& search, const Automaton& automaton, const Document& document,
               const Highlight& style, Output out) {
  Host& host = search.host();
  out.expect(document.size());
  split_at_matches(
      search, automaton, document, Mode::kOverlapping,
      [&](std::string_view text) { style.append_text(host, text, out); },
      [&](std::string_view text, KeywordId /*keyword*/) { style.append_marked(host, text, out); });
}

}  // namespace ac
