#include "core/automaton/reading_plan.h"

#include "core/automaton/automaton.h"

namespace ac {

ReadingPlan plan_reading(const Automaton& automaton) {
  const Options& options = automaton.options();
  const Tables& tables = automaton.tables();
  const WordRules& words = automaton.word_rules();
  const EntryTraits& traits = automaton.traits();
  return {.always_folds = options.folds() || words.tests_words() || tables.has_invalid_bytes() ||
                          !options.matches_as_written(),
          .starts_only_at_words = options.whole_words && !traits.has_open_starts(),
          .ends_only_at_words = options.whole_words && options.matches_as_written() &&
                                (traits.empty() || (traits[kNoKeyword] & kOpenEnd) == 0)};
}

}  // namespace ac
