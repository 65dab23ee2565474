#pragma once

namespace ac {

class Automaton;

// How an automaton's documents are read. Worked out once, since on a short row it would show.
struct ReadingPlan {
  // Whether even UTF-8 goes through the folder.
  bool always_folds;
  // Whether every match passes the word test at its start.
  bool starts_only_at_words;
  // And at its end, which is that of its keyword.
  bool ends_only_at_words;
};

ReadingPlan plan_reading(const Automaton& automaton);

}  // namespace ac
