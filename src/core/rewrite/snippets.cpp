#include "core/rewrite/snippets.h"

#include "core/text/utf8.h"

namespace ac {

Surroundings::Surroundings(Host& host, const Options& options, const Document& document,
                           size_t context)
    : text_(document.read(0)),
      context_(context),
      extras_(host, options),
      behind_(host, text_, document.charset(), extras_),
      ahead_(behind_) {}

Stretch Surroundings::around(Stretch stretch, size_t position, size_t length) {
  const auto [begin, end] = stretch;
  behind_.skip_towards(begin - std::min(begin, context_ * utf8::kMaxBytes));
  const size_t from = behind_.first_cut_from(position - std::min(position, context_));

  // Ends come in no order, so a copy walks the stretch's own length.
  ahead_.skip_towards(begin);
  ahead_.last_cut_up_to(position + context_);
  const size_t to = CutFinder(ahead_).last_cut_up_to(position + length + context_);
  return {std::min(begin, from), std::max(end, to)};
}

void for_each_snippet(Search& search, const Automaton& automaton, const Document& document,
                      Mode mode, size_t context, const std::function<void(const Snippet&)>& visit) {
  const std::string_view text = document.read(0);
  Surroundings surroundings(search.host(), automaton.options(), document, context);
  const auto add_context = [&](const Occurrence& match) {
    const size_t begin = match.matched.data() - text.data();
    const size_t end = begin + match.matched.size();
    const auto [from, to] = surroundings.around({begin, end}, match.position - 1, match.length);
    visit({match, text.substr(from, begin - from), text.substr(end, to - end)});
  };
  for_each_occurrence(search, automaton, document, mode, std::cref(add_context));
}

}  // namespace ac
