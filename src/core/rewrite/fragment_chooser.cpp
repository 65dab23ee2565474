#include "core/rewrite/fragment_chooser.h"

#include "core/base/sort.h"
#include "core/text/utf8.h"

namespace ac {
namespace {

// A fragment stops growing at this many times the context, and has that on either side too.
constexpr size_t kContextsInFragment = 8;
// The sides of a NEAR stay together over this many positions, however short the context is.
constexpr size_t kLengthForPartners = 200;
// At least this many of the first fragments are kept to choose from.
constexpr size_t kFragmentsKept = 256;

}  // namespace

FragmentChooser::FragmentChooser(Host& host, const Automaton& automaton, const Document& document,
                                 size_t context, size_t max_fragments)
    : host_(host),
      automaton_(automaton),
      text_(document.read(0)),
      charset_(document.charset()),
      context_(context),
      max_fragments_(max_fragments),
      keywords_(host),
      entries_(host),
      shown_(host),
      kept_(host) {}

void FragmentChooser::add(const Match& match) {
  host_.pace(8);
  const uint32_t number = keyword_of(match);
  Keyword& keyword = keywords_.entries()[number];
  const bool is_new = keyword.last_fragment == 0;

  Stretch stretch{match.begin - match.partners_before, match.end + match.partners_after};
  const bool is_shown =
      stretch.begin >= growing_.stretch.begin && stretch.end <= growing_.stretch.end;
  if (!is_shown) {
    if (match.partners_before + match.partners_after != 0 &&
        !fits(stretch, std::max(kContextsInFragment * context_, kLengthForPartners))) {
      stretch = {match.begin, match.end};
    }
    if (!grow_over(stretch)) {
      // Only a new keyword is worth a fragment that overlaps a full one.
      if (stretch.begin < growing_.stretch.end && !is_new) return;
      close();
      open(stretch);
    }
  }
  has_new_keyword_ |= is_new;
  if (std::exchange(keyword.last_fragment, number_) != number_) shown_.push_back(number);
}

uint32_t FragmentChooser::keyword_of(const Match& match) {
  const auto [entry, is_new] = entries_.find_or_add(uint64_t{match.entry} << 32 | match.spelling);
  if (is_new) {
    const std::string_view spelling = automaton_.spelling(match.entry, match.spelling).value_or("");
    host_.pace(8 + spelling.size() / 8);
    const Keyword* const keyword = &keywords_.find_or_add(spelling).first;
    entry.keyword = static_cast<uint32_t>(keyword - keywords_.entries().data());
  }
  return entry.keyword;
}

size_t FragmentChooser::length_of(size_t begin, size_t end) const {
  return begin >= end ? 0 : PositionCounter(host_, charset_).add(text_.substr(begin, end - begin));
}

// Tells whether the stretch has at most `length` positions. Its size in bytes often shows that.
bool FragmentChooser::fits(Stretch stretch, size_t length) const {
  if (stretch.end <= stretch.begin + length) return true;
  return stretch.end - stretch.begin <= length * utf8::kMaxBytes &&
         length_of(stretch.begin, stretch.end) <= length;
}

// Extends the growing fragment to hold the stretch, unless that is too far off or too long.
bool FragmentChooser::grow_over(Stretch stretch) {
  Stretch& own = growing_.stretch;
  if (stretch.begin >= own.begin && stretch.end <= own.end) return true;
  if (number_ == 0 || is_full_ || !fits({own.end, stretch.begin}, 2 * context_)) return false;
  length_ += length_of(stretch.begin, own.begin) + length_of(own.end, stretch.end);
  is_full_ = length_ > kContextsInFragment * context_;
  if (!is_full_) own = {std::min(own.begin, stretch.begin), std::max(own.end, stretch.end)};
  return !is_full_;
}

void FragmentChooser::open(Stretch stretch) {
  ++number_;
  growing_ = {stretch, shown_.size(), 0};
  length_ = length_of(stretch.begin, stretch.end);
  is_full_ = has_new_keyword_ = false;
}

void FragmentChooser::close() {
  if (number_ == 0) return;
  growing_.end_keyword = shown_.size();
  const size_t keyword_count = growing_.end_keyword - growing_.first_keyword;
  if (kept_.size() < std::max(max_fragments_, kFragmentsKept) || has_new_keyword_ ||
      keyword_count > most_keywords_) {
    kept_.push_back(growing_);
  } else {
    shown_.resize(growing_.first_keyword);
  }
  most_keywords_ = std::max(most_keywords_, keyword_count);
}

size_t FragmentChooser::count_unchosen(const Fragment& fragment) {
  host_.pace(8 + fragment.end_keyword - fragment.first_keyword);
  return std::count_if(shown_.begin() + fragment.first_keyword,
                       shown_.begin() + fragment.end_keyword,
                       [&](uint32_t keyword) { return !keywords_.entries()[keyword].is_chosen; });
}

Buffer<Stretch> FragmentChooser::choose() {
  close();
  // A fragment's gain can only fall, so it is counted again only when it comes to the top.
  struct Candidate {
    size_t gain;
    size_t index;
    bool operator<(const Candidate& other) const {
      return gain != other.gain ? gain < other.gain : index > other.index;
    }
  };
  Buffer<Candidate> heap(host_);
  const auto push = [&](Candidate candidate) {
    heap.push_back(candidate);
    std::push_heap(heap.begin(), heap.end());
  };
  for (size_t index = 0; index < kept_.size(); ++index) push({count_unchosen(kept_[index]), index});

  Buffer<Stretch> chosen(host_);
  while (!heap.empty() && chosen.size() < max_fragments_) {
    std::pop_heap(heap.begin(), heap.end());
    const Candidate top = heap.back();
    heap.resize(heap.size() - 1);
    const Fragment& fragment = kept_[top.index];
    if (const size_t gain = count_unchosen(fragment); gain < top.gain) {
      push({gain, top.index});
      continue;
    }
    chosen.push_back(fragment.stretch);
    for (size_t index = fragment.first_keyword; index < fragment.end_keyword; ++index)
      keywords_.entries()[shown_[index]].is_chosen = true;
  }

  paced_sort(host_, chosen, [](Stretch left, Stretch right) { return left.begin < right.begin; });
  size_t count = 0;
  for (const Stretch stretch : chosen) {
    if (count == 0 || stretch.begin >= chosen[count - 1].end) chosen[count++] = stretch;
    chosen[count - 1].end = std::max(chosen[count - 1].end, stretch.end);
  }
  chosen.resize(count);
  return chosen;
}

}  // namespace ac
