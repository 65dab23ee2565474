#include "core/automaton/reading_plan.h"

#include "core/automaton/automaton.h"

namespace ac {

ReadingPlan plan_reading(const Automaton& automaton) {
  const Options& options = automaton.options();
  const Tables& tables = automaton.tables();
  const WordRules& words = automaton.word_rules();
  return {.always_folds = options.folds() || words.tests_words() || tables.has_invalid_bytes() ||
                          !options.matches_as_written(),
          .starts_only_at_words = options.whole_words && !automaton.traits().has_open_starts(),
          .skims = tables.plan().skim != SkimKind::kNone && words.has_plain_ascii() &&
                   !automaton.counts_words() && !options.disguises};
}

}  // namespace ac
