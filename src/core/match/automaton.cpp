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

Options options_of(const Header& header, const KeywordList& keywords) {
  Options options = header.options();
  options.word_chars = keywords.word_chars();
  return options;
}

}  // namespace

Automaton::Automaton(Host& host, std::string_view value, size_t memory_budget)
    : value_(value),
      header_(verified_header(host, value)),
      keywords_(host, value.substr(sizeof(Header), header_.keyword_bytes), header_.keyword_count,
                header_.has_labels()),
      options_(options_of(header_, keywords_)),
      own_tables_(host),
      tables_(host, current_tables(host, value, memory_budget), header_.keyword_count),
      word_rules_(host, options_) {}

Automaton::Automaton(Host& host, const Parts& checked)
    : value_(checked[0]),
      header_(read_header(value_)),
      keywords_(host, value_.substr(sizeof(Header), header_.keyword_bytes), checked[1],
                header_.has_labels()),
      options_(options_of(header_, keywords_)),
      own_tables_(host),
      rebuilt_tables_(checked[2]),
      tables_(was_rebuilt() ? rebuilt_tables_ : value_.substr(header_.tables_offset()),
              header_.keyword_count),
      word_rules_(host, options_) {}

std::string_view Automaton::current_tables(Host& host, std::string_view value,
                                           size_t memory_budget) {
  if (header_.tables_version == kTablesVersion &&
      (header_.unicode_version == unicode_version() || !options_.folds())) {
    return value.substr(header_.tables_offset());
  }
  BudgetHost budget(host, memory_budget);
  const TableBuilder builder(budget, keywords_, options_);
  budget.charge(builder.size());
  own_tables_.resize(builder.size());
  builder.write(own_tables_.data());
  return rebuilt_tables_ = view_of(own_tables_);
}

}  // namespace ac
