#include "core/match/search.h"

namespace ac {
namespace {

// Scanning a shorter document to its end takes less time than copying it into windows.
constexpr size_t kShortestToReadInPieces = size_t{4} << 10;

// Chooses among matches that share a start, and are in order. Of each length, only the first of
// those with the fewest typos competes.
const Match& picked(std::span<const Match> matches, Pick pick) {
  const Match* best = nullptr;
  for (auto next = matches.begin(); next != matches.end();) {
    const Match* of_length = &*next;
    for (++next; next != matches.end() && next->end == of_length->end; ++next) {
      if (next->typos < of_length->typos) of_length = &*next;
    }
    if (best == nullptr || pick == Pick::kLongest || of_length->rank < best->rank) best = of_length;
  }
  return *best;
}

}  // namespace

void PartSearch::open(const Document& document, Request request) {
  has_rules_ = part_.automaton->rules() != nullptr;
  frontier_ = taken_ = 0;
  matches_.clear();
  has_rules_ ? rules().open(document, request) : keywords_.open(document, request);
}

void PartSearch::read() {
  matches_.clear();
  taken_ = 0;
  frontier_ = std::max(frontier_, has_rules_ ? rules().read(matches_) : keywords_.read(matches_));
}

std::span<Match> PartSearch::take_before(size_t offset) {
  Match* const first = matches_.begin() + taken_;
  Match* const end = offset >= frontier_
                         ? matches_.end()
                         : std::partition_point(first, matches_.end(), [&](const Match& match) {
                             return match.begin < offset;
                           });
  taken_ = end - matches_.begin();
  return {first, end};
}

void PartSearch::start(const Document& document) {
  has_rules_ = part_.automaton->rules() != nullptr;
  has_rules_ ? rules().start(document) : keywords_.open(document, {.stops_early = true});
}

bool PartSearch::window_has_match() {
  if (has_rules_ ? rules().window_has_match() : keywords_.window_has_match()) return true;
  frontier_ = hits_.frontier();
  return false;
}

void Search::open(const Automaton& automaton, const Document& document, Request request) {
  request_ = request;
  has_added_ = ListPart::has_added(automaton);
  resume_at_ = 0;
  const Document& searched = request.stops_early ? for_early_stop(document) : document;
  for_each_part(automaton, [&](PartSearch& search) { search.open(searched, request); });
}

// Only the part that is behind reads on. So neither reads far past the first match, and both want
// the same few pieces of a document that is fetched or decompressed as it is read.
std::span<const Match> Search::next() {
  while (behind().frontier() != kEndOfDocument) {
    behind().read();
    const std::span<Match> matches = apply_mode(take_merged());
    if (!matches.empty()) return matches;
  }
  return {};
}

// Takes the matches that both parts have read past.
std::span<Match> Search::take_merged() {
  const size_t until = behind().frontier();
  const std::span<Match> of_base = base_.take_before(until);
  if (!has_added_) return of_base;
  const std::span<Match> of_added = added_->take_before(until);
  if (of_base.empty() || of_added.empty()) return of_base.empty() ? of_added : of_base;
  merged_.resize(of_base.size() + of_added.size());
  host_.pace(merged_.size());
  std::merge(of_base.begin(), of_base.end(), of_added.begin(), of_added.end(), merged_.begin(),
             comes_before);
  return {merged_.data(), merged_.size()};
}

std::span<Match> Search::apply_mode(std::span<Match> matches) {
  const Pick pick = request_.pick();
  if (pick == Pick::kAll) return matches;
  size_t kept = 0;
  for (size_t first = 0, end = 0; first < matches.size(); first = end) {
    const size_t begin = matches[first].begin;
    for (end = first + 1; end < matches.size() && matches[end].begin == begin;) ++end;
    if (begin < resume_at_) continue;
    matches[kept] =
        end - first == 1 ? matches[first] : picked(matches.subspan(first, end - first), pick);
    if (request_.mode != Mode::kOverlapping) resume_at_ = matches[kept].end;
    ++kept;
  }
  return matches.first(kept);
}

// A document in memory may be one window, which a part with no match would scan to its end before
// the other part's first match was known to be the first.
const Document& Search::for_early_stop(const Document& document) {
  if (!has_added_ || !document.is_in_memory() || document.size() < kShortestToReadInPieces)
    return document;
  pieces_.text = document.read(0);
  return in_pieces_.emplace(pieces_, document.size(), document.charset());
}

bool Search::some_part_has_match(const Automaton& automaton, const Document& document) {
  has_added_ = ListPart::has_added(automaton);
  const Document& searched = for_early_stop(document);
  bool has_match = false;
  for_each_part(automaton, [&](PartSearch& search) {
    if (has_match) return;
    search.start(searched);
    has_match = search.window_has_match();
  });
  while (!has_match && behind().frontier() != kEndOfDocument)
    has_match = behind().window_has_match();
  return has_match;
}

std::span<const KeywordId> Search::holding_rules(const Automaton& automaton,
                                                 const Document& document) {
  holding_.clear();
  for_each_part(automaton, [&](PartSearch& search) {
    const size_t split = holding_.size();
    search.rules().start(document);
    for (const KeywordId rule : search.rules().holding_rules())
      holding_.push_back(search.part().entry_of(rule));
    merge_parts(host_, holding_, split, [&](KeywordId left, KeywordId right) {
      return automaton.reported_id(left) < automaton.reported_id(right);
    });
  });
  return {holding_.data(), holding_.size()};
}

}  // namespace ac
