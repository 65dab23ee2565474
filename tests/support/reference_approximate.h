// ignore_punctuation and typos, written straight from the definitions in docs/spelling.md. It
// shares no code with the core: it aligns one keyword with the text, and measures typos with a full
// table.
#pragma once

#include "support/reference_text.h"

namespace ac::test {

class ReferenceApproximate {
 public:
  struct Wanted {
    std::u32string keyword;  // folded
    std::u32string ending;
    bool loses_y;  // before the ending
    bool tests_start;
    bool tests_end;
    bool takes_typos;
  };
  // The keyword is spelt up to this unit. The caller looks for the ending there.
  struct Found {
    size_t after_keyword;
    int typos;
    bool is_cut;  // the punctuation at the keyword's end is absent
  };

  ReferenceApproximate(const Options& options, const ReferenceText::Units& units);

  std::vector<Found> find(size_t first_unit, const Wanted& wanted) const;
  // Returns true if these units are few enough for a match.
  bool is_short(size_t first_unit, size_t next_unit) const;
  std::u32string without_breaks(const std::u32string& folded) const;

 private:
  struct Attempt;
  struct Place {
    size_t keyword;
    size_t text;
    int typos = 0;
    int cost = 0;
  };

  std::u32string composed(const std::u32string& folded) const;
  bool is_word_char(char32_t code) const;
  bool is_break(char32_t code) const;
  bool is_sign(char32_t code) const { return !is_word_char(code) && !is_break(code); }
  size_t end_of_break(const std::u32string& text, size_t from) const;

  void align_solid(Attempt& attempt, Place at) const;
  void align_typo(Attempt& attempt, Place at) const;
  void align_break(Attempt& attempt, Place at, bool is_after_typo) const;
  bool may_stand_for(const Attempt& attempt, size_t keyword_at, const std::u32string& wanted,
                     size_t text_at, const std::u32string& written) const;
  void finish(Attempt& attempt, Place at, bool is_cut) const;

  Options options_;
  std::u32string word_chars_;
  const ReferenceText::Units& units_;
  std::u32string text_;
  std::vector<size_t> unit_of_;   // each character of text_
  std::vector<size_t> start_of_;  // each unit, and then the end
};

}  // namespace ac::test
