#pragma once

#include "core/automaton/automaton.h"
#include "pg/sharing/registry.h"

namespace ac::pg {

// This backend's mapping of a validated automaton in shared memory. It is made in the current
// memory context, and unmapped when that goes. The registry must be open.
class SharedCopy {
 public:
  // Null if there is none, or it cannot be mapped. The caller must show that its value is this one
  // before it lets anything be learnt from it.
  static SharedCopy* attach(const ValueKey& key);
  // Null if there is no room, even without those last used before `before`.
  static SharedCopy* publish(const ValueKey& key, const Automaton& automaton,
                             registry::Tick before);
  static size_t size_for(const Automaton& automaton);

  Automaton::Parts parts() const;
  varlena* value() const;
  int slot() const { return slot_; }

 private:
  static SharedCopy* create();

  void fill(const Automaton::Parts& parts);
  void release();

  static constexpr int kNoSlot = -1;

  int slot_ = kNoSlot;
  dsm_segment* segment_ = nullptr;
  MemoryContextCallback on_reset_{};
};

}  // namespace ac::pg
