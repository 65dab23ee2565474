#pragma once

#include <stdexcept>

#include "core/base/error.h"
#include "core/text/utf8.h"
#include "support/outcome.h"

namespace ac::test {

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
