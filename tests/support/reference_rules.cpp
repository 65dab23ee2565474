#include "support/reference_rules.h"

#include <unicode/uchar.h>
#include <unicode/uscript.h>
#include <unicode/utf8.h>

#include <algorithm>

namespace ac::test {
namespace {

using Span = Reference::Span;

std::vector<Span> words_of(std::string_view text) {
  std::vector<Span> words;
  bool is_open = false;
  for (size_t offset = 0; offset < text.size();) {
    const size_t begin = offset;
    UChar32 code = 0;
    U8_NEXT(bytes_of(text), offset, text.size(), code);
    const bool is_mark = u_charType(code) == U_NON_SPACING_MARK;
    const bool is_han = uscript_hasScript(code, USCRIPT_HAN) != 0;
    const bool is_letter = !is_han && (u_isalnum(code) != 0 || code == '_');
    if (!words.empty() && words.back().end == begin && (is_mark || (is_letter && is_open))) {
      words.back().end = offset;
    } else if (is_letter || is_han) {
      words.push_back({begin, offset, 0});
      is_open = is_letter;
    }
  }
  return words;
}

bool is_followed(const Span& first, const Span& second, size_t distance,
                 const std::vector<Span>& words) {
  const auto is_between = [&](const Span& word) {
    return word.begin >= first.end && word.end <= second.begin;
  };
  return first.end <= second.begin &&
         std::cmp_less_equal(std::count_if(words.begin(), words.end(), is_between), distance);
}

}  // namespace

std::string RuleTree::text() const {
  if (kind == kKeyword) {
    const bool is_bare = is_terse && !literal.empty() && literal[0] != '-' &&
                         literal.find_first_of(" \t\n") == std::string::npos;
    const std::string quote = is_bare ? "" : "\"";
    return std::string(case_sensitive ? "=" : "") + (open_start ? "*" : "") + quote + literal +
           quote + (open_end ? "*" : "");
  }
  const auto joint_before = [&](const RuleTree& child) -> std::string {
    if (kind != kNear) return kind == kOr ? " OR " : is_terse ? " " : " AND ";
    return std::string(child.is_unwanted ? " NOT" : "") + (child.is_ordered ? " PRE/" : " NEAR/") +
           std::to_string(child.distance) + " ";
  };
  std::string result = kind != kNot ? "" : is_terse ? "-" : "NOT ";
  for (const RuleTree& child : children) {
    if (&child != children.data()) result += joint_before(child);
    result += child.kind > kind ? "(" + child.text() + ")" : child.text();
  }
  return result;
}

Strings texts_of(const std::vector<RuleTree>& rules) {
  Strings texts;
  for (const RuleTree& rule : rules) texts.emplace_back(rule.text());
  return texts;
}

RulesReference::RulesReference(const std::vector<RuleTree>& rules, const Options& options,
                               const Strings& labels, const Extras& extras)
    : shows_evidence_(options.evidence) {
  for (size_t i = 0; i < rules.size(); ++i) {
    const int64_t id = extras.ids.empty() ? static_cast<int64_t>(i) + 1 : extras.ids[i];
    rules_[id] = {rules[i], labels.empty() ? rules[i].text() : labels[i].value_or(rules[i].text())};
  }
  for (const auto& [id, rule] : rules_) add_leaves(id, rule.tree, true);
  Strings keywords;
  Strings leaf_labels;
  Extras words{.wildcards = true, .exceptions = extras.exceptions};
  for (const Leaf& leaf : leaves_) {
    keywords.emplace_back(leaf.keyword->spelling());
    leaf_labels.emplace_back(rules_.at(leaf.rule).label);
    words.case_sensitive.push_back(leaf.keyword->case_sensitive);
  }
  matcher_.emplace(keywords, options, leaf_labels, words);
}

void RulesReference::add_leaves(int64_t rule, const RuleTree& tree, bool is_shown) {
  for (const RuleTree& child : tree.children)
    add_leaves(rule, child, is_shown && tree.kind != RuleTree::kNot && !child.is_unwanted);
  if (tree.kind != RuleTree::kKeyword) return;
  const auto is_same = [&](const Leaf& leaf) {
    return leaf.rule == rule && leaf.is_shown && leaf.keyword->spelling() == tree.spelling() &&
           leaf.keyword->case_sensitive == tree.case_sensitive;
  };
  const auto first = std::find_if(leaves_.begin(), leaves_.end(), is_same);
  leaves_.push_back({rule, &tree, is_shown && first == leaves_.end(), first - leaves_.begin() + 1});
}

RulesReference::Spans RulesReference::spans_of(const RuleTree& side, const Spans& all) const {
  Spans spans;
  std::copy_if(all.begin(), all.end(), std::back_inserter(spans),
               [&](const Span& span) { return leaves_[span.keyword - 1].keyword == &side; });
  for (const RuleTree& child : side.children) {
    const Spans more = spans_of(child, all);
    spans.insert(spans.end(), more.begin(), more.end());
  }
  return spans;
}

bool RulesReference::holds(const RuleTree& tree, const Spans& all, const Spans& words) const {
  const auto child_holds = [&](const RuleTree& child) { return holds(child, all, words); };
  const std::vector<RuleTree>& children = tree.children;
  if (tree.kind == RuleTree::kKeyword) return !spans_of(tree, all).empty();
  if (tree.kind == RuleTree::kNot) return !child_holds(children[0]);
  if (tree.kind == RuleTree::kAnd)
    return std::all_of(children.begin(), children.end(), child_holds);
  if (tree.kind == RuleTree::kOr) return std::any_of(children.begin(), children.end(), child_holds);
  const Spans firsts = spans_of(children[0], all);
  return std::any_of(firsts.begin(), firsts.end(),
                     [&](const Span& first) { return goes_on(tree, 1, first, all, words); });
}

// Tells whether the rest of the chain holds, with `from` as the match of the side before. If it
// does, `from` and every match that it goes on through are added to the evidence.
bool RulesReference::goes_on(const RuleTree& chain, size_t side, const Span& from, const Spans& all,
                             const Spans& words, std::set<Span>* evidence) const {
  bool does = side == chain.children.size();
  if (!does) {
    const RuleTree& next = chain.children[side];
    for (const Span& span : spans_of(next, all)) {
      const bool is_near = is_followed(from, span, next.distance, words) ||
                           (!next.is_ordered && is_followed(span, from, next.distance, words));
      does |= is_near && (next.is_unwanted || goes_on(chain, side + 1, span, all, words, evidence));
      if (does && evidence == nullptr) break;
    }
    does = does != next.is_unwanted;
  }
  if (does && evidence != nullptr) evidence->insert(from);
  return does;
}

void RulesReference::add_evidence(const RuleTree& tree, const Spans& all, const Spans& words,
                                  std::set<Span>& evidence) const {
  if (tree.kind == RuleTree::kNot || !holds(tree, all, words)) return;
  if (tree.kind == RuleTree::kKeyword) {
    for (const Span& span : spans_of(tree, all)) evidence.insert(span);
  } else if (tree.kind == RuleTree::kNear) {
    for (const Span& first : spans_of(tree.children[0], all))
      goes_on(tree, 1, first, all, words, &evidence);
  } else {
    for (const RuleTree& child : tree.children) add_evidence(child, all, words, evidence);
  }
}

RulesReference::Spans RulesReference::shown_spans(const std::vector<int64_t>& holding, Spans all,
                                                  const Spans& words) const {
  if (!shows_evidence_) {
    std::erase_if(all, [&](const Span& span) {
      const Leaf& leaf = leaves_[span.keyword - 1];
      return !leaf.is_shown || !std::binary_search(holding.begin(), holding.end(), leaf.rule);
    });
    return all;
  }
  std::set<Span> evidence;
  for (const int64_t rule : holding) add_evidence(rules_.at(rule).tree, all, words, evidence);
  std::set<Span> shown;
  for (Span span : evidence) {
    span.keyword = leaves_[span.keyword - 1].shown_as;
    shown.insert(span);
  }
  return {shown.begin(), shown.end()};
}

Outcome RulesReference::expect(std::string_view text, bool positions_in_bytes) const {
  const Spans spans = matcher_->all_matches(text);
  const Spans words = words_of(text);
  std::vector<int64_t> holding;
  std::vector<std::string> tags;
  for (const auto& [id, rule] : rules_) {
    if (!holds(rule.tree, spans, words)) continue;
    holding.push_back(id);
    if (std::count(tags.begin(), tags.end(), rule.label) == 0) tags.push_back(rule.label);
  }
  Outcome outcome =
      matcher_->outcome_of(text, shown_spans(holding, spans, words), positions_in_bytes);
  name_rules(outcome);
  for (ModeOutcome& mode : outcome.by_mode) mode.tags = tags;
  outcome.contains = !holding.empty();
  outcome.holding = holding;
  return outcome;
}

// Where the matcher names leaves.
void RulesReference::name_rules(Outcome& outcome) const {
  const auto rename = [&](Found& found) {
    const Leaf& leaf = leaves_[found.keyword - 1];
    found.keyword = leaf.rule;
    found.term = leaf.keyword->spelling();
  };
  if (outcome.first) rename(*outcome.first);
  for (ModeOutcome& mode : outcome.by_mode) {
    std::for_each(mode.matches.begin(), mode.matches.end(), rename);
    for (auto& count : mode.counts) count.first = leaves_[count.first - 1].rule;
  }
}

}  // namespace ac::test
