#include "core/index/probe.h"

#include "core/base/error.h"
#include "core/index/term_set.h"

namespace ac::index {
namespace {

void require(bool condition) {
  if (!condition) {
    throw Error(Fault::kDamaged, "value is not a probe for an aho_corasick index")
        .with_hint("Search with ac_contains, which makes its own probes.");
  }
}

// Checks the formula at the front of `bytes`, and returns its size.
size_t check(Host& host, std::string_view bytes, size_t depth, bool is_in_walk) {
  host.pace();
  require(bytes.size() >= Formula::kHeaderSize && depth <= kMostTermsInProbe);
  const Formula formula(bytes_of(bytes));
  std::string_view contents = formula.text();
  require(!contents.empty() && contents.size() <= bytes.size() - Formula::kHeaderSize);
  if (formula.is_term()) {
    require(contents.size() <= kLongestKey && (is_in_walk || !formula.is_open_at_start()));
    return formula.bytes().size();
  }
  const bool is_walk = formula.kind() == Formula::kWalk;
  require(!is_in_walk && formula.kind() <= Formula::kWalk && (depth == 0 || !is_walk));
  while (!contents.empty()) contents.remove_prefix(check(host, contents, depth + 1, is_walk));
  return formula.bytes().size();
}

}  // namespace

Formula checked_probe(Host& host, std::string_view bytes) {
  require(check(host, bytes, 0, false) == bytes.size());
  const Formula probe(bytes_of(bytes));
  require(probe.kind() == Formula::kWalk || probe.term_count() <= kMostTermsInProbe);
  return probe;
}

bool satisfies(Host& host, const Keys& keys, Formula probe) {
  return probe.evaluate([&](Formula term) {
    if (term.kind() != Formula::kWalk) {
      const size_t place = keys.lower_bound(term.text());
      if (place == keys.size()) return false;
      return term.is_open_at_end() ? keys[place].starts_with(term.text())
                                   : keys[place] == term.text();
    }
    const TermSet terms(host, term);
    for (size_t place = 0; place < keys.size(); ++place) {
      host.pace(keys[place].size());
      if (terms.admits(keys[place])) return true;
    }
    return false;
  });
}

}  // namespace ac::index
