#include "core/match/sieve.h"

namespace ac {

void Sieve::open_forms() {
  forms_ = own_forms_ ? &*own_forms_ : &own_forms_.emplace(host_, window_, case_check_);
  forms_->open(*automaton_, *document_);
}

KeywordId Sieve::walk_to_boundary(uint32_t start, KeywordId keyword) const {
  do {
    host_.pace();
    keyword = tables().shorter(keyword);
  } while (keyword != kNoKeyword && !window_.is_word_end(start + tables().length(keyword)));
  return keyword;
}

std::span<Hit> Sieve::keep_on_boundaries(std::span<Hit> hits) const {
  size_t kept = 0;
  for (Hit hit : hits) {
    if (!window_.is_word_start(hit.start)) continue;
    const uint32_t length = tables().length(hit.keyword);
    bool passes = window_.is_word_end(hit.start + length);
    // Most hits lie within a word, and then whether they pass needs no branch to mispredict.
    if (!window_.is_within_word(hit.start, length) && !passes) {
      hit.keyword = walk_to_boundary(hit.start, hit.keyword);
      passes = hit.keyword != kNoKeyword;
    }
    hits[kept] = hit;
    kept += passes ? 1 : 0;
  }
  return hits.first(kept);
}

inline Needs Sieve::needs_to_start(size_t offset) const {
  if (!window_.has_boundaries() || window_.is_word_start(offset)) return 0;
  return window_.is_unit_boundary(offset) ? kOpenStart : kImpossible;
}

inline Needs Sieve::needs_to_end(size_t offset) const {
  if (!window_.has_boundaries() || window_.is_word_end(offset)) return 0;
  return window_.is_unit_boundary(offset) ? kOpenEnd : kImpossible;
}

// The first keyword that passes, of `id` and the later bunches of its group.
inline KeywordId Sieve::next_passing(uint32_t start, KeywordId id, Needs needs) {
  for (; id != kNoKeyword && !automaton_->searched().is_exception(id);
       id = automaton_->traits().next_bunch(tables(), id)) {
    host_.pace();
    if (meets(id, needs) &&
        (!has(id, kCaseSensitive) ||
         case_check_.passes(*automaton_, *document_,
                            Match::of(window_, {start, id}, tables().length(id))))) {
      return id;
    }
  }
  return kNoKeyword;
}

std::span<Hit> Sieve::keep_passing_entries(std::span<Hit> hits) {
  size_t covered_until = covered_until_ - std::min(covered_until_, window_.start());
  size_t kept = 0;
  notes_.clear();
  for (const Hit hit : hits) {
    const Needs at_start = needs_to_start(hit.start);
    if (at_start != 0 && !has(hit.keyword, EntryTraits::kAnyOpenStart)) continue;
    if (has(hit.keyword, EntryTraits::kAnyException)) [[unlikely]]
      covered_until = reach_of_exceptions(hit, at_start, covered_until);
    const auto covered =
        static_cast<uint32_t>(covered_until - std::min<size_t>(covered_until, hit.start));
    // kNoKeyword has no length.
    for (KeywordId leader = hit.keyword;; leader = tables().shorter(leader)) {
      const uint32_t length = tables().length(leader);
      if (length <= covered) break;
      host_.pace();
      const KeywordId id =
          next_passing(hit.start, leader, at_start | needs_to_end(hit.start + length));
      if (id == kNoKeyword) continue;
      if (id != leader || covered != 0 || may_cut_unit(hit.start, leader))
        notes_.push_back({hit.start, leader, covered});
      hits[kept++] = {hit.start, id};
      break;
    }
  }
  covered_until_ = window_.start() + covered_until;
  return hits.first(kept);
}

// The end of the longest exception that matches at the hit, if that is past `covered_until`.
size_t Sieve::reach_of_exceptions(Hit hit, Needs at_start, size_t covered_until) const {
  const EntryTraits& traits = automaton_->traits();
  for (KeywordId id = automaton_->searched().is_exception(hit.keyword)
                          ? hit.keyword
                          : traits.next_exception(hit.keyword);
       id != kNoKeyword; id = traits.next_exception(id)) {
    host_.pace();
    const size_t end = size_t{hit.start} + tables().length(id);
    if (end <= covered_until) break;
    if (meets(id, at_start | needs_to_end(end))) return end;
  }
  return covered_until;
}

// Of a chain of wildcards, which need nothing else in order to pass.
bool Sieve::may_cut_unit(uint32_t start, KeywordId leader) {
  if (has(leader, EntryTraits::kAnyClosedEnd) || !window_.has_boundaries()) return false;
  const size_t end = size_t{start} + tables().length(leader);
  size_t offset = std::max(whole_units_until_, window_.start() + start) - window_.start();
  for (; offset < end; ++offset) {
    host_.pace();
    if (!window_.is_unit_boundary(offset) && window_.is_between_characters(offset)) break;
  }
  whole_units_until_ = window_.start() + offset;
  return offset < end;
}

const Sieve::Note* Sieve::note_on(Hit hit) const {
  const Note* const note = std::partition_point(
      notes_.begin(), notes_.end(), [&](const Note& each) { return each.start < hit.start; });
  return note != notes_.end() && note->start == hit.start ? note : nullptr;
}

void Sieve::find_passing(uint32_t start, KeywordId leader) {
  host_.pace();
  group_.clear();
  const Needs needs = needs_to_start(start) | needs_to_end(start + tables().length(leader));
  for (KeywordId id = next_passing(start, leader, needs); id != kNoKeyword;
       id = next_passing(start, automaton_->traits().next_bunch(tables(), id), needs)) {
    group_.push_back(id);
  }
}

}  // namespace ac
