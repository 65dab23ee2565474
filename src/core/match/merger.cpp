#include "core/match/merger.h"

#include "core/base/sort.h"
#include "core/match/search.h"

namespace ac {
namespace {

uint64_t rank_of(int32_t reported_id, uint32_t place_in_rule) {
  return uint64_t{static_cast<uint32_t>(reported_id) ^ 0x80000000} << 32 | place_in_rule;
}

}  // namespace

Merger::Merger(Host& host, ScanSettings settings)
    : host_(host), settings_(settings), whole_text_(host), matches_(host), holding_(host) {}

Merger::~Merger() {
  for (Search* const search : {base_.search, added_.search}) {
    if (search == nullptr) continue;
    search->~Search();
    host_.release(search, sizeof(Search));
  }
}

// One for each automaton, since a search keeps what it has learnt of one from row to row.
void Merger::make_searches() {
  for (Part* const part : {&base_, &added_}) {
    if (part->search != nullptr) continue;
    void* const memory = host_.allocate(sizeof(Search));
    try {
      part->search = new (memory) Search(host_, settings_);
    } catch (...) {
      host_.release(memory, sizeof(Search));
      throw;
    }
  }
}

bool Merger::has_match(const Automaton& automaton, const Document& document) {
  make_searches();
  edits_ = automaton.edits();
  Search& base = *base_.search;
  base.open(edits_->base(), document, Mode::kOverlapping);
  for (auto hits = base.first_hits(); !hits.empty(); hits = base.next()) {
    for (const Hit hit : hits) {
      bool is_left = !edits_->is_removed(hit.keyword);
      if (is_left) return true;
      base.for_each_keyword(hit, [&](KeywordId keyword) {
        base.for_each_entry(keyword, [&](KeywordId id) { is_left |= !edits_->is_removed(id); });
      });
      if (is_left) return true;
    }
  }
  added_.search->open(edits_->added(), document, Mode::kOverlapping);
  return added_.search->has_match();
}

bool Merger::any_rule_holds(const Automaton& automaton, const Document& document) {
  make_searches();
  const Edits& edits = *automaton.edits();
  if (edits.has_removed()) {
    for (const KeywordId rule : base_.search->holding_rules(edits.base(), document)) {
      if (!edits.is_removed(rule)) return true;
    }
  } else if (base_.search->any_rule_holds(edits.base(), document)) {
    return true;
  }
  return added_.search->any_rule_holds(edits.added(), document);
}

std::span<const KeywordId> Merger::holding_rules(const Automaton& automaton,
                                                 const Document& document) {
  make_searches();
  const Edits& edits = *automaton.edits();
  const KeywordList& base = edits.base().keywords();
  const std::span<const KeywordId> kept = base_.search->holding_rules(edits.base(), document);
  auto next = kept.begin();
  const auto keep_until = [&](auto end) {
    host_.pace(1 + (end - next));
    for (; next != end; ++next) {
      if (!edits.is_removed(*next)) holding_.push_back(*next);
    }
  };
  holding_.clear();
  for (const KeywordId rule : added_.search->holding_rules(edits.added(), document)) {
    const int32_t id = edits.added().reported_id(rule);
    keep_until(std::partition_point(next, kept.end(),
                                    [&](KeywordId each) { return base.reported_id(each) < id; }));
    holding_.push_back(base.keyword_count() + rule);
  }
  keep_until(kept.end());
  return {holding_.data(), holding_.size()};
}

void Merger::open(const Automaton& automaton, const Document& document, Mode mode) {
  make_searches();
  edits_ = automaton.edits();
  mode_ = mode;
  resume_at_ = 0;
  if (document.is_in_memory()) {
    whole_.emplace(document);
  } else {
    whole_text_.clear();
    whole_text_.reserve(document.size());
    document.for_each_piece(0, document.size(),
                            [&](std::string_view piece) { append(whole_text_, piece); });
    whole_.emplace(view_of(whole_text_), document.charset());
  }
  added_.first_id = edits_->base().keywords().keyword_count();
  open_part(base_, edits_->base(), *whole_);
  open_part(added_, edits_->added(), *whole_);
}

void Merger::open_part(Part& part, const Automaton& automaton, const Document& document) {
  part.search->open(automaton, document, Mode::kOverlapping);
  take(part, {});
}

// Goes on with `hits` or, if there are none, with the search's next.
void Merger::take(Part& part, std::span<const Hit> hits) {
  part.hits = hits.empty() ? part.search->next() : hits;
  part.next = part.hits.empty() ? Match{kEnd, kEnd, kNoKeyword} : part.search->locate(part.hits[0]);
}

bool Merger::advance() {
  matches_.clear();
  while (matches_.empty()) {
    const size_t begin = std::min(base_.next.begin, added_.next.begin);
    if (begin == kEnd) return false;
    host_.pace(4);
    for (Part* const part : {&base_, &added_}) {
      if (part->next.begin != begin) continue;
      if (begin >= resume_at_) add_matches(*part);
      take(*part, part->hits.subspan(1));
    }
  }
  apply_mode();
  return true;
}

void Merger::add_matches(const Part& part) {
  Search& search = *part.search;
  const Hit hit = part.hits[0];
  const auto add = [&](KeywordId found, KeywordId id, TermId term, uint32_t place) {
    if (&part == &base_ && edits_->is_removed(id)) return;
    Match match = found == hit.keyword ? part.next : search.locate({hit.start, found});
    match.keyword = part.first_id + id;
    matches_.push_back({match, rank_of(search.automaton().reported_id(id), place), term});
  };
  if (search.has_rules()) {
    for (const Reports::Index index : search.rules().reports_of(hit)) {
      const Reports::Report report = search.rules().reports()[index];
      add(report.term, report.rule, report.spelling, index);
    }
  } else if (search.is_one_match(hit)) {
    add(hit.keyword, hit.keyword, kNoKeyword, 0);
  } else {
    search.for_each_keyword(hit, [&](KeywordId keyword) {
      search.for_each_entry(keyword, [&](KeywordId id) { add(keyword, id, kNoKeyword, 0); });
    });
  }
}

void Merger::apply_mode() {
  if (matches_.size() > 1) {
    paced_sort(host_, matches_, [&](const MergedMatch& left, const MergedMatch& right) {
      if (mode_ == Mode::kLeftmostFirst || left.end == right.end) return left.rank < right.rank;
      return mode_ == Mode::kOverlapping ? left.end < right.end : left.end > right.end;
    });
  }
  if (mode_ == Mode::kOverlapping) return;
  matches_.resize(1);
  resume_at_ = matches_[0].end;
}

const MergedMatch& Merger::longest() const {
  const MergedMatch* first = matches_.end() - 1;
  while (first != matches_.begin() && first[-1].end == first->end) --first;
  return *first;
}

}  // namespace ac
