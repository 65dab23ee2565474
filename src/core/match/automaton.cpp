#include "core/match/automaton.h"

#include "core/compile/table_builder.h"
#include "core/text/unicode.h"

namespace ac {
namespace {

Header verified_header(Host& host, std::string_view value) {
  const Header header = read_header(value);
  verify_checksum(host, value);
  return header;
}

}  // namespace

Automaton::Automaton(Host& host, std::string_view value, size_t memory_budget)
    : value_(value),
      header_(verified_header(host, value)),
      keywords_(host, value.substr(sizeof(Header), header_.keyword_bytes), header_.shape()),
      options_(keywords_.with_stored_text(header_.options())),
      own_tables_(host),
      tables_(host, current_tables(host, value, memory_budget), keywords_.size()),
      traits_(host, keywords_, tables_, options_),
      word_rules_(host, options_) {}

Automaton::Automaton(Host& host, const Parts& checked)
    : value_(checked[0]),
      header_(read_header(value_)),
      keywords_(host, value_.substr(sizeof(Header), header_.keyword_bytes), header_.shape(),
                checked[1]),
      options_(keywords_.with_stored_text(header_.options())),
      own_tables_(host),
      built_tables_(checked[2]),
      tables_(built_tables_.empty() ? value_.substr(header_.tables_offset()) : built_tables_,
              keywords_.size()),
      traits_(host, checked[3], checked[4]),
      word_rules_(host, options_) {}

std::string_view Automaton::current_tables(Host& host, std::string_view value,
                                           size_t memory_budget) {
  if (header_.tables_bytes != 0 && header_.tables_version == kTablesVersion &&
      (header_.unicode_version == unicode_version() || !options_.folds())) {
    return value.substr(header_.tables_offset());
  }
  BudgetHost budget(host, memory_budget);
  const TableBuilder builder(budget, keywords_, options_);
  budget.charge(builder.size());
  own_tables_.resize(builder.size());
  builder.write(own_tables_.data());
  return built_tables_ = view_of(own_tables_);
}

}  // namespace ac
