#include "core/automaton/automaton.h"

#include "core/compile/plural_stems.h"
#include "core/compile/tables_section.h"
#include "core/spelling/typo_limits.h"
#include "core/text/unicode.h"

namespace ac {
namespace {

Header verified_header(Host& host, std::string_view value) {
  const Header header = read_header(value);
  verify_checksum(host, value);
  return header;
}

}  // namespace

template <class... Offsets>
std::optional<RuleSet> Automaton::view_rules(Host& host, Offsets... offsets) const {
  if (keywords_.shape().syntax != Syntax::kRules) return std::nullopt;
  return RuleSet(host, tables_section(), keywords_.keyword_count(), offsets...);
}

Automaton::Automaton(Host& host, std::string_view value, size_t memory_budget)
    : value_(value),
      header_(verified_header(host, value)),
      keywords_(host, value.substr(sizeof(Header), header_.keyword_bytes), header_.shape()),
      options_(keywords_.with_stored_text(header_.options())),
      own_tables_(host),
      built_tables_(build_unless_stored(host, memory_budget)),
      rules_(view_rules(host)),
      tables_(host, scan_tables(), table_id_count(searched(), options_)),
      traits_(host, searched(), tables_, options_, flags_of_all(), rules_.has_value()),
      word_rules_(host, options_, signs(), only_counts_words()),
      endings_(host, options_),
      star_index_(host, options_, tables_, traits_, searched().size()) {
  if (ApproximateTrie::is_needed(options_))
    approximate_trie_.emplace(host, searched(), tables_, options_, memory_budget);
}

Automaton::Automaton(Host& host, const Parts& checked)
    : value_(checked[0]),
      header_(read_header(value_)),
      keywords_(host, value_.substr(sizeof(Header), header_.keyword_bytes), header_.shape(),
                checked[1]),
      options_(keywords_.with_stored_text(header_.options())),
      own_tables_(host),
      built_tables_(checked[2]),
      rules_(view_rules(host, checked[5])),
      tables_(scan_tables(), table_id_count(searched(), options_)),
      traits_(host, checked[3], checked[4]),
      word_rules_(host, options_, signs(), only_counts_words()),
      endings_(host, options_),
      star_index_(host, checked[6]) {
  if (ApproximateTrie::is_needed(options_)) approximate_trie_.emplace(host, options_, checked[7]);
}

std::string_view Automaton::build_unless_stored(Host& host, size_t memory_budget) {
  if (header_.tables_bytes != 0 && header_.tables_version == kTablesVersion &&
      (header_.unicode_version == unicode_version() || !options_.folds())) {
    return {};
  }
  BudgetHost budget(host, memory_budget);
  const TablesSection builder(budget, keywords_, options_);
  budget.charge(builder.size());
  own_tables_.resize(builder.size());
  builder.write(own_tables_.data());
  return view_of(own_tables_);
}

// Words may be marked only to be counted. Wildcards on every entry then make the sieve run, and
// pass them. With other spellings it runs anyway, and a wildcard would rule out endings.
EntryFlags Automaton::flags_of_all() const {
  return only_counts_words() && options_.matches_as_written() ? kOpenStart | kOpenEnd : 0;
}

// With any other spelling than a plural, a match may hold signs that the keywords lack.
KeywordSigns Automaton::signs() const {
  const bool adds_signs =
      options_.disguises || !options_.suffixes.empty() || ApproximateTrie::is_needed(options_);
  return adds_signs ? KeywordSigns{} : tables_.signs();
}

size_t Automaton::find_longest_match() const {
  // A disguise depends on the underscores, or the gap and the letter, that follow it.
  constexpr size_t kAfterDisguise = 8;
  return std::max<size_t>({tables_.max_length() + endings_.longest(),
                           options_.disguises ? kLongestDisguise + kAfterDisguise : 0,
                           ApproximateTrie::is_needed(options_) ? kLongestApproximate : 0});
}

std::string_view Automaton::tables_section() const {
  return built_tables_.empty() ? value_.substr(header_.tables_offset()) : built_tables_;
}

}  // namespace ac
