#pragma once

namespace ac {

class Automaton;

// How an automaton's documents are read. It is worked out once, since on a short row the tests
// would take a noticeable share of the time.
struct ReadingPlan {
  // Whether even UTF-8 goes through the folder.
  bool always_folds;
  // Whether every match passes the word test at its start.
  bool starts_only_at_words;
  // Whether every match ends where its keyword does, and passes the word test there.
  bool ends_only_at_words;
};

ReadingPlan plan_reading(const Automaton& automaton);

}  // namespace ac
