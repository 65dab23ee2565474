// The server's table of shared automata, each in a segment of its own. A backend holds a slot for
// as long as it maps the segment, and only a slot that nobody holds is evicted. Whatever a backend
// holds is given back when it exits.
#pragma once

#include <span>

#include "pg/cache/fingerprint.h"
#include "pg/sharing/segments.h"

namespace ac::pg::registry {

inline constexpr int kMostSlots = 64;

// Orders the uses of automata, across the server.
using Tick = uint64;
inline constexpr Tick kEndOfTime = UINT64_MAX;

struct Contents {
  ValueKey key;
  size_t bytes;
  uint32 keywords;
  bool rebuilt;
};

// All else here needs this to have succeeded.
bool open();
Tick now();

struct Hold {
  int slot;
  dsm_handle segment;
};

std::optional<Hold> hold(const ValueKey& key);
// A new slot, held, which others see after publish(). Evicts what was last used before `before`, if
// that makes room.
std::optional<int> reserve(const Contents& contents, Tick before);
void publish(int slot, dsm_segment* segment);
void release(int slot);

void count_hit(int slot);
void touch(int slot);

// Asks backends to release the least recently used slots, of those last used before `before`, so
// that `bytes` more will fit.
void ask_for_room(size_t bytes, Tick before);
// Takes no lock. A touch() makes it wanted again.
bool is_unwanted(int slot);
// After the setting has been lowered. Takes no lock.
bool is_over_limit();
void evict_to_limit();

struct Listing {
  Contents contents;
  int64 backends;
  int64 hits;
};

// The most recently used first. Returns how many there are.
size_t list(std::span<Listing, kMostSlots> listings);

}  // namespace ac::pg::registry
