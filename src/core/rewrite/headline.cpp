#include "core/rewrite/headline.h"

#include "core/rewrite/fragment_chooser.h"
#include "core/text/char_at.h"

namespace ac {
namespace {

constexpr Request kRequest{.longest_only = true, .with_partners = true};
// The first search remembers this many marks. For a fragment past those, it takes a second.
constexpr size_t kMarksRemembered = 4096;

// Matches that overlap share one mark.
void add_mark(Buffer<Stretch>& marks, const Match& match) {
  if (marks.empty() || match.begin >= marks.back().end) marks.push_back({match.begin, match.end});
  marks.back().end = std::max(marks.back().end, match.end);
}

void find_marks_in(const Buffer<Stretch>& parts, Search& search, const Automaton& automaton,
                   const Document& document, Buffer<Stretch>& marks) {
  marks.clear();
  const Stretch* part = parts.begin();
  search.open(automaton, document, kRequest);
  for (auto matches = search.next(); !matches.empty(); matches = search.next()) {
    for (const Match& match : matches) {
      while (part != parts.end() && part->end <= match.begin) ++part;
      if (part == parts.end()) return;
      if (match.end > part->begin) add_mark(marks, match);
    }
  }
}

// Two fragments that were too long to join may want the same text. It is shown once, in the first.
void add_context(Host& host, const Options& options, const Document& document, size_t context,
                 Buffer<Stretch>& fragments) {
  const std::string_view text = document.read(0);
  Surroundings surroundings(host, options, document, context);
  PositionCounter positions(host, document.charset());
  size_t counted = 0;
  Stretch* previous = nullptr;
  for (Stretch& fragment : fragments) {
    const auto [begin, end] = fragment;
    const size_t position = positions.add(text.substr(counted, begin - counted));
    const size_t length = positions.add(text.substr(begin, end - begin)) - position;
    counted = end;
    fragment = surroundings.around(fragment, position, length);
    if (previous != nullptr) {
      previous->end = std::min(previous->end, begin);
      fragment.begin = std::max(fragment.begin, previous->end);
    }
    previous = &fragment;
  }
}

// Returns up to `length` positions from the start. It cuts a word only if that is the first.
std::string_view opening_of(Host& host, const Options& options, const Document& document,
                            size_t length) {
  const std::string_view text = document.read(0);
  const WordExtras extras(host, options);
  size_t size = CutFinder(host, text, document.charset(), extras).last_cut_up_to(length);
  if (text.substr(0, size).find_first_not_of(" \t\r\n") != std::string_view::npos)
    return text.substr(0, size);
  for (size = 0; length > 0 && size < text.size(); --length) {
    host.pace();
    size += char_at(document.charset(), text, size).size;
  }
  return text.substr(0, size);
}

}  // namespace

void headline(Search& search, const Automaton& automaton, const Document& document,
              const Headline& style, Output out) {
  if (style.max_fragments == 0) return;
  Host& host = search.host();
  const std::string_view text = document.read(0);
  FragmentChooser chooser(host, automaton, document, style.context, style.max_fragments);
  Buffer<Stretch> marks(host);
  size_t marked_until = text.size();
  search.for_each_match(automaton, document, kRequest, [&](const Match& match) {
    chooser.add(match);
    if (marks.size() < kMarksRemembered) return add_mark(marks, match);
    marked_until = std::min(marked_until, match.begin);
  });

  Buffer<Stretch> parts = chooser.choose();
  if (parts.empty()) {
    return style.marks.append_text(
        host, opening_of(host, automaton.options(), document, 2 * style.context), out);
  }
  add_context(host, automaton.options(), document, style.context, parts);
  if (parts.back().end > marked_until) find_marks_in(parts, search, automaton, document, marks);

  const Stretch* mark = marks.begin();
  for (const Stretch& part : parts) {
    if (&part != parts.begin()) out.append(style.delimiter);
    for (size_t done = part.begin; done < part.end;) {
      host.pace(8);
      while (mark != marks.end() && mark->end <= done) ++mark;
      const size_t begin = mark == marks.end() ? part.end : std::clamp(mark->begin, done, part.end);
      style.marks.append_text(host, text.substr(done, begin - done), out);
      if (begin == part.end) break;
      done = std::min(mark->end, part.end);
      style.marks.append_marked(host, text.substr(begin, done - begin), out);
    }
  }
}

}  // namespace ac
