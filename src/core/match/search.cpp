#include "core/match/search.h"

namespace ac {

std::span<const Hit> Search::next_from(std::span<Hit> hits) {
  for (;; hits = sieve_.next_hits(scanner_)) {
    if (hits.empty()) {
      if (window_.is_last()) return {};
      window_.advance();
      scanner_.start(tables(), window_.text());
      continue;
    }
    hits = sieve_.keep_matches(hits);
    if (has_rules()) [[unlikely]] {
      hits = rules().keep_reported(hits, mode_);
    } else if (mode_ == Mode::kLeftmostFirst) {
      choose_lowest_ids(hits);
    }
    if (mode_ != Mode::kOverlapping) hits = keep_without_overlaps(hits);
    if (!hits.empty()) return hits;
  }
}

void Search::open_edited(const Automaton& automaton, const Document& document, Mode mode) {
  automaton_ = &automaton;
  merger_.open(automaton, document, mode);
}

std::span<const Hit> Search::next_edited() {
  static constexpr Hit kPlaceholder{};
  return {&kPlaceholder, merger_.advance() ? 1U : 0U};
}

uint64_t Search::count(std::span<const Hit> hits) {
  if (is_edited()) return merger_.matches().size();
  if (mode_ != Mode::kOverlapping) return hits.size();
  if (has_rules()) return rules().count(hits);
  const Tables& links = tables();
  uint64_t count = 0;
  if (sieve_.is_idle()) {
    for (const Hit hit : hits) count += links.total(hit.keyword);
    return count;
  }
  for (const Hit hit : hits) {
    if (is_one_match(hit)) {
      ++count;
    } else if (takes_all_prefixes(hit)) {
      count += links.total(hit.keyword);
    } else {
      sieve_.for_each_match(hit, [&](KeywordId keyword) {
        count += sieve_.bunch_size(keyword);
        return true;
      });
    }
  }
  return count;
}

std::span<const KeywordId> Search::holding_rules(const Automaton& automaton,
                                                 const Document& document) {
  if (automaton.edits() != nullptr) return merger_.holding_rules(automaton, document);
  start(automaton, document, Mode::kOverlapping);
  return ready_rules().holding_rules(automaton);
}

bool Search::any_rule_holds(const Automaton& automaton, const Document& document) {
  if (automaton.edits() != nullptr) return merger_.any_rule_holds(automaton, document);
  start(automaton, document, Mode::kOverlapping);
  return ready_rules().any_holds(automaton, document.size());
}

RuleSearch& Search::ready_rules() {
  return rules_ ? *rules_ : rules_.emplace(host_, window_, scanner_, sieve_);
}

// With nothing to report, the pipeline is left at the end of the document.
void Search::decide_rules(const Document& document) {
  ready_rules().collect_reports(*automaton_);
  if (!rules().reports().all().empty()) start(*automaton_, document, mode_);
}

void Search::choose_lowest_ids(std::span<Hit> hits) {
  if (sieve_.is_idle()) {
    for (Hit& hit : hits) hit.keyword = tables().first(hit.keyword);
    return;
  }
  for (Hit& hit : hits) {
    if (sieve_.passes_all_prefixes(hit)) {
      hit.keyword = tables().first(hit.keyword);
      continue;
    }
    sieve_.for_each_match(hit, [&](KeywordId keyword) {
      hit.keyword = std::min(hit.keyword, keyword);
      return true;
    });
  }
}

std::span<Hit> Search::keep_without_overlaps(std::span<Hit> hits) {
  auto resume = static_cast<uint32_t>(resume_at_ - std::min(resume_at_, window_.start()));
  size_t kept = 0;
  for (const Hit hit : hits) {
    const uint32_t taken = hit.start >= resume ? 1 : 0;
    // A taken match ends past `resume`. Written so that there is no branch to mispredict.
    resume = std::max(resume, (hit.start + sieve_.length(hit)) & -taken);
    hits[kept] = hit;
    kept += taken;
  }
  resume_at_ = window_.start() + resume;
  return hits.first(kept);
}

}  // namespace ac
