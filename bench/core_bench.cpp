// core_bench WORKLOAD_DIR KIND NAME...
// Measures the core beside Hyperscan and prints "workload, figure, value" lines for report.py.
// KIND is exact, options, hostile or scaling.
#include <chrono>
#include <fstream>
#include <iostream>
#include <map>
#include <sstream>

#include "contenders.h"

namespace bench {
namespace {

constexpr int kRounds = 11;

class LineFile {
 public:
  explicit LineFile(const std::string& path) {
    std::ifstream file(path);
    if (!file) throw std::runtime_error("cannot read " + path);
    text_ = (std::ostringstream() << file.rdbuf()).str();
    for (size_t start = 0, end = 0; (end = text_.find('\n', start)) != std::string::npos;
         start = end + 1) {
      lines_.push_back(std::string_view(text_).substr(start, end - start));
    }
  }

  const Lines& lines() const { return lines_; }

 private:
  std::string text_;
  Lines lines_;
};

double total_size(const Lines& lines) {
  size_t size = 0;
  for (const std::string_view line : lines) size += line.size();
  return static_cast<double>(size);
}

double seconds_of(const std::function<void()>& work, int rounds = 1) {
  double best = 1e9;
  for (int round = 0; round < rounds; ++round) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::min(
        best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

class Workload {
 public:
  Workload(const std::string& directory, const std::string& name)
      : name_(name),
        keywords_(directory + "/" + name + ".keywords"),
        rows_(directory + "/" + name + ".rows") {}

  void measure_exact() const {
    std::unique_ptr<Hyperscan> peer;
    print("peer_compile",
          seconds_of([&] { peer = std::make_unique<Hyperscan>(keywords(), false); }));
    print("peer_size", static_cast<double>(peer->size()));
    print("compile", seconds_of([&] { const Ours compiled(keywords()); }, kRounds));
    Ours ours(keywords());
    print("load", seconds_of([&] { ours.load(); }, kRounds));
    print("size", static_cast<double>(ours.size()));
    print("peak_memory", static_cast<double>(ours.peak_compile_memory()));
    print("keyword_bytes", total_size(keywords()));
    print("row_bytes", total_size(rows()));

    std::vector<Entrant> entrants{
        {"peer_all", peer->count(rows()), "all"},
        {"all", ours.count(rows()), "all"},
        {"each", ours.visit(rows()), "all"},
        {"peer_any", peer->contains(rows()), "any"},
        {"any", ours.contains(rows()), "any"},
        {"longest", ours.count(rows(), ac::Mode::kLeftmostLongest), "longest"},
        {"first", ours.count(rows(), ac::Mode::kLeftmostFirst), "first"}};
    if (ac::is_supported(ac::Simd::kAvx2)) {
      entrants.push_back(
          {"avx2", ours.count(rows(), ac::Mode::kOverlapping, {ac::Simd::kAvx2}), "all"});
    }
    race(entrants);
  }

  void measure_options() const {
    const ac::Options all_five{false, true, true, true, true, true};
    const Hyperscan peer(keywords(), true);
    std::array compiled{Ours(keywords()), Ours(keywords(), {.ignore_case = true}),
                        Ours(keywords(), {.ignore_case = true, .whole_words = true}),
                        Ours(keywords(), all_five)};
    for (Ours& ours : compiled) ours.load();
    // Each counts something else: Hyperscan folds only ASCII, and knows no words.
    race({{"exact", compiled[0].count(rows()), "exact"},
          {"case", compiled[1].count(rows()), "case"},
          {"case_words", compiled[2].count(rows()), "case_words"},
          {"all_five", compiled[3].count(rows()), "all_five"},
          {"peer_caseless", peer.count(rows()), "peer_caseless"}});
  }

  void measure_hostile() const {
    Ours ours(keywords());
    ours.load();
    const Lines tenth(rows().begin(), rows().begin() + std::ssize(rows()) / 10);
    race({{"filtered", ours.count(rows()), "all"},
          {"unfiltered", ours.count(rows(), ac::Mode::kOverlapping, {.filter = false}), "all"},
          {"tenth", ours.count(tenth), "tenth"}});
  }

  void measure_scaling() const {
    const Lines tenth(keywords().begin(), keywords().begin() + std::ssize(keywords()) / 10);
    print("compile_tenth", seconds_of([&] { const Ours compiled(tenth); }, kRounds));
    print("compile_whole", seconds_of([&] { const Ours compiled(keywords()); }, kRounds));

    std::string once;
    for (size_t i = 0; i < rows().size(); i += 10) once += rows()[i];
    std::string ten_times;
    for (int i = 0; i < 10; ++i) ten_times += once;
    Ours ours(keywords());
    ours.load();
    const Lines short_text{once};
    const Lines long_text{ten_times};
    race({{"scan_tenth", ours.count(short_text), "once"},
          {"scan_whole", ours.count(long_text), "ten times"}});
  }

 private:
  struct Entrant {
    std::string figure;
    Pass pass;
    std::string counts;  // entrants that count the same thing must agree
  };

  const Lines& keywords() const { return keywords_.lines(); }
  const Lines& rows() const { return rows_.lines(); }

  void print(const std::string& figure, double value) const {
    std::cout << name_ << '\t' << figure << '\t' << value << std::endl;
  }

  // The entrants take turns, so that a noisy moment does not fall on one of them alone.
  void race(const std::vector<Entrant>& entrants) const {
    std::map<std::string, double> best;
    std::map<std::string, uint64_t> counts;
    for (int round = 0; round < kRounds; ++round) {
      for (const Entrant& entrant : entrants) {
        uint64_t count = 0;
        const double seconds = seconds_of([&] { count = entrant.pass(); });
        double& fastest = best.try_emplace(entrant.figure, seconds).first->second;
        fastest = std::min(fastest, seconds);
        if (const uint64_t agreed = counts.try_emplace(entrant.counts, count).first->second;
            agreed != count) {
          throw std::runtime_error(name_ + ": " + entrant.figure + " counted " +
                                   std::to_string(count) + ", not " + std::to_string(agreed));
        }
      }
    }
    for (const auto& [figure, seconds] : best) print(figure, seconds);
    for (const auto& [what, count] : counts) print("count_" + what, static_cast<double>(count));
  }

  std::string name_;
  LineFile keywords_;
  LineFile rows_;
};

}  // namespace
}  // namespace bench

int main(int argc, char** argv) try {
  using bench::Workload;
  const std::map<std::string, void (Workload::*)() const> kinds{
      {"exact", &Workload::measure_exact},
      {"options", &Workload::measure_options},
      {"hostile", &Workload::measure_hostile},
      {"scaling", &Workload::measure_scaling}};
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  if (arguments.size() < 3 || !kinds.contains(arguments[1])) {
    throw std::runtime_error(
        "usage: core_bench WORKLOAD_DIR exact|options|hostile|scaling NAME...");
  }
  std::cout.precision(12);
  for (size_t i = 2; i < arguments.size(); ++i)
    (Workload(arguments[0], arguments[i]).*kinds.at(arguments[1]))();
  return 0;
} catch (const std::exception& error) {
  std::cerr << "core_bench: " << error.what() << '\n';
  return 1;
}
