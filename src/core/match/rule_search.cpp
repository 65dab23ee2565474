#include "core/match/rule_search.h"

namespace ac {
namespace {

// A shorter document is read to its end in less time than it takes to evaluate the rules twice.
constexpr size_t kShortestToLeaveEarly = size_t{2} << 10;
// Asking whether to stop may cost this much, and then one step for each byte that has been read.
constexpr size_t kFreeWork = 256;
// A hit with no more prefixes than this is walked each time: remembering it would cost as much.
constexpr uint32_t kFewPrefixes = 4;

}  // namespace

RuleSearch::RuleSearch(Host& host, HitReader& hits, const ListPart& part)
    : host_(host),
      hits_(hits),
      part_(part),
      words_(host, hits.window()),
      evaluator_(host),
      walked_(host),
      reports_(host),
      evidence_(host, reports_),
      found_(host),
      counts_(host) {}

// Calls visit(term) for the terms that match at the hit, longest first, while it returns true.
template <class Visit>
void RuleSearch::for_each_term(Hit hit, Visit&& visit) {
  Sieve& sieve = hits_.sieve();
  if (sieve.is_only_match(hit)) {
    visit(hit.keyword);
    return;
  }
  sieve.for_each_match(hit, [&](TermId term) {
    const bool takes_group = sieve.speaks_for_group(term);
    for (; visit(term); host_.pace()) {
      term = takes_group ? hits_.tables().next_equal(term) : kNoKeyword;
      if (term == kNoKeyword) return true;
    }
    return false;
  });
}

void RuleSearch::start(const Document& document) {
  rules_ = part_.automaton->rules();
  hits_.open(*part_.automaton, document);
  words_.start(rules_->max_distance());
  evaluator_.start(*rules_, part_.removed);
  walked_.clear();
  may_stop_early_ = document.size() >= kShortestToLeaveEarly;
  scanned_ = 0;
  asked_at_ = evaluator_.progress();
}

bool RuleSearch::window_has_match() {
  for (bool has_read = true; has_read;) {
    has_read = read_terms();
    if (!has_read && hits_.window().is_last()) return evaluator_.any_holds();
    if (may_stop_early_ && evaluator_.work() <= kFreeWork + scanned_ &&
        std::exchange(asked_at_, evaluator_.progress()) != evaluator_.progress() &&
        evaluator_.any_is_sure_to_hold()) {
      return true;
    }
  }
  return false;
}

std::span<const KeywordId> RuleSearch::holding_rules() {
  while (read_terms() || !hits_.window().is_last()) host_.pace();
  return evaluator_.holding_rules();
}

// Gives the evaluator a batch of hits. Returns false at the end of a window.
bool RuleSearch::read_terms() {
  uint32_t start = 0;
  const bool has_read = hits_.read([&](Hit hit) {
    start = hit.start;
    add_terms(hit);
    return true;
  });
  if (!has_read) {
    words_.finish_window();
    start = hits_.window().text().until;
  }
  scanned_ = hits_.window().start() + start;
  return has_read;
}

// Once all of a hit's prefixes have been found, and no NEAR needs their places, later hits of that
// keyword have nothing to add.
inline void RuleSearch::add_terms(Hit hit) {
  const uint32_t prefixes = hits_.tables().total(hit.keyword);
  const bool is_remembered =
      prefixes > kFewPrefixes && part_.automaton->options().matches_as_written();
  if (is_remembered && walked_.find(hit.keyword) != nullptr) return;
  uint32_t done = 0;
  for_each_term(hit, [&](TermId term) {
    add_term(hit.start, term);
    done += rules_->is_beside_near(term) ? 0 : 1;
    return true;
  });
  if (is_remembered && done == prefixes) walked_.find_or_add(hit.keyword);
}

inline void RuleSearch::add_term(uint32_t start, TermId term) {
  require_sound(term <= rules_->term_count(), "an exception is listed as a keyword");
  if (!rules_->is_beside_near(term)) return evaluator_.add(term);
  const auto [begin, end] =
      words_.edges_of(start, size_t{start} + hits_.sieve().length({start, term}));
  evaluator_.add(term, begin, end);
}

void RuleSearch::open(const Document& document, Request request) {
  request_ = request;
  found_.clear();
  next_found_ = 0;
  start(document);
  const std::span<const KeywordId> holding = holding_rules();
  reports_.collect(*rules_, holding, evaluator_,
                   request.with_partners || part_.automaton->options().evidence);
  frontier_ = reports_.size() == 0 ? kEndOfDocument : 0;
  if (frontier_ == kEndOfDocument) return;
  hits_.open(*part_.automaton, document);
  if (request.stops_early) hits_.expect_early_stop();
  if (reports_.conditions().empty()) return;
  evidence_.start(*rules_, evaluator_.found(),
                  {request.pick() == Pick::kAll, request.with_partners});
  words_.start(evidence_.max_distance());
  read_until_ = 0;
}

size_t RuleSearch::read(Buffer<Match>& matches) {
  if (next_found_ == found_.size() && frontier_ != kEndOfDocument) find_more();
  const bool wants_all = request_.pick() == Pick::kAll;
  while (next_found_ < found_.size()) {
    const size_t begin = found_[next_found_].match.begin;
    const size_t first = matches.size();
    if (first >= request_.batch_size()) return begin;
    for (; next_found_ < found_.size() && found_[next_found_].match.begin == begin; ++next_found_) {
      const Found& found = found_[next_found_];
      const Match match{.begin = begin,
                        .end = found.match.end,
                        .entry = kNoKeyword,
                        .typos = found.match.typos,
                        .partners_before = found.match.begin - found.from,
                        .partners_after = found.to - found.match.end};
      for (Reports::Index index = found.report; index != Reports::kNone;
           index = wants_all ? reports_[index].next : Reports::kNone) {
        host_.pace(4);
        const Reports::Report& report = reports_[index];
        part_.name(append_match(matches, match), report.rule, report.spelling, index);
      }
      require_sound(matches.size() - first <= reports_.size(), "a keyword is listed twice");
    }
    put_in_order(host_, matches, first);
  }
  return frontier_;
}

// Replaces found_ by the next matches of terms. There may be none yet.
void RuleSearch::find_more() {
  found_.clear();
  next_found_ = 0;
  if (!reports_.conditions().empty()) return find_more_evidence();
  const bool has_read = hits_.read([&](Hit hit) {
    add_found(hit);
    return found_.size() < request_.batch_size();
  });
  if (!has_read) frontier_ = std::max(frontier_, hits_.frontier());
  if (!found_.empty()) frontier_ = found_.back().match.begin + 1;
}

void RuleSearch::add_found(Hit hit) {
  const size_t first = found_.size();
  uint32_t shortest = 0;
  for_each_term(hit, [&](TermId term) {
    const uint32_t length = hits_.sieve().length({hit.start, term});
    if (length < shortest) return false;
    const Reports::Index report = reports_.first_of(term);
    if (report == Reports::kNone) return true;
    require_sound(found_.size() - first < reports_.size(), "a keyword is listed twice");
    const Evidence::TermMatch match = locate({hit.start, term});
    found_.push_back({match, report, match.begin, match.end});
    if (request_.pick() == Pick::kLongest) shortest = length;
    return true;
  });
}

void RuleSearch::find_more_evidence() {
  if (read_until_ != kEndOfDocument && !evidence_.is_round_due()) {
    const bool has_read = hits_.read([&](Hit hit) {
      add_waiting(hit);
      return !evidence_.is_round_due();
    });
    if (!has_read) {
      words_.finish_window();
      read_until_ = std::max(read_until_, hits_.frontier());
    }
  }
  const bool is_at_end = read_until_ == kEndOfDocument;
  if (is_at_end || evidence_.is_round_due()) evidence_.decide(is_at_end, found_);
  const Evidence::TermMatch* const undecided = evidence_.first_undecided();
  frontier_ = undecided != nullptr ? undecided->begin : read_until_;
}

void RuleSearch::add_waiting(Hit hit) {
  size_t count = 0;
  for_each_term(hit, [&](TermId term) {
    require_sound(++count <= rules_->term_count(), "a keyword is listed twice");
    if (!evidence_.wants(term)) return true;
    const Evidence::TermMatch match = locate({hit.start, term});
    const auto [begin, end] =
        words_.edges_of(hit.start, size_t{hit.start} + hits_.sieve().length({hit.start, term}));
    evidence_.add(term, match, begin, end);
    read_until_ = size_t{match.begin} + 1;
    return true;
  });
}

Evidence::TermMatch RuleSearch::locate(Hit hit) const {
  const Match match = hits_.locate(hit);
  return {static_cast<uint32_t>(match.begin), static_cast<uint32_t>(match.end), match.typos};
}

// A match is counted once, for its first report, however many rules show its term.
void RuleSearch::count_by_report() {
  counts_.clear();
  counts_.resize(reports_.size(), 0);
  while (frontier_ != kEndOfDocument) {
    find_more();
    for (const Found& found : found_) ++counts_[found.report];
  }
  for (Reports::Index index = 0; index < counts_.size(); ++index) {
    host_.pace();
    if (reports_[index].next != Reports::kNone) counts_[reports_[index].next] = counts_[index];
  }
}

}  // namespace ac
