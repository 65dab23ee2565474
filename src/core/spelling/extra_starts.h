// The sources of forms that the scan knows nothing of. This adds the offsets where they may have a
// form to the scanner's hits, and finds the forms at those.
#pragma once

#include "core/scan/scanner.h"
#include "core/spelling/approximate_finder.h"
#include "core/spelling/disguise_finder.h"
#include "core/spelling/disguise_walk.h"

namespace ac {

class ExtraStarts {
 public:
  // A bit for each Source.
  using Sources = uint8_t;

  static bool are_needed(const Options& options) {
    return options.disguises || ApproximateTrie::is_needed(options);
  }

  ExtraStarts(Host& host, Window& window);

  // The automaton must last until the next open().
  void open(const Automaton& automaton) {
    automaton_ = &automaton;
    window_end_ = kNowhere;
    starts_.clear();
    merged_until_ = asked_until_ = 0;
    scanned_ = {};
  }

  // Returns the scanner's next hits, with a hit of no keyword at each extra start between them.
  // It returns none at the end of the window.
  std::span<Hit> next_hits(Scanner& scanner);
  // Returns the sources that may have a form at a hit's start. Call it once for each hit, in order.
  Sources take_sources(uint32_t start) {
    const bool is_extra = asked_until_ < starts_.size() && starts_[asked_until_].offset == start;
    return is_extra ? starts_[asked_until_++].sources : 0;
  }
  // Appends those sources' forms to `forms`. One may come several times.
  void find_forms(uint32_t start, Sources sources, Buffer<Form>& forms);

 private:
  static constexpr size_t kNowhere = ~size_t{0};

  struct Start {
    uint32_t offset;
    Sources sources;
  };

  void find_starts();

  Window& window_;
  const Automaton* automaton_ = nullptr;
  DisguiseFinder disguise_finder_;
  DisguiseWalk disguise_walk_;
  ApproximateWalk approximate_walk_;
  ApproximateFinder approximate_finder_;

  size_t window_end_ = kNowhere;  // of the window that starts_ is for, in the whole scanned text
  Buffer<Start> starts_;
  // How many of starts_ have been through next_hits(), and through take_sources().
  size_t merged_until_ = 0;
  size_t asked_until_ = 0;
  std::span<const Hit> scanned_;  // the scanner's hits that have not been merged yet
  Buffer<Hit> merged_;
};

}  // namespace ac
