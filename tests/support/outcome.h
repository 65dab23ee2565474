// Everything that the core can say about one document, for comparing with the reference matcher.
#pragma once

#include <array>
#include <ostream>

#include "core/match/tagger.h"
#include "core/match/tally.h"
#include "support/compiled.h"

namespace ac::test {

inline constexpr std::array kModes{Mode::kOverlapping, Mode::kLeftmostLongest,
                                   Mode::kLeftmostFirst};

struct Found {
  int64_t keyword;  // as reported
  size_t position;
  size_t length;
  std::string matched;
  std::string term = {};  // of a rule

  bool operator==(const Found&) const = default;
};

struct ModeOutcome {
  std::vector<Found> matches;
  uint64_t match_count = 0;
  std::vector<std::pair<int64_t, uint64_t>> counts;
  std::vector<std::string> tags;
  std::string replaced;   // by labels; empty in overlapping mode
  std::string templated;  // by "<{keyword}|{label}|{matched}>"

  bool operator==(const ModeOutcome&) const = default;
};

struct Outcome {
  std::array<ModeOutcome, kModes.size()> by_mode;
  bool contains = false;
  std::vector<int64_t> holding;  // rules
  std::optional<Found> first;
  std::string masked;       // with "*"
  std::string highlighted;  // with "[" and "]", not escaped

  bool operator==(const Outcome&) const = default;
};

std::ostream& operator<<(std::ostream& out, const Found& found);
std::ostream& operator<<(std::ostream& out, const Outcome& outcome);

// Hands out a document `piece_size` bytes at a time, each piece in memory of its own.
class Pieces final : public DocumentSource {
 public:
  Pieces(std::string_view text, size_t piece_size) : text_(text), piece_size_(piece_size) {}

  std::string_view read(size_t offset) override {
    const std::string_view piece = text_.substr(offset, piece_size_);
    furthest_ = std::max(furthest_, offset + piece.size());
    piece_ = std::vector<char>(piece.begin(), piece.end());
    return {piece_.data(), piece_.size()};
  }
  size_t furthest() const { return furthest_; }

 private:
  std::string_view text_;
  size_t piece_size_;
  std::vector<char> piece_;
  size_t furthest_ = 0;
};

// Keeps its scratch from one document to the next, as a call in a query does.
class Observer {
 public:
  explicit Observer(ScanSettings settings = {}, Host& host = heap())
      : search_(host, settings), tally_(host), tagger_(host) {}

  // With a `piece_size`, whatever can read a document in pieces does.
  Outcome observe(const Automaton& automaton, std::string_view text,
                  Charset& charset = Charset::utf8(), size_t piece_size = 0);
  // The marks are "[" and "]", and the delimiter is "|".
  std::string headline(const Automaton& automaton, std::string_view text, size_t context,
                       size_t max_fragments);

 private:
  Search search_;
  Tally tally_;
  Tagger tagger_;
};

}  // namespace ac::test
