#include "core/rules/rule_set.h"

#include "core/format/damage.h"

namespace ac {
namespace {

size_t scan_tables_offset(size_t rule_tables_size, size_t section_bytes) {
  return (rule_tables_size + sizeof(TermsHeader) + section_bytes + 7) / 8 * 8;
}

}  // namespace

RuleSet::Layout::Layout(std::string_view stored, const RuleTables& tables) {
  const size_t start = tables.stored_size();
  require_sound(stored.size() - start >= sizeof(TermsHeader), "its rules are cut short");
  const auto header = load<TermsHeader>(&stored[start]);
  const size_t end = scan_tables_offset(start, header.section_bytes);
  require_sound(end <= stored.size(), "its rules are cut short");
  section = stored.substr(start + sizeof header, header.section_bytes);
  shape = {.keyword_count = tables.term_count(),
           .syntax = Syntax::kRules,
           .has_labels = true,
           .has_flags = header.has_flags != 0,
           .format = 2};
  scan_tables = stored.substr(end);
}

RuleSet::RuleSet(Host& host, std::string_view stored, uint32_t rule_count)
    : tables_(stored, rule_count),
      layout_(stored, tables_),
      terms_(host, layout_.section, layout_.shape) {
  tables_.validate(host);
}

RuleSet::RuleSet(Host& host, std::string_view stored, uint32_t rule_count, std::string_view offsets)
    : tables_(stored, rule_count),
      layout_(stored, tables_),
      terms_(host, layout_.section, layout_.shape, offsets) {}

RuleSetBuilder::RuleSetBuilder(Host& host, const KeywordList& rules, const Options& options)
    : host_(host),
      plan_(host, rules, options),
      writer_(host, Options(), true, Syntax::kRules),
      terms_(list_terms(rules)) {}

size_t RuleSetBuilder::size() const {
  return scan_tables_offset(plan_.size(), terms_.section().size());
}

void RuleSetBuilder::write(uint8_t* out) const {
  const std::string_view section = terms_.section();
  plan_.write(out);
  store(out + plan_.size(),
        TermsHeader{static_cast<uint32_t>(section.size()), terms_.shape().has_flags ? 1U : 0U});
  uint8_t* const section_out = out + plan_.size() + sizeof(TermsHeader);
  paced_copy(host_, bytes_of(section), section.size(), section_out);
  std::fill(section_out + section.size(), out + size(), 0);
}

KeywordList RuleSetBuilder::list_terms(const KeywordList& rules) {
  for (TermId id = 1; id <= plan_.vocabulary().size(); ++id) {
    Term term = plan_.vocabulary()[id];
    if (plan_.vocabulary().term_of(id) != id) term = {"", term.spelling};
    writer_.add({.keyword = term.literal,
                 .label = term.spelling == term.literal ? Field() : term.spelling,
                 .flags = term.flags});
  }
  for (KeywordId id = rules.keyword_count() + 1; id <= rules.size(); ++id) {
    writer_.add_exception(rules.keyword(id).value_or(""));
  }
  writer_.finish();
  return {host_, writer_.section(), writer_.shape()};
}

}  // namespace ac
