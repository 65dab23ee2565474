#include "core/match/keyword_search.h"

namespace ac {

size_t KeywordSearch::read(Buffer<Match>& matches) {
  const Pick pick = request_.pick();
  const size_t batch_size = request_.batch_size();
  // Nearly every hit is the very match that is wanted.
  const bool picks_longest = pick == Pick::kLongest;
  const bool has_read = hits_.read([&](Hit hit) {
    if ((picks_longest || sieve().has_no_other_match(hit)) &&
        !part_.removed.contains(hit.keyword)) {
      part_.name(append_match(matches, hits_.locate(hit)), hit.keyword);
    } else {
      const size_t first = matches.size();
      pick == Pick::kAll ? add_all(hit, matches) : add_best(hit, pick, matches);
      put_in_order(host_, matches, first);
    }
    return matches.size() < batch_size;
  });
  if (!has_read) return hits_.frontier();
  return matches.empty() ? 0 : matches.back().begin + 1;
}

void KeywordSearch::add_all(Hit hit, Buffer<Match>& matches) {
  for_each_keyword(hit, [&](KeywordId keyword) {
    const Match match = hits_.locate({hit.start, keyword});
    for_each_entry(keyword, [&](KeywordId id) { part_.name(append_match(matches, match), id); });
  });
}

// Adds the matches at the hit that could be picked.
void KeywordSearch::add_best(Hit hit, Pick pick, Buffer<Match>& matches) {
  const auto add = [&](Entry entry) {
    if (entry.id != kNoKeyword)
      part_.name(append_match(matches, hits_.locate({hit.start, entry.keyword})), entry.id);
  };
  // With typos, a match may lose to one of the other part, so each keyword has to compete.
  if (part_.automaton->options().typos != 0) {
    return sieve().for_each_match(hit, [&](KeywordId keyword) {
      add(part_.removed.contains(keyword) ? remaining_of(keyword).lowest : Entry{keyword, keyword});
      return true;
    });
  }
  if (pick == Pick::kLongest) return add(remaining_at(hit).longest);
  const KeywordId lowest = lowest_keyword(hit);
  add(part_.removed.contains(lowest) ? remaining_at(hit).lowest : Entry{lowest, lowest});
}

bool KeywordSearch::window_has_match() {
  if (part_.removed.empty() && hits_.window().is_last()) return hits_.has_hit();
  bool has_match = false;
  const auto has_none_left = [&](Hit hit) {
    has_match = !part_.removed.contains(hit.keyword) || remaining_at(hit).count != 0;
    return !has_match;
  };
  while (!has_match && hits_.read(has_none_left)) host_.pace();
  return has_match;
}

inline KeywordId KeywordSearch::lowest_keyword(Hit hit) {
  if (sieve().passes_all_prefixes(hit)) return hits_.tables().first(hit.keyword);
  KeywordId lowest = hit.keyword;
  sieve().for_each_match(hit, [&](KeywordId keyword) {
    lowest = std::min(lowest, keyword);
    return true;
  });
  return lowest;
}

// The tables hold counts and lowest ids only for a whole base. With removals they are worked out
// once for each keyword that occurs, so that a list full of duplicates is not walked at every hit.
template <class Compute>
KeywordSearch::Remaining KeywordSearch::remembered(KeyedList<Remaining>& memo, KeywordId key,
                                                   Compute&& compute) {
  if (memo_serial_ != part_.edits_serial) {
    remaining_duplicates_.clear();
    remaining_prefixes_.clear();
    memo_serial_ = part_.edits_serial;
  }
  if (const Remaining* const known = memo.find(key)) return *known;
  const Remaining remaining = compute();
  // If adding throws, the next call finds another serial and clears the memo.
  memo_serial_ = 0;
  memo.find_or_add(key).first = remaining;
  memo_serial_ = part_.edits_serial;
  return remaining;
}

KeywordSearch::Remaining KeywordSearch::remaining_of(KeywordId keyword) {
  const auto walk_duplicates = [&] {
    Remaining remaining{keyword, 0, {}, {}};
    for (KeywordId id = keyword; id != kNoKeyword; id = sieve().next_duplicate(keyword, id)) {
      host_.pace();
      if (!part_.removed.contains(id) && remaining.count++ == 0)
        remaining.lowest = remaining.longest = {id, keyword};
    }
    return remaining;
  };
  if (sieve().next_duplicate(keyword, keyword) == kNoKeyword) return walk_duplicates();
  return remembered(remaining_duplicates_, keyword, walk_duplicates);
}

KeywordSearch::Remaining KeywordSearch::remaining_at(Hit hit) {
  const auto walk_prefixes = [&] {
    Remaining all{hit.keyword, 0, {}, {}};
    uint32_t longest = 0;
    sieve().for_each_match(hit, [&](KeywordId keyword) {
      const Remaining remaining = remaining_of(keyword);
      if (remaining.count == 0) return true;
      const uint32_t length = sieve().length({hit.start, keyword});
      if (all.count == 0 || remaining.lowest.id < all.lowest.id) all.lowest = remaining.lowest;
      if (length > longest || (length == longest && remaining.lowest.id < all.longest.id)) {
        longest = length;
        all.longest = remaining.lowest;
      }
      all.count += remaining.count;
      return true;
    });
    return all;
  };
  if (!sieve().passes_all_prefixes(hit)) return walk_prefixes();
  return remembered(remaining_prefixes_, hit.keyword, walk_prefixes);
}

uint64_t KeywordSearch::count_of(std::span<const Hit> hits) {
  if (!is_overlapping()) return hits.size();
  const Tables& tables = hits_.tables();
  Sieve& sieved = sieve();
  uint64_t count = 0;
  if (!part_.removed.empty()) {
    for (const Hit hit : hits) {
      count += !sieved.has_no_other_match(hit)       ? remaining_at(hit).count
               : part_.removed.contains(hit.keyword) ? 0
                                                     : 1;
    }
  } else if (sieved.is_idle()) {
    for (const Hit hit : hits) count += tables.total(hit.keyword);
  } else {
    for (const Hit hit : hits) {
      if (sieved.has_no_other_match(hit)) {
        ++count;
      } else if (sieved.passes_all_prefixes(hit)) {
        count += tables.total(hit.keyword);
      } else {
        sieved.for_each_match(hit, [&](KeywordId keyword) {
          count += sieved.duplicate_count(keyword);
          return true;
        });
      }
    }
  }
  return count;
}

// Applies a leftmost mode to these hits, and to later ones until some are kept or none are left.
std::span<const Hit> KeywordSearch::keep_leftmost(std::span<Hit> hits) {
  Sieve& sieved = sieve();
  for (; !hits.empty(); hits = hits_.next()) {
    if (request_.mode == Mode::kLeftmostFirst) {
      for (Hit& hit : hits) hit.keyword = lowest_keyword(hit);
    }
    const size_t window_start = hits_.window().start();
    auto resume = static_cast<uint32_t>(resume_at_ - std::min(resume_at_, window_start));
    size_t kept = 0;
    for (const Hit hit : hits) {
      const uint32_t taken = hit.start >= resume ? 1 : 0;
      // A taken match ends past `resume`. It is written so that there is no branch to mispredict.
      resume = std::max(resume, (hit.start + sieved.length(hit)) & -taken);
      hits[kept] = hit;
      kept += taken;
    }
    resume_at_ = window_start + resume;
    if (kept != 0) return hits.first(kept);
  }
  return {};
}

}  // namespace ac
