#pragma once

#include <span>

#include "core/format/id_set.h"

namespace ac {

class Automaton;

// A list as it stands after some edits, without compiling it again: the entries of `base` that were
// not removed, and those of `added`. The two have the same options and exceptions, and no reported
// id in common but removed ones. Results number the added entries after those of the base.
class Edits {
 public:
  // The automata must outlive it. `removed` holds reported ids, in any order.
  Edits(Host& host, const Automaton& base, std::span<const int32_t> removed,
        const Automaton& added);

  const Automaton& base() const { return base_; }
  const Automaton& added() const { return added_; }
  IdSet removed() const { return IdSet({removed_.data(), removed_.size()}); }
  bool is_removed(KeywordId id) const { return removed().contains(id); }

 private:
  const Automaton& base_;
  const Automaton& added_;
  Bytes removed_;  // a bit for each entry of the base, up to the last removed
};

}  // namespace ac
