#include "contenders.h"

#include <numeric>
#include <stdexcept>

#include "core/compile/compiler.h"
#include "core/match/queries.h"

namespace bench {
namespace {

constexpr size_t kNoBudget = ~size_t{0};

class MeasuringHost final : public ac::HeapHost {
 public:
  void* allocate(size_t size) override {
    held += size;
    peak = std::max(peak, held);
    return HeapHost::allocate(size);
  }
  void release(void* memory, size_t size) noexcept override {
    held -= size;
    HeapHost::release(memory, size);
  }

  size_t held = 0;
  size_t peak = 0;
};

ac::HeapHost heap;

template <class CountRow>
Pass over_rows(const Lines& rows, ac::ScanSettings settings, CountRow count_row) {
  return [&rows, settings, count_row] {
    ac::Search search(heap, settings);
    ac::Charset& charset = ac::Charset::utf8();
    uint64_t count = 0;
    for (const std::string_view row : rows) count += count_row(search, ac::Document(row, charset));
    return count;
  };
}

void check(hs_error_t status) {
  if (status != HS_SUCCESS && status != HS_SCAN_TERMINATED) {
    throw std::runtime_error("Hyperscan failed with status " + std::to_string(status));
  }
}

}  // namespace

Ours::Ours(const Lines& keywords, const ac::Options& options) {
  MeasuringHost host;
  ac::Compiler compiler(host, options, false, kNoBudget);
  for (const std::string_view keyword : keywords) compiler.add(keyword);
  compiler.finish([&](size_t size) {
    peak_compile_memory_ = std::max(host.peak, host.held + size);
    value_.resize(size);
    return reinterpret_cast<uint8_t*>(value_.data());
  });
}

void Ours::load() {
  automaton_.reset();
  loaded_value_ = std::string(value_);
  automaton_ = std::make_unique<ac::Automaton>(heap, loaded_value_, kNoBudget);
}

Pass Ours::count(const Lines& rows, ac::Mode mode, ac::ScanSettings settings) const {
  return over_rows(rows, settings, [this, mode](ac::Search& search, const ac::Document& row) {
    return ac::count_matches(search, *automaton_, row, mode);
  });
}

Pass Ours::visit(const Lines& rows) const {
  return over_rows(rows, {}, [this](ac::Search& search, const ac::Document& row) {
    uint64_t count = 0;
    search.open(*automaton_, row, ac::Mode::kOverlapping);
    for (auto hits = search.next(); !hits.empty(); hits = search.next()) {
      for (const ac::Hit hit : hits) {
        search.for_each_keyword(hit, [&](ac::KeywordId keyword) {
          search.for_each_entry(keyword, [&](ac::KeywordId /*id*/) { ++count; });
        });
      }
    }
    return count;
  });
}

Pass Ours::contains(const Lines& rows) const {
  return over_rows(rows, {}, [this](ac::Search& search, const ac::Document& row) {
    return ac::contains(search, *automaton_, row) ? 1 : 0;
  });
}

Hyperscan::Hyperscan(const Lines& keywords, bool caseless) {
  std::vector<const char*> literals;
  std::vector<size_t> lengths;
  for (const std::string_view keyword : keywords) {
    literals.push_back(keyword.data());
    lengths.push_back(keyword.size());
  }
  const std::vector<unsigned> flags(keywords.size(), caseless ? HS_FLAG_CASELESS : 0);
  std::vector<unsigned> ids(keywords.size());
  std::iota(ids.begin(), ids.end(), 0);

  hs_database_t* database = nullptr;
  hs_compile_error_t* error = nullptr;
  check(hs_compile_lit_multi(literals.data(), flags.data(), ids.data(), lengths.data(),
                             keywords.size(), HS_MODE_BLOCK, nullptr, &database, &error));
  database_.reset(database);
  hs_scratch_t* scratch = nullptr;
  check(hs_alloc_scratch(database, &scratch));
  scratch_.reset(scratch);
}

size_t Hyperscan::size() const {
  size_t size = 0;
  check(hs_database_size(database_.get(), &size));
  return size;
}

Pass Hyperscan::scan(const Lines& rows, bool stop_at_first) const {
  return [this, &rows, stop_at_first] {
    struct Context {
      uint64_t count;
      int stop;
    } context{0, stop_at_first ? 1 : 0};
    const auto on_match = [](unsigned /*id*/, unsigned long long /*from*/,
                             unsigned long long /*to*/, unsigned /*flags*/, void* state) {
      ++static_cast<Context*>(state)->count;
      return static_cast<Context*>(state)->stop;
    };
    for (const std::string_view row : rows) {
      check(
          hs_scan(database_.get(), row.data(), row.size(), 0, scratch_.get(), on_match, &context));
    }
    return context.count;
  };
}

}  // namespace bench
