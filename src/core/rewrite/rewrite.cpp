#include "core/rewrite/rewrite.h"

#include "core/base/error.h"
#include "core/text/char_at.h"
#include "core/text/letter_case.h"

namespace ac {
namespace {

// Cuts the document into pieces: between(text) for what no match covers, and covered(text,
// keyword) for each run of overlapping matches, with the keyword of the first.
template <class Between, class Covered>
void split_at_matches(Search& search, const Automaton& automaton, const Document& document,
                      Mode mode, Between&& between, Covered&& covered) {
  const std::string_view text = document.read(0);
  Match run{0, 0, kNoKeyword};
  const auto finish_run = [&](size_t next_begin) {
    if (run.keyword != kNoKeyword)
      covered(text.substr(run.begin, run.end - run.begin), run.keyword);
    between(text.substr(run.end, next_begin - run.end));
  };
  search.open(automaton, document, mode);
  for (auto hits = search.next(); !hits.empty(); hits = search.next()) {
    for (const Hit hit : hits) {
      const Match match = search.locate(hit);
      if (match.begin < run.end) {
        run.end = std::max(run.end, match.end);
      } else {
        finish_run(match.begin);
        run = match;
      }
    }
  }
  finish_run(text.size());
}

// Calls write(matched, replacement) for each match or chain, and copies the rest.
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

void append_repeated(std::string_view text, size_t count, Output& out) {
  if (text.empty()) return;
  out.require_room(count * text.size());
  for (; count > 0; --count) out.append(text);
}

std::string_view html_entity(char byte) {
  switch (byte) {
    case '&':
      return "&amp;";
    case '<':
      return "&lt;";
    case '>':
      return "&gt;";
    case '"':
      return "&quot;";
    case '\'':
      return "&#39;";
    default:
      return {};
  }
}

void append_as_html(Host& host, std::string_view text, Output& out) {
  host.in_slices(text.size(), [&](size_t begin, size_t end) {
    for (size_t offset = begin; offset < end; ++offset) {
      const std::string_view entity = html_entity(text[offset]);
      if (entity.empty()) continue;
      out.append(text.substr(begin, offset - begin));
      out.append(entity);
      begin = offset + 1;
    }
    out.append(text.substr(begin, end - begin));
  });
}

}  // namespace

void Output::require_room(size_t size) const {
  if (size > limit_ - bytes_.size()) {
    throw Error(Fault::kTooLarge, "result would take at least %zu bytes, over the limit of %zu",
                bytes_.size() + size, limit_);
  }
}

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
        if (kept == 0 || kept >= count) return append_repeated(style.mask, count, out);
        out.append(take_characters(host, charset, text, style.keep_first));
        take_characters(host, charset, text, count - kept);
        append_repeated(style.mask, count - kept, out);
        out.append(text);
      });
}

void highlight(Search& search, const Automaton& automaton, const Document& document,
               const Highlight& style, Output out) {
  const auto append_text = [&](std::string_view text) {
    if (style.escape_html) return append_as_html(search.host(), text, out);
    out.append(text);
  };
  out.expect(document.size());
  split_at_matches(search, automaton, document, Mode::kOverlapping, append_text,
                   [&](std::string_view text, KeywordId /*keyword*/) {
                     out.append(style.start_tag);
                     append_text(text);
                     out.append(style.stop_tag);
                   });
}

}  // namespace ac
