#include "core/match/match_lister.h"

#include <tuple>

#include "core/base/sort.h"
#include "core/compile/plural_stems.h"

namespace ac {
namespace {

uint32_t cover_of(const MatchLister::Start& start, Source source) {
  return start.cover[static_cast<size_t>(source)];
}

}  // namespace

MatchLister::MatchLister(Host& host, Window& window, ExtraStarts& extras)
    : host_(host),
      window_(window),
      extras_(extras),
      case_check_(host),
      written_case_(host),
      forms_(host),
      found_(host) {}

inline Form MatchLister::plain_form(const Start& start, Needs at_start, KeywordId leader,
                                    uint32_t length) const {
  const Needs at_end =
      needs_to_end(window_, automaton_->options().whole_words, size_t{start.hit.start} + length);
  return {leader, length, length, at_start | at_end, 0, false};
}

// Every form of every entry is tested here.
inline void MatchLister::take_entry(Start& start, const Form& form, KeywordId id, bool is_stem) {
  const uint8_t flags = traits()[id];
  const EntryFlags barred =
      form.barred | (form.length_without_ending != form.length ? kOpenEnd : 0);
  if ((form.needs & ~flags) != 0 || (flags & barred) != 0) return;
  if (!automaton_->searched().is_exception(id)) {
    if ((flags & kCaseSensitive) == 0 || keeps_case(start.hit.start, form, id, is_stem))
      found_.push_back({id, form.length, form.source(), form.typos});
    return;
  }
  if (form.typos != 0) return;
  for (size_t source = 0; source < kSourceCount; ++source) {
    if (form.source() == Source::kPlain || form.source() == static_cast<Source>(source))
      start.cover[source] = std::max(start.cover[source], form.length);
  }
}

bool MatchLister::keeps_case(uint32_t start, const Form& form, KeywordId id, bool is_stem) {
  if (!automaton_->options().ignore_case) return true;
  const Match match = Match::of(window_, {start, id}, form.length_without_ending);
  if (form.source() == Source::kApproximate)
    return case_check_.passes_apart_from_breaks(*automaton_, *document_, match, is_stem);
  if (form.source() == Source::kPlain && !is_stem)
    return case_check_.passes(*automaton_, *document_, match);
  return written_case_.passes(*automaton_, id, is_stem, *document_, match.begin, match.end);
}

inline void MatchLister::take_group(Start& start, const Form& form, KeywordId leader,
                                    bool is_stem) {
  for (KeywordId id = leader; id != kNoKeyword && id <= automaton_->searched().size();
       id = traits().next_distinct(tables(), id)) {
    host_.pace();
    take_entry(start, form, id, is_stem);
  }
}

std::span<const MatchLister::Found> MatchLister::list_longest(Start& start) {
  found_.clear();
  const Needs at_start = needs_at_start(start);
  const uint8_t along_links = traits()[start.hit.keyword];
  if (at_start != 0 && (along_links & EntryTraits::kAnyOpenStart) == 0) return {};
  if ((along_links & EntryTraits::kAnyException) != 0) [[unlikely]]
    take_exceptions(start, at_start);
  // kNoKeyword has no length, which ends the loop.
  for (KeywordId leader = start.hit.keyword;; leader = tables().shorter(leader)) {
    const uint32_t length = tables().length(leader);
    if (length <= cover_of(start, Source::kPlain)) return {};
    const Form form = plain_form(start, at_start, leader, length);
    for (KeywordId id = leader; id != kNoKeyword; id = traits().next_distinct(tables(), id)) {
      host_.pace();
      take_entry(start, form, id, false);
      if (!found_.empty()) return found();
    }
  }
}

// Follows the links between exceptions, which pass over the keywords, until one matches.
void MatchLister::take_exceptions(Start& start, Needs at_start) {
  const KeywordId leader = start.hit.keyword;
  for (KeywordId id = automaton_->searched().is_exception(leader) ? leader
                                                                  : traits().next_exception(leader);
       tables().length(id) > cover_of(start, Source::kPlain); id = traits().next_exception(id)) {
    host_.pace();
    take_entry(start, plain_form(start, at_start, id, tables().length(id)), id, false);
  }
}

std::span<const MatchLister::Found> MatchLister::list_group(Start start, KeywordId leader) {
  found_.clear();
  take_group(start, plain_form(start, needs_at_start(start), leader, tables().length(leader)),
             leader, false);
  return found();
}

std::span<const MatchLister::Found> MatchLister::list(Start& start) {
  found_.clear();
  if (start.hit.keyword != kNoKeyword) take_plain_forms(start);
  if (start.sources != 0) {
    forms_.clear();
    extras_.find_forms(start.hit.start, start.sources, forms_);
    for (const Form& form : forms_) {
      if (form.source() == Source::kApproximate) {
        take_group(start, form, form.leader, form.ending == Endings::kIes);
      } else {
        take_form(start, form);
      }
    }
  }
  if (!found_.empty()) keep_best_forms(start);
  return found();
}

// Takes each keyword along the hit's output links, with and without endings.
inline void MatchLister::take_plain_forms(Start& start) {
  const Hit hit = start.hit;
  const Endings& endings = automaton_->endings();
  const Haystack& text = window_.text();
  const Needs at_start = needs_at_start(start);
  if (at_start != 0 && (traits()[hit.keyword] & EntryTraits::kAnyOpenStart) == 0) return;

  const uint32_t longest = tables().length(hit.keyword);
  // Only forged tables give a hit that runs past the text.
  if (longest > text.size - hit.start) return;
  const bool ends_no_sooner = automaton_->options().whole_words && !traits().any_meets(kOpenEnd) &&
                              window_.is_within_word(hit.start, longest);
  const size_t shortest =
      ends_no_sooner ? longest - std::min<size_t>(longest, endings.longest()) : 0;
  uint32_t length = longest;
  for (KeywordId leader = hit.keyword; leader != kNoKeyword && length >= shortest;
       leader = tables().shorter(leader), length = tables().length(leader)) {
    host_.pace();
    const uint32_t end = hit.start + length;
    const Form form = plain_form(start, at_start, leader, length);
    if (traits().any_meets(form.needs)) take_form(start, form);
    if (end < text.size && endings.may_start_with(text.bytes[end]) && form.needs < kImpossible)
      take_endings(start, {leader, length, length, at_start, 0, false});
  }
}

void MatchLister::take_endings(Start& start, Form form) {
  const Haystack& text = window_.text();
  const uint32_t end = start.hit.start + form.length;
  const Endings::Kinds taken =
      Endings::kinds_after(form.length > 1 ? text.bytes[end - 2] : 0, text.bytes[end - 1]) |
      Endings::kIes;
  const Needs at_start = form.needs;
  automaton_->endings().for_each_in(
      host_, view_of(text.bytes + end, text.size - end), [&](uint32_t size, Endings::Kinds kinds) {
        form.length = form.length_without_ending + size;
        form.ending = kinds & taken;
        if (form.ending == 0) return;
        form.needs =
            at_start | needs_to_end(window_, automaton_->options().whole_words, end + size);
        if (traits().any_meets(form.needs)) take_form(start, form);
      });
}

// In the scan's trie a group may hold, after its entries, the stems of other groups' plurals.
void MatchLister::take_form(Start& start, const Form& form) {
  const KeywordId entries = automaton_->searched().size();
  for (KeywordId id = form.leader; id != kNoKeyword; id = traits().next_distinct(tables(), id)) {
    host_.pace();
    if (id > entries) {
      take_stem(start, form, id - entries);
    } else if (form.ending != Endings::kIes) {
      take_entry(start, form, id, false);
    }
  }
}

void MatchLister::take_stem(Start& start, Form form, KeywordId leader) {
  const size_t in_pattern = ending_in_stems(automaton_->options()).size();
  if (in_pattern == 0 ? (form.ending & Endings::kIes) == 0 : form.ending != 0) return;
  if (form.length_without_ending <= in_pattern) return;
  form.length_without_ending -= in_pattern;
  if (window_.is_unit_boundary(start.hit.start + form.length_without_ending))
    take_group(start, form, leader, true);
}

void MatchLister::keep_best_forms(const Start& start) {
  if (found_.size() > 1) {
    paced_sort(host_, found_, [](const Found& left, const Found& right) {
      return std::tie(left.keyword, left.source, left.typos, right.length) <
             std::tie(right.keyword, right.source, right.typos, left.length);
    });
  }
  size_t kept = 0;
  KeywordId previous = kNoKeyword;
  for (const Found found : found_) {
    if (std::exchange(previous, found.keyword) != found.keyword &&
        found.length > cover_of(start, found.source)) {
      found_[kept++] = found;
    }
  }
  found_.resize(kept);
}

}  // namespace ac
