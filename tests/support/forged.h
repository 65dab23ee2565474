#pragma once

#include <stdexcept>

#include "core/base/error.h"
#include "core/text/utf8.h"
#include "support/outcome.h"

namespace ac::test {

// The offsets of a value with tables that are worth damaging one by one, from `first`: all but most
// of the gram screen, which is large, and any bytes of which are as good as any others.
inline std::vector<size_t> offsets_to_damage(std::string_view value, size_t first = 0) {
  constexpr size_t kStepInScreen = 4099;
  const Automaton automaton(heap(), value, size_t{64} << 20);
  size_t start = automaton.header().tables_offset();
  if (automaton.rules() != nullptr) {
    const RuleSet rules(heap(), value.substr(start), automaton.keywords().keyword_count());
    start = rules.scan_tables().data() - value.data();
  }
  const TablesLayout layout(load<TablesHeader>(&value[start]), automaton.searched().size());
  std::vector<size_t> offsets;
  for (size_t offset = first; offset < value.size(); ++offset) {
    const bool is_in_screen = offset >= start + layout.grams && offset < start + layout.filter;
    if (!is_in_screen || offset % kStepInScreen == 0) offsets.push_back(offset);
  }
  return offsets;
}

// Opens any bytes and runs every operation on them. Returns whether they opened. A forged value may
// match the wrong text or be refused late, but must not crash or return invalid text.
inline bool exercise(std::string_view value, std::string_view text) {
  const auto require_valid = [](std::string_view result) {
    if (!utf8::is_valid(result)) throw std::logic_error("a result is not valid UTF-8");
  };
  bool opened = false;
  try {
    const Automaton automaton(heap(), value, size_t{64} << 20);
    opened = true;
    for (KeywordId id = 1; id <= automaton.keywords().size(); ++id) {
      automaton.keywords().label(id);
      automaton.keywords().reported_id(id);
    }
    const bool binary = automaton.options().binary;
    for (const ScanSettings settings : all_engines()) {
      const Outcome outcome = Observer(settings).observe(
          automaton, text, binary ? Charset::loose_utf8() : Charset::utf8(),
          settings.filter ? 0 : 7);
      if (binary) continue;
      require_valid(outcome.masked + "." + outcome.highlighted);
      if (!settings.filter) require_valid(Observer().headline(automaton, text, 2, 3));
      for (const ModeOutcome& mode : outcome.by_mode) {
        require_valid(mode.replaced);
        for (const Found& found : mode.matches) require_valid(found.matched);
      }
    }
  } catch (const Error&) {
    return opened;
  }
  return true;
}

}  // namespace ac::test
