// A slow matcher written straight from the definitions in docs/sql.md. It shares no code with the
// core: it tries every keyword at every unit.
#pragma once

#include <tuple>

#include "support/outcome.h"
#include "support/reference_text.h"

namespace ac::test {

class Reference {
 public:
  Reference(const Strings& keywords, const Options& options = {}, Strings labels = {});

  // With `positions_in_bytes`, as in SQL_ASCII and for binary documents.
  Outcome expect(std::string_view text, bool positions_in_bytes = false) const;

 private:
  struct Span {
    size_t begin;
    size_t end;
    KeywordId keyword;

    bool operator<(const Span& other) const {
      return std::tie(begin, end, keyword) < std::tie(other.begin, other.end, other.keyword);
    }
  };

  std::vector<Span> all_matches(std::string_view text) const;
  static std::vector<Span> choose(const std::vector<Span>& all, Mode mode);
  ModeOutcome describe(std::string_view text, const std::vector<Span>& spans,
                       bool positions_in_bytes) const;
  std::string label(KeywordId id) const {
    return labels_[id - 1].value_or(keywords_[id - 1].value_or(""));
  }

  Strings keywords_;
  Options options_;
  Strings labels_;
  ReferenceText text_;
  std::vector<std::u32string> folded_keywords_;
};

}  // namespace ac::test
