#include "core/index/requirement.h"

#include "core/compile/wildcards.h"
#include "core/index/keyword_terms.h"
#include "core/rules/parser.h"

namespace ac::index {
namespace {

class ListReader {
 public:
  ListReader(Host& host, const Options& options, size_t most_bytes, FormulaWriter& out)
      : host_(host),
        options_(options),
        size_limit_(out.size() + most_bytes),
        out_(out),
        terms_(host, options, out),
        parser_(host) {}

  // Adds a formula for each entry that `edits`, if there are any, have not removed. Returns false
  // as soon as one of them is "true", since the others no longer matter.
  bool add_entries(const KeywordList& list, const Edits* edits) {
    Bytes scratch(host_);
    for (KeywordId id = 1; id <= list.keyword_count(); ++id) {
      host_.pace();
      if (edits != nullptr && edits->is_removed(id)) continue;
      const size_t start = out_.size();
      if (list.shape().syntax == Syntax::kRules) {
        add_rule(parser_.parse(list.keyword(id).value_or(""), list.shape().format));
      } else {
        const Spelling spelling = spelling_of(host_, list, id, options_);
        terms_.add_keyword(spelling.literal(scratch), spelling.flags);
      }
      if (out_.size() > size_limit_) {
        out_.truncate(start);
        out_.add_constant(true);
      }
      if (out_.at(start).is_true()) return false;
    }
    return true;
  }

 private:
  using Node = RuleParser::Node;

  void add_rule(RuleParser::NodeId root) {
    if (root == RuleParser::kNoNode) return out_.add_constant(false);
    add_node(parser_.node(root), false);
  }

  // NOT is pushed down to the keywords and NEARs. Keys cannot prove the absence of either.
  void add_node(const Node& node, bool is_under_not) {
    const bool is_negated = is_under_not != node.is_negated;
    if ((is_negated && node.is_test()) || out_.size() > size_limit_) return out_.add_constant(true);
    if (node.kind == Node::kKeyword) {
      const Term& term = parser_.terms()[node.first_term];
      return terms_.add_keyword(term.literal, term.flags);
    }
    const bool needs_all = (node.kind != Node::kAny) != is_negated;
    out_.add_group(needs_all ? Formula::kAll : Formula::kAny, [&] {
      for (RuleParser::NodeId id = node.first_child; id != RuleParser::kNoNode;) {
        const Node& child = parser_.node(id);
        if (node.kind != Node::kNear || !child.link.is_negated) add_node(child, is_negated);
        id = child.next_sibling;
      }
    });
  }

  Host& host_;
  const Options& options_;
  size_t size_limit_;
  FormulaWriter& out_;
  KeywordTerms terms_;
  RuleParser parser_;
};

}  // namespace

void add_requirement(Host& host, const Automaton& automaton, size_t most_bytes,
                     FormulaWriter& out) {
  constexpr size_t kUsualBytesForKeyword = 10;
  if (automaton.searched().size() > most_bytes / kUsualBytesForKeyword ||
      !KeywordTerms::serves(host, automaton.options()))
    return out.add_constant(true);
  ListReader reader(host, automaton.options(), most_bytes, out);
  const Edits* const edits = automaton.edits();
  out.add_group(Formula::kAny, [&] {
    if (reader.add_entries(automaton.keywords(), edits) && edits != nullptr)
      reader.add_entries(edits->added().keywords(), nullptr);
  });
}

}  // namespace ac::index
