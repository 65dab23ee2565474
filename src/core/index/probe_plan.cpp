#include "core/index/probe_plan.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/index/probe.h"
#include "core/index/requirement.h"

namespace ac::index {
namespace {

// Times in nanoseconds, measured with everything in memory. Only their ratios matter.
constexpr double kScanPerRow = 60;
constexpr double kScanPerByte = 0.4;
constexpr double kPlanPerByte = 60;  // of the requirement
constexpr double kPerProbe = 1000;
constexpr double kPerLookup = 1200;
constexpr double kProbePerPendingPage = 1500;
constexpr double kLookupPerPendingPage = 1200;
constexpr double kWalkPerKey = 55;
constexpr double kWalkPerPendingPage = 20000;
constexpr double kPerPosting = 30;
// A row that the index returns costs this much more than in a scan, and so does each page visited.
constexpr double kPerCandidate = 110;
constexpr double kPerPage = 600;
constexpr double kBytesPerPage = 8192;

constexpr double kNegligibleTime = 2e5;
// With more of the rows than this, it is quicker to take them all.
constexpr double kMostUsefulShare = 0.6;
constexpr size_t kTermsPerProbe = 8;
constexpr size_t kMostOperandsOfAnd = 4;
// With more terms than this, a search takes long enough to be worth a look at a sample.
constexpr size_t kFewTerms = 24;
// The same for a list of single words, whose rows the planner's own estimate already tells.
constexpr size_t kFewWords = 200;

bool has_open_start(Formula formula) {
  bool is_found = false;
  formula.for_each_term([&](Formula term) { is_found |= term.is_open_at_start(); });
  return is_found;
}

bool has_prefix(Formula formula) {
  bool is_found = false;
  formula.for_each_term([&](Formula term) { is_found |= term.is_open_at_end(); });
  return is_found;
}

// Returns true if looking up keys can rule out some rows for the formula.
bool has_lookups(Formula formula) {
  return !formula.evaluate([](Formula term) { return term.is_open_at_start(); });
}

template <class Visit>
void for_each_alternative(Formula formula, Visit&& visit) {
  if (formula.kind() == Formula::kAny) return formula.for_each_operand(visit);
  visit(formula);
}

}  // namespace

class ProbePlan::Planner {
 public:
  Planner(Host& host, const IndexSize& size, ProbePlan& probes)
      : host_(host), size_(size), probes_(probes), no_sample_(host), scratch_(host) {}

  void plan(const Automaton& automaton, const std::function<Sample&()>& take_sample,
            std::optional<Method> only) {
    FormulaWriter writer(host_);
    add_requirement(host_, automaton, most_bytes_worth_planning(), writer);
    const Formula requirement = writer.at();
    if (requirement.is_true()) return take_all_rows();
    // The probes are made once to plan a query, and again to run it.
    overhead_ = 2 * kPlanPerByte * static_cast<double>(writer.size());
    if (!only && is_too_quick_to_weigh(requirement))
      return take(make_way(requirement, Method::kLookups));

    sample_ = &take_sample();
    if (only) return take(make_way(requirement, *only));
    if (sample_->share(requirement) > kMostUsefulShare) return take_all_rows();
    const Way lookups = make_way(requirement, Method::kLookups);
    std::optional<Way> walk;
    if (lookups.index_time > walk_time()) walk.emplace(make_way(requirement, Method::kWalk));
    const Way& best = walk && total_time(*walk) < total_time(lookups) ? *walk : lookups;
    if (total_time(best) > all_rows_index_time() + fetch_time(1) + kNegligibleTime)
      return take_all_rows();
    take(best);
  }

 private:
  // One way to search. Its two formulas are ORs, so one that is not needed is false.
  struct Way {
    FormulaWriter formulas;
    size_t walk_start = 0;
    double share = 0;
    double index_time = 0;

    Formula lookups() const { return formulas.at(); }
    Formula walked() const { return formulas.at(walk_start); }
  };

  // Planning a list that then cannot use the index must add little to the scan's time.
  size_t most_bytes_worth_planning() const {
    return static_cast<size_t>(std::clamp(0.2 * scan_time() / kPlanPerByte, 5e4, 5e7));
  }

  // Returns true if reading the sample would take longer than it could save. A few lookups never
  // take much longer than all rows would, unless they are for common words.
  bool is_too_quick_to_weigh(Formula requirement) {
    const size_t terms = requirement.term_count();
    if (terms <= kFewTerms)
      return !has_open_start(requirement) && (terms <= 2 || no_sample_.share(requirement) < 0.01);
    bool is_words = true;
    for_each_alternative(requirement,
                         [&](Formula each) { is_words &= each.kind() == Formula::kEquals; });
    const double pending_time =
        static_cast<double>(terms) * kLookupPerPendingPage * size_.pending_pages;
    return is_words && terms <= kFewWords && pending_time < scan_time() / 20 &&
           no_sample_.share(requirement) < 0.05;
  }

  Way make_way(Formula requirement, Method method) {
    Way way{FormulaWriter(host_)};
    FormulaWriter walked(host_);
    walked.add_group(Formula::kAny, [&] {
      way.formulas.add_group(Formula::kAny, [&] {
        for_each_alternative(requirement, [&](Formula alternative) {
          if (method == Method::kWalk || !add_lookups(alternative, way.formulas))
            add_cover(alternative, walked);
        });
      });
    });
    way.walk_start = way.formulas.size();
    way.formulas.add(walked.at());
    estimate(way);
    return way;
  }

  // Adds lookups for one keyword or rule. Returns false if a walk would do better.
  bool add_lookups(Formula alternative, FormulaWriter& out) {
    if (alternative.kind() == Formula::kEquals) {
      out.add(alternative);
      return true;
    }
    scratch_.truncate(0);
    add_narrowed(alternative, scratch_);
    if (scratch_.at().is_true()) return false;
    if (has_open_start(alternative)) {
      const double excess = sample_->share(scratch_.at()) - sample_->share(alternative);
      if (fetch_time(std::max(excess, 0.0)) > walk_time()) return false;
    }
    for_each_alternative(scratch_.at(), [&](Formula each) {
      // One term is kept free for kUnreadable.
      if (each.term_count() < kMostTermsInProbe) return out.add(each);
      add_cover(each, out);
    });
    return true;
  }

  // Adds a formula that follows from this one, and has only terms that are worth looking up.
  void add_narrowed(Formula formula, FormulaWriter& out) {
    if (formula.is_term())
      return formula.is_open_at_start() ? out.add_constant(true) : out.add(formula);
    out.add_group(formula.kind(), [&] {
      if (formula.kind() == Formula::kAny)
        return formula.for_each_operand([&](Formula operand) { add_narrowed(operand, out); });
      const Ranking ranking = rarest_operands(formula, true);
      for (size_t i = 0; i < ranking.size; ++i) {
        const auto [operand, share] = ranking.operands[i];
        // A common key rules out few rows. All the rows of a prefix are read, however few are left.
        const bool is_wasteful =
            share > 0.25 || (share > 8 * ranking.operands[0].share && has_prefix(Formula(operand)));
        if (i == 0 || !is_wasteful) add_narrowed(Formula(operand), out);
      }
    });
  }

  // Adds terms, at least one of which holds whenever the formula does.
  void add_cover(Formula formula, FormulaWriter& out) {
    if (formula.is_term()) return out.add(formula);
    if (formula.kind() == Formula::kAll)
      return add_cover(Formula(rarest_operands(formula, false).operands[0].start), out);
    formula.for_each_operand([&](Formula operand) { add_cover(operand, out); });
  }

  struct Ranking {
    struct Operand {
      const uint8_t* start;
      double share;
    };
    std::array<Operand, kMostOperandsOfAnd + 1> operands{};
    size_t size = 0;
  };

  Ranking rarest_operands(Formula all, bool must_have_lookups) const {
    Ranking ranking;
    all.for_each_operand([&](Formula operand) {
      if (must_have_lookups && !has_lookups(operand)) return;
      const Ranking::Operand added{bytes_of(operand.bytes()), sample_->share(operand)};
      size_t place = ranking.size;
      for (; place > 0 && ranking.operands[place - 1].share > added.share; --place)
        ranking.operands[place] = ranking.operands[place - 1];
      ranking.operands[place] = added;
      ranking.size = std::min(ranking.size + 1, kMostOperandsOfAnd);
    });
    return ranking;
  }

  void estimate(Way& way) const {
    const auto terms = static_cast<double>(way.lookups().term_count());
    way.index_time =
        terms * (kPerLookup + kLookupPerPendingPage * size_.pending_pages) +
        (1 + terms / kTermsPerProbe) * (kPerProbe + kProbePerPendingPage * size_.pending_pages) +
        (postings(way.lookups()) + postings(way.walked())) * size_.rows * kPerPosting +
        (way.walked().is_false() ? 0 : walk_time());
    way.share = std::min(sample_->share(way.lookups()) + sample_->share(way.walked()), 1.0);
  }

  // Returns how many of the index's entries a scan reads, for each row of the table. The rarest
  // operand of an AND lets it skip over parts of the others.
  double postings(Formula formula) const {
    if (formula.is_term()) return sample_->share(formula);
    double sum = 0;
    double least = 1;
    formula.for_each_operand([&](Formula operand) {
      const double each = postings(operand);
      sum += each;
      least = std::min(least, each);
    });
    return formula.kind() == Formula::kAll ? std::min(sum, 50 * least) : sum;
  }

  double scan_time() const { return kScanPerRow * size_.rows + kScanPerByte * size_.text_bytes; }
  double walk_time() const {
    return kWalkPerKey * size_.keys + kWalkPerPendingPage * size_.pending_pages;
  }
  double fetch_time(double share) const {
    const double rows = share * size_.rows;
    return share * scan_time() + kPerCandidate * rows +
           kPerPage * std::min(rows, size_.text_bytes / kBytesPerPage);
  }
  double total_time(const Way& way) const { return way.index_time + fetch_time(way.share); }
  double all_rows_index_time() const {
    return kPerPosting * size_.rows + kProbePerPendingPage * size_.pending_pages;
  }

  void take_all_rows() {
    probes_.starts_.push_back(0);
    probes_.formulas_.add_term(Formula::kEquals, kEveryRow);
    probes_.index_time_ = all_rows_index_time();
  }

  void take(const Way& way) {
    probes_.share_ = way.share;
    probes_.index_time_ = way.index_time;
    probes_.beats_a_scan_ = total_time(way) + overhead_ < scan_time();
    write_lookups(way.lookups(), way.walked().is_false());
    if (way.walked().is_false()) return;
    FormulaWriter& out = probes_.formulas_;
    probes_.starts_.push_back(out.size());
    out.add_group(Formula::kWalk, [&] {
      out.add_term(Formula::kEquals, kUnreadable);
      way.walked().for_each_term([&](Formula term) { out.add(term); });
    });
  }

  // Puts a few alternatives in each probe.
  void write_lookups(Formula lookups, bool asks_for_unreadable) {
    FormulaWriter& out = probes_.formulas_;
    std::string_view rest = lookups.kind() == Formula::kAny ? lookups.text() : lookups.bytes();
    while (!rest.empty() || asks_for_unreadable) {
      probes_.starts_.push_back(out.size());
      out.add_group(Formula::kAny, [&] {
        if (std::exchange(asks_for_unreadable, false)) out.add_term(Formula::kEquals, kUnreadable);
        for (size_t terms = 0; !rest.empty();) {
          const Formula next(bytes_of(rest));
          const size_t added = next.term_count();
          if (terms > 0 && terms + added > kTermsPerProbe) break;
          terms += added;
          out.add(next);
          rest.remove_prefix(next.bytes().size());
        }
      });
    }
  }

  Host& host_;
  const IndexSize& size_;
  ProbePlan& probes_;
  Sample no_sample_;
  Sample* sample_ = &no_sample_;
  double overhead_ = 0;
  FormulaWriter scratch_;
};

ProbePlan::ProbePlan(Host& host, const Automaton& automaton, const IndexSize& size,
                     const std::function<Sample&()>& take_sample, std::optional<Method> only)
    : formulas_(host), starts_(host) {
  Planner(host, size, *this).plan(automaton, take_sample, only);
}

}  // namespace ac::index
