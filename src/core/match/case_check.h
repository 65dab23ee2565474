#pragma once

#include <optional>

#include "core/match/match.h"

namespace ac {

// Tells whether a match under ignore_case is one without it too, by folding the keyword and the
// document's own bytes again. Its memory follows the keyword, however much the match skips.
class CaseCheck {
 public:
  CaseCheck(Host& host, Simd simd)
      : host_(host), folder_(host, simd), literal_(host), folded_keyword_(host) {}

  bool passes(const Automaton& automaton, const Document& document, Match match);

 private:
  bool folds_alike(const Automaton& automaton, const Document& document, Match match,
                   std::string_view keyword);

  Host& host_;
  // The options of the automaton with this serial, with ignore_case off.
  uint64_t serial_ = 0;
  std::optional<KeywordFolder> keyword_folder_;
  std::optional<WordRules> rules_;
  Folder folder_;
  Bytes literal_;
  Bytes folded_keyword_;
};

}  // namespace ac
