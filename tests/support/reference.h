// A slow matcher written straight from the definitions in the manual. It shares no code with the
// core: it tries every keyword at every unit.
#pragma once

#include <map>
#include <tuple>

#include "support/outcome.h"
#include "support/reference_text.h"

namespace ac::test {

class Reference {
 public:
  Reference(const Strings& keywords, const Options& options = {}, const Strings& labels = {},
            const Extras& extras = {});

  // With `positions_in_bytes`, as in SQL_ASCII and for binary documents.
  Outcome expect(std::string_view text, bool positions_in_bytes = false) const;

  struct Span {
    size_t begin;
    size_t end;
    int64_t keyword;
    int typos = 0;

    bool operator<(const Span& other) const {
      return std::tie(begin, end, keyword) < std::tie(other.begin, other.end, other.keyword);
    }
  };

  // The two halves of expect(): every match, in order, and what the functions make of some of them.
  std::vector<Span> all_matches(std::string_view text) const;
  Outcome outcome_of(std::string_view text, const std::vector<Span>& all,
                     bool positions_in_bytes) const;

 private:
  struct Entry {
    int64_t id;
    std::u32string folded;
    bool tests_start;
    bool tests_end;
    std::string literal = {};
    bool takes_typos = false;
  };
  using Entries = std::vector<Entry>;
  // Cheapest first.
  enum class Source : uint8_t { kPlain, kDisguised, kApproximate };
  // One way in which an entry is written in the text.
  struct Form {
    Span span;
    size_t end_of_keyword;  // before any ending
    bool is_stem;           // the keyword has lost its y
    Source source;
  };
  using Forms = std::vector<Form>;
  // What a keyword's text becomes, and its ending.
  using Inflections = std::vector<std::pair<std::u32string, std::u32string>>;

  Entry entry_of(int64_t id, const std::string& given, const ReferenceText& rules) const;
  Inflections inflections_of(const Entry& entry) const;
  Forms forms_of(const Entries& entries, const ReferenceText& rules, std::string_view text,
                 bool only_plain) const;
  void add_approximate_forms(const Entries& entries, std::string_view text, Forms& forms) const;
  bool keeps_case_apart_from_breaks(const Entry& cased, std::string_view written,
                                    bool is_stem) const;
  void drop_wrong_case(Forms& forms, std::string_view text) const;
  static std::vector<Span> choose(const std::vector<Span>& all, Mode mode);
  ModeOutcome describe(std::string_view text, const std::vector<Span>& spans,
                       bool positions_in_bytes) const;
  std::string templated(std::string_view text, const std::vector<Span>& spans) const;
  const std::string& label(int64_t id) const { return labels_.at(id); }

  Options options_;
  bool wildcards_;
  ReferenceText text_;
  ReferenceText cased_text_;  // with ignore_case off
  std::map<int64_t, std::string> labels_;
  std::map<int64_t, std::string> spellings_;
  Entries keywords_;
  Entries cased_keywords_;  // the case-sensitive ones again
  Entries exceptions_;
};

}  // namespace ac::test
