// Disguises, from the definitions in docs/spelling.md. It tries every way to pair a keyword's
// characters with the text's, and then judges each pairing whole. Only the table of readings is the
// core's.
#pragma once

#include "support/reference_text.h"

namespace ac::test {

class ReferenceDisguises {
 public:
  // Indexes are of units.
  struct Found {
    size_t after_keyword;
    size_t next;
  };
  struct Wanted {
    std::u32string keyword;  // folded
    std::u32string ending;
    bool tests_start;
    bool tests_end;
  };

  ReferenceDisguises(const Options& options, const ReferenceText& rules,
                     const ReferenceText::Units& units);

  std::vector<Found> find(size_t first, const Wanted& wanted) const;

 private:
  // A unit that is not skipped.
  struct KeptUnit {
    size_t unit;
    std::u32string text;  // composed
  };
  enum Role : uint8_t { kOwn, kStandIn, kLookalike, kStar, kGap, kSign, kForSpace };
  // Kept units [first, next) are read as `letters` of the keyword's characters.
  struct Piece {
    Role role;
    size_t first;
    size_t next;
    size_t letters;
  };
  using Pieces = std::vector<Piece>;
  struct Attempt {
    const Wanted& wanted;
    size_t first;
    size_t keyword_size;
    std::u32string spelling;  // with the ending
    Pieces pieces;
    std::vector<Found> found;
    size_t steps = 0;
  };

  std::u32string composed(const std::u32string& folded) const;
  std::u32string text_at(size_t place) const;
  size_t run_from(size_t place) const;
  void pair(Attempt& attempt, size_t place, size_t done) const;
  void judge(Attempt& attempt) const;
  bool is_word(const Pieces& word, bool& is_apart) const;
  bool has_one_separator(const Pieces& word) const;
  bool has_its_letters(const Pieces& word) const;
  bool passes_start(const Pieces& word, bool is_apart) const;
  bool passes_end(const Pieces& word, bool is_apart) const;
  bool mixes_as_people_do(const Pieces& pieces, bool has_apart_word) const;
  bool follows_starred_text(size_t place) const;
  bool is_among_signs(size_t place) const;
  size_t underscores(size_t first, size_t next, bool at_start) const;
  bool goes_on_apart(size_t gap, size_t letter, char32_t inner_gap) const;

  Options options_;
  const ReferenceText& rules_;
  const ReferenceText::Units& units_;
  std::vector<KeptUnit> kept_;
};

// Whether those of the text's letters that the keyword has come in its order and case.
bool keeps_written_case(const ReferenceText& cased, const Options& options, std::string_view text,
                        std::string_view keyword, bool is_stem);
std::u32string in_one_case(std::u32string text);

}  // namespace ac::test
