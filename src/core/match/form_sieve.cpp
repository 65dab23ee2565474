#include "core/match/form_sieve.h"

#include <tuple>

#include "core/base/sort.h"
#include "core/compile/plural_stems.h"

namespace ac {
namespace {

// Few, since a caller may stop at the first match and each takes a walk.
constexpr size_t kSuspectsInBatch = 64;

}  // namespace

FormSieve::FormSieve(Host& host, Window& window, CaseCheck& case_check)
    : host_(host),
      window_(window),
      case_check_(case_check),
      finder_(host, window),
      merged_(host),
      walk_(host, window),
      written_case_(host),
      starts_(host),
      places_(host),
      forms_(host),
      found_(host),
      by_length_(host) {}

std::span<Hit> FormSieve::next_hits(Scanner& scanner) {
  const size_t window_end = window_.start() + window_.text().until;
  if (std::exchange(suspects_end_at_, window_end) != window_end)
    suspects_ = untaken_suspects_ = finder_.find_starts(*automaton_);
  if (scanned_.empty()) {
    const std::span<Hit> hits = scanner.next();
    if (untaken_suspects_.empty()) return hits;
    scanned_ = hits;
  }
  // Until the scanner's next batch is known, no suspect can follow the last hit of this one.
  const bool has_scanned = !scanned_.empty();
  merged_.clear();
  size_t taken = 0;
  const size_t most = std::min(untaken_suspects_.size(), kSuspectsInBatch);
  while (has_scanned ? !scanned_.empty() : taken < most) {
    const bool has_suspect = taken < untaken_suspects_.size();
    if (has_suspect && (!has_scanned || untaken_suspects_[taken] <= scanned_.front().start)) {
      if (taken == most) break;
      const uint32_t start = untaken_suspects_[taken++];
      if (!has_scanned || start < scanned_.front().start) {
        merged_.push_back({start, kNoKeyword});
        continue;
      }
    }
    merged_.push_back(scanned_.front());
    scanned_ = scanned_.subspan(1);
  }
  untaken_suspects_ = untaken_suspects_.subspan(taken);
  return {merged_.data(), merged_.size()};
}

// Calls take_form() for each keyword at the hit, with and without endings.
inline void FormSieve::find_plain_forms(Start& start) {
  const Hit hit = start.hit;
  const EntryTraits& traits = automaton_->traits();
  const Endings& endings = automaton_->endings();
  const Haystack& text = window_.text();
  const bool whole_words = automaton_->options().whole_words;
  const Needs at_start = needs_to_start(window_, whole_words, hit.start);
  if (at_start != 0 && (traits[hit.keyword] & EntryTraits::kAnyOpenStart) == 0) return;

  const uint32_t longest = tables().length(hit.keyword);
  // Only forged tables give a hit that runs past the text.
  if (longest > text.size - hit.start) return;
  const bool ends_no_sooner =
      whole_words && !traits.any_meets(kOpenEnd) && window_.is_within_word(hit.start, longest);
  const size_t shortest =
      ends_no_sooner ? longest - std::min<size_t>(longest, endings.longest()) : 0;
  uint32_t length = longest;
  for (KeywordId leader = hit.keyword; leader != kNoKeyword && length >= shortest;
       leader = tables().shorter(leader), length = tables().length(leader)) {
    host_.pace();
    const uint32_t end = hit.start + length;
    const Needs needs = at_start | needs_to_end(window_, whole_words, end);
    if (traits.any_meets(needs)) take_form(start, {leader, length, length, needs, 0, false});
    if (end < text.size && endings.may_start_with(text.bytes[end]) && needs < kImpossible)
      find_endings(start, {leader, length, length, at_start, 0, false});
  }
}

void FormSieve::find_endings(Start& start, Form form) {
  const Haystack& text = window_.text();
  const uint8_t* const bytes = text.bytes + start.hit.start;
  const size_t size = text.size - start.hit.start;
  const Endings::Kinds taken =
      Endings::kinds_after(form.length > 1 ? bytes[form.length - 2] : 0, bytes[form.length - 1]) |
      Endings::kIes;
  const Needs at_start = form.needs;
  for (uint32_t number = Endings::kStart; form.length < size;) {
    host_.pace();
    const utf8::Char next = utf8::decode(bytes + form.length, size - form.length);
    const Endings::Node* const node = automaton_->endings().next(number, next.code);
    if (node == nullptr) return;
    number = node->number;
    form.length += next.size;
    form.ending = node->kinds & taken;
    if (form.ending == 0) continue;
    form.needs = at_start | needs_to_end(window_, automaton_->options().whole_words,
                                         start.hit.start + form.length);
    if (automaton_->traits().any_meets(form.needs)) take_form(start, form);
  }
}

inline void FormSieve::take_entry(Start& start, const Form& form, KeywordId id, bool is_stem) {
  const uint8_t flags = automaton_->traits()[id];
  const bool has_ending = form.length_without_ending != form.length;
  if ((form.needs & ~flags) != 0 || (has_ending && (flags & kOpenEnd) != 0)) return;
  if (automaton_->searched().is_exception(id)) {
    start.covered = std::max(start.covered, form.length);
    if (!form.is_disguised) start.plainly_covered = std::max(start.plainly_covered, form.length);
  } else if ((flags & kCaseSensitive) == 0 || keeps_case(start.hit.start, form, id, is_stem)) {
    found_.push_back({id, form.length, form.is_disguised});
  }
}

bool FormSieve::keeps_case(uint32_t start, const Form& form, KeywordId id, bool is_stem) {
  const Match match = Match::of(window_, {start, id}, form.length_without_ending);
  if (!form.is_disguised && !is_stem) return case_check_.passes(*automaton_, *document_, match);
  return written_case_.passes(*automaton_, id, is_stem, *document_, match.begin, match.end);
}

void FormSieve::take_form(Start& start, const Form& form) {
  const EntryTraits& traits = automaton_->traits();
  for (KeywordId id = form.leader; id != kNoKeyword; id = traits.next_bunch(tables(), id)) {
    host_.pace();
    if (id > automaton_->searched().size()) {
      take_stem(start, form, id - automaton_->searched().size());
    } else if (form.ending != Endings::kIes) {
      take_entry(start, form, id, false);
    }
  }
}

void FormSieve::take_stem(Start& start, Form form, KeywordId leader) {
  const size_t in_pattern = ending_in_stems(automaton_->options()).size();
  if (in_pattern == 0 ? (form.ending & Endings::kIes) == 0 : form.ending != 0) return;
  if (form.length_without_ending <= in_pattern) return;
  form.length_without_ending -= in_pattern;
  if (!window_.is_unit_boundary(start.hit.start + form.length_without_ending)) return;
  for (KeywordId id = leader; id != kNoKeyword && id <= automaton_->searched().size();
       id = automaton_->traits().next_bunch(tables(), id)) {
    host_.pace();
    take_entry(start, form, id, true);
  }
}

// Fills found_, and extends the start's cover by the exceptions there.
inline void FormSieve::list_matches(Start& start) {
  listed_at_ = start.hit.start;
  found_.clear();
  by_length_.clear();
  if (start.hit.keyword != kNoKeyword) find_plain_forms(start);
  if (start.is_suspect) {
    forms_.clear();
    walk_.find(*automaton_, start.hit.start, forms_);
    for (const Form& form : forms_) take_form(start, form);
  }
  if (found_.size() > 1 || start.covered != 0) keep_best_forms(start);
}

void FormSieve::keep_best_forms(const Start& start) {
  paced_sort(host_, found_, [](const Found& left, const Found& right) {
    return std::tie(left.keyword, left.is_disguised, right.length) <
           std::tie(right.keyword, right.is_disguised, left.length);
  });
  size_t kept = 0;
  KeywordId previous = kNoKeyword;
  for (const Found found : found_) {
    if (std::exchange(previous, found.keyword) != found.keyword &&
        found.length > (found.is_disguised ? start.covered : start.plainly_covered)) {
      found_[kept++] = found;
    }
  }
  found_.resize(kept);
}

std::span<Hit> FormSieve::keep_matches(std::span<Hit> hits) {
  starts_.clear();
  places_.clear();
  places_.resize(window_.text().until);
  for (const Hit hit : hits) {
    const size_t offset = window_.start() + hit.start;
    Start start{hit,
                static_cast<uint32_t>(std::max(plainly_covered_until_, offset) - offset),
                static_cast<uint32_t>(std::max(covered_until_, offset) - offset),
                {},
                !suspects_.empty() && suspects_.front() == hit.start,
                false};
    if (start.is_suspect) suspects_ = suspects_.subspan(1);
    list_matches(start);
    plainly_covered_until_ = offset + start.plainly_covered;
    covered_until_ = offset + start.covered;
    if (found_.empty()) continue;

    for (const Found found : found_) {
      if (found.length > start.longest.length) start.longest = found;
    }
    start.has_one_bunch = found_.size() == 1;
    places_[hit.start] = static_cast<uint16_t>(starts_.size());
    hits[starts_.size()] = {hit.start, start.longest.keyword};
    starts_.push_back(start);
  }
  return hits.first(starts_.size());
}

void FormSieve::list_again(Start start) {
  if (listed_at_ != start.hit.start) list_matches(start);
}

void FormSieve::list_by_length(const Start& start) {
  list_again(start);
  if (!by_length_.empty()) return;
  by_length_.append(found_.data(), found_.size());
  paced_sort(host_, by_length_, [](const Found& left, const Found& right) {
    return std::tie(left.length, left.keyword) < std::tie(right.length, right.keyword);
  });
}

uint32_t FormSieve::length_of_other(const Start& start, KeywordId keyword) {
  list_again(start);
  const Found* const found = std::partition_point(
      found_.begin(), found_.end(), [&](const Found& each) { return each.keyword < keyword; });
  require_sound(found != found_.end(), "a match is of no keyword");
  return found->length;
}

}  // namespace ac
