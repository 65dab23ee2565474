#include "core/compile/compiler.h"

#include "core/compile/tables_section.h"
#include "core/rules/typed/typed_rule.h"
#include "core/text/unicode.h"

namespace ac {
namespace {

// Up to this size of keyword section, loading builds the tables quickly, and
// storing them would multiply the size of the value.
constexpr size_t kLargestWithoutTables = 8192;

}  // namespace

Compiler::Compiler(Host& host, const Options& options, bool has_labels, size_t memory_budget,
                   Syntax syntax)
    : host_(host, memory_budget), options_(options), list_(host_, options, has_labels, syntax) {}

void Compiler::add_entry(const ListEntry& entry) {
  list_.add(entry);
  if (!entry.keyword || options_.binary) return;
  const int64_t id = entry.id.value_or(list_.shape().keyword_count);
  if (list_.shape().syntax == Syntax::kRules) return read_rule(*entry.keyword, id);
  look_for_windows_traces(*entry.keyword, id);
  if (list_.shape().syntax == Syntax::kWildcards) look_for_bare_wildcard(*entry.keyword, id);
}

void Compiler::look_for_bare_wildcard(std::string_view keyword, int64_t id) {
  if (warning_.count == 0 && wildcards_.is_cut_to_one_character(keyword))
    warning_ = {1, id, Warning::kBareWildcard};
}

void Compiler::read_rule(std::string_view rule, int64_t id) {
  parser_.parse_listed(rule, kChainFormat, id);
  list_.require_format(parser_.format_needed());
  for (const Term& term : parser_.terms()) {
    if (warning_.count == 0 && term.is_bare && looks_like_operator(host_, term.spelling))
      warning_ = {1, id, Warning::kOperator};
    if ((term.flags & (kOpenStart | kOpenEnd)) != 0) look_for_bare_wildcard(term.spelling, id);
  }
}

void Compiler::look_for_windows_traces(std::string_view keyword, int64_t id) {
  const bool has_mark = keyword.starts_with("\xEF\xBB\xBF") && !options_.normalize_unicode;
  const bool has_return = keyword.ends_with('\r') && !options_.collapse_whitespace;
  if ((!has_mark && !has_return) || ++warning_.count > 1) return;
  warning_.id = id;
  warning_.cause = has_mark ? Warning::kByteOrderMark : Warning::kCarriageReturn;
}

void Compiler::finish(const std::function<uint8_t*(size_t)>& allocate) {
  list_.finish();
  const std::string_view section = list_.section();
  const KeywordList keywords(host_, section, list_.shape());
  std::optional<TablesSection> tables;
  if (section.size() > kLargestWithoutTables) {
    tables.emplace(host_, keywords, options_);
  } else {
    // What cannot be parsed or folded is an error now, not when the value is used.
    TablesSection::check(host_, keywords, options_);
  }
  const size_t tables_bytes = tables ? tables->size() : 0;
  Header header = Header::describing(options_, list_.shape());
  header.keyword_bytes = static_cast<uint32_t>(section.size());
  require_storable(header.tables_offset() + tables_bytes);
  header.tables_version = kTablesVersion;
  header.unicode_version = unicode_version();
  header.tables_bytes = static_cast<uint32_t>(tables_bytes);

  host_.charge(header.value_size());
  uint8_t* const value = allocate(header.value_size());
  store(value, header);
  paced_copy(host_, bytes_of(section), section.size(), value + sizeof(Header));
  std::fill(value + sizeof(Header) + section.size(), value + header.tables_offset(), 0);
  if (tables) tables->write(value + header.tables_offset());
  seal(host_, {value, header.value_size()});
}

}  // namespace ac
