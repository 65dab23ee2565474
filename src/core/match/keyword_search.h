#pragma once

#include "core/base/keyed_list.h"
#include "core/match/hit_reader.h"
#include "core/match/list_part.h"
#include "core/match/mode.h"

namespace ac {

// Turns the hits of one part of a keyword list into matches, leaving out its removed entries.
//
// Entries that match in just the same places are duplicates. The sieve names them by the first,
// which is called their keyword here, and only a consumer that wants every entry pays for the rest.
class KeywordSearch {
 public:
  KeywordSearch(Host& host, HitReader& hits, const ListPart& part)
      : host_(host),
        hits_(hits),
        part_(part),
        prefixes_(host),
        remaining_duplicates_(host),
        remaining_prefixes_(host) {}

  void open(const Document& document, Request request) {
    request_ = request;
    resume_at_ = 0;
    hits_.open(*part_.automaton, document);
    if (request.stops_early) hits_.expect_early_stop();
  }

  // Appends the matches at the next few starts, in order. It may leave out those that the request
  // cannot pick. No match to come begins before the offset that it returns.
  size_t read(Buffer<Match>& matches);
  // Reads to the end of a window, or to a match, and tells whether it found one.
  bool window_has_match();

  // The rest is the fast path of counts and tags, which work on hits and locate nothing. Its
  // leftmost modes are only for a whole list: see Search::can_search_by_parts().

  uint64_t count() {
    uint64_t count = 0;
    for (auto hits = next_hits(); !hits.empty(); hits = next_hits()) count += count_of(hits);
    return count;
  }

  // Returns the next hits, or none at the end. In a leftmost mode each is a match. In overlapping
  // mode each stands for all the matches at its start.
  std::span<const Hit> next_hits() {
    const std::span<Hit> hits = hits_.next();
    return hits.empty() || is_overlapping() ? hits : keep_leftmost(hits);
  }

  // True if the hit stands for nothing but its own keyword, as most do.
  bool is_one_match(Hit hit) const { return !is_overlapping() || sieve().has_no_other_match(hit); }
  // True if the hit stands for every entry along its output links, wherever it occurs.
  bool takes_all_prefixes(Hit hit) const {
    return is_overlapping() && sieve().passes_all_prefixes(hit);
  }

  // Calls visit(keyword) for the keywords that the hit stands for, shortest first. It leaves out
  // the longest for which is_done(keyword) holds, and all the shorter ones.
  template <class Visit, class IsDone>
  void for_each_keyword(Hit hit, Visit&& visit, IsDone&& is_done) {
    if (is_one_match(hit)) {
      if (!is_done(hit.keyword)) visit(hit.keyword);
      return;
    }
    prefixes_.clear();
    sieve().for_each_match(hit, [&](KeywordId keyword) {
      if (is_done(keyword)) return false;
      prefixes_.push_back(keyword);
      return true;
    });
    for (size_t i = prefixes_.size(); i-- > 0;) visit(prefixes_[i]);
  }
  template <class Visit>
  void for_each_keyword(Hit hit, Visit&& visit) {
    for_each_keyword(hit, visit, [](KeywordId /*keyword*/) { return false; });
  }

  // Calls visit(id) for each entry that a match of `keyword` is reported as, in ascending order.
  template <class Visit>
  void for_each_entry(KeywordId keyword, Visit&& visit) const {
    KeywordId id = keyword;
    do {
      host_.pace(16);
      if (!part_.removed.contains(id)) visit(id);
      id = is_overlapping() ? sieve().next_duplicate(keyword, id) : kNoKeyword;
    } while (id != kNoKeyword);
  }

  const ListPart& part() const { return part_; }

 private:
  struct Entry {
    KeywordId id;
    KeywordId keyword;  // that it is a duplicate of
  };
  // The entries that removals have left, of a keyword's duplicates or of all the matches at a hit.
  struct Remaining {
    KeywordId key;
    uint32_t count;
    Entry lowest;
    Entry longest;  // the lowest of those with the longest match
  };

  bool is_overlapping() const { return request_.mode == Mode::kOverlapping; }
  Sieve& sieve() const { return hits_.sieve(); }

  void add_all(Hit hit, Buffer<Match>& matches);
  void add_best(Hit hit, Pick pick, Buffer<Match>& matches);
  KeywordId lowest_keyword(Hit hit);
  Remaining remaining_of(KeywordId keyword);
  Remaining remaining_at(Hit hit);
  template <class Compute>
  Remaining remembered(KeyedList<Remaining>& memo, KeywordId key, Compute&& compute);
  uint64_t count_of(std::span<const Hit> hits);
  std::span<const Hit> keep_leftmost(std::span<Hit> hits);

  Host& host_;
  HitReader& hits_;
  const ListPart& part_;
  Request request_;
  size_t resume_at_ = 0;  // the end of the last leftmost hit, in the whole scanned text
  Buffer<KeywordId> prefixes_;
  // These last from document to document, for the edits that have this serial.
  uint64_t memo_serial_ = 0;
  KeyedList<Remaining> remaining_duplicates_;
  KeyedList<Remaining> remaining_prefixes_;
};

}  // namespace ac
