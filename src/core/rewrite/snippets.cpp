#include "core/rewrite/snippets.h"

#include "core/rewrite/cut_finder.h"
#include "core/text/utf8.h"

namespace ac {
namespace {

// Finds the context of matches that come in order of their starts.
class Surroundings {
 public:
  Surroundings(Host& host, const Options& options, const Document& document, size_t context)
      : text_(document.read(0)),
        context_(context),
        extras_(host, options),
        behind_(host, text_, document.charset(), extras_),
        ahead_(behind_) {}

  Snippet around(const Occurrence& match) {
    const size_t begin = match.matched.data() - text_.data();
    const size_t end = begin + match.matched.size();
    const size_t position = match.position - 1;

    behind_.skip_towards(begin - std::min(begin, context_ * utf8::kMaxBytes));
    const size_t from =
        std::min(begin, behind_.first_cut_from(position - std::min(position, context_)));

    // Ends come in no order, so a copy walks the match's own length.
    ahead_.skip_towards(begin);
    ahead_.last_cut_up_to(position + context_);
    const size_t to =
        std::max(end, CutFinder(ahead_).last_cut_up_to(position + match.length + context_));

    return {match, text_.substr(from, begin - from), text_.substr(end, to - end)};
  }

 private:
  std::string_view text_;
  size_t context_;
  WordExtras extras_;
  CutFinder behind_;
  CutFinder ahead_;
};

}  // namespace

void for_each_snippet(Search& search, const Automaton& automaton, const Document& document,
                      Mode mode, size_t context, const std::function<void(const Snippet&)>& visit) {
  Surroundings surroundings(search.host(), automaton.options(), document, context);
  const auto add_context = [&](const Occurrence& match) { visit(surroundings.around(match)); };
  for_each_occurrence(search, automaton, document, mode, std::cref(add_context));
}

}  // namespace ac
