#include "pg/sharing/registry.h"

#include <atomic>

#include "core/text/unicode.h"
#include "pg/settings.h"
#include "pg/sharing/shared_table.h"

namespace ac::pg::registry {
namespace {

// Old and new libraries can run side by side. The number changes with the layout of Table.
// PostgreSQL refuses a structure of another size, and this library then shares nothing.
constexpr const char* kName = "aho_corasick shared automata 1";

// What a segment's bytes depend on, beside the value. They are not checked when they are mapped, so
// a release maps only its own, and can change their layout freely. Any release can evict them.
struct Build {
  bool operator==(const Build&) const = default;

  std::array<char, 32> release;
  uint32 unicode;
};

Build this_build() {
  Build build{{}, unicode_version()};
  strlcpy(build.release.data(), "aho_corasick " AC_RELEASE, build.release.size());
  return build;
}

struct Slot {
  enum class State : uint8_t { kFree, kFilling, kReady };

  bool is_free() const { return state == State::kFree; }

  State state;
  Contents contents;
  Build build;
  dsm_handle segment;
  int backends;
  std::atomic<int64> hits;
  std::atomic<Tick> last_used;
};
static_assert(std::atomic<Tick>::is_always_lock_free);

struct Table : SharedTable {
  std::atomic<Tick> clock;
  // Backends should release what was last used before this.
  std::atomic<Tick> wanted_since;
  std::atomic<size_t> bytes;
  std::array<Slot, kMostSlots> slots;
};

Table* table = nullptr;
std::array<int, kMostSlots> my_holds{};

int index_of(const Slot& slot) { return static_cast<int>(&slot - table->slots.data()); }

Slot* find(const ValueKey& key, const Build& build) {
  for (Slot& slot : table->slots) {
    if (!slot.is_free() && slot.contents.key == key && slot.build == build) return &slot;
  }
  return nullptr;
}

void free_slot(Slot& slot) {
  if (slot.state == Slot::State::kReady) dsm_unpin_segment(slot.segment);
  slot.state = Slot::State::kFree;
  table->bytes -= slot.contents.bytes;
}

// The slots in use, least recently used first, as they were at one moment.
struct ByUse {
  ByUse() {
    for (Slot& slot : table->slots) {
      if (!slot.is_free()) uses[count++] = {slot.last_used, &slot};
    }
    std::sort(uses.begin(), uses.begin() + count);
  }

  std::array<std::pair<Tick, Slot*>, kMostSlots> uses;
  int count = 0;
};

// Which slots must go for `bytes` more to fit, of those that `may_go`.
struct Victims {
  template <class MayGo>
  Victims(size_t bytes, MayGo may_go) {
    const size_t most_bytes = std::min(shared_cache_size(), fair_share_of_bytes(table->bytes));
    const int most_slots = std::min(kMostSlots, fair_share_of_segments());
    if (bytes > most_bytes) return;
    const ByUse order;
    size_t total = table->bytes + bytes;
    const int slots = order.count + (bytes > 0 ? 1 : 0);
    const auto fits = [&] { return total <= most_bytes && slots - count <= most_slots; };
    for (const auto& use : std::span(order.uses).first(order.count)) {
      if (fits()) break;
      if (!may_go(use.first, *use.second)) continue;
      total -= use.second->contents.bytes;
      uses[count++] = use;
    }
    suffice = fits();
  }

  void evict() const {
    for (const auto& use : std::span(uses).first(count)) free_slot(*use.second);
  }

  std::array<std::pair<Tick, Slot*>, kMostSlots> uses;
  int count = 0;
  bool suffice = false;
};

void release_all(int /*code*/, Datum /*argument*/) {
  for (int slot = 0; slot < kMostSlots; ++slot) {
    while (my_holds[slot] > 0) release(slot);
  }
}

}  // namespace

bool open() {
  table = open_shared_table<Table>(kName, release_all);
  return table != nullptr;
}

Tick now() { return ++table->clock; }

std::optional<Hold> hold(const ValueKey& key) {
  return table->locked([&]() -> std::optional<Hold> {
    Slot* const slot = find(key, this_build());
    if (slot == nullptr || slot->state != Slot::State::kReady) return std::nullopt;
    ++slot->backends;
    ++my_holds[index_of(*slot)];
    return Hold{index_of(*slot), slot->segment};
  });
}

std::optional<int> reserve(const Contents& contents, Tick before) {
  return table->locked([&]() -> std::optional<int> {
    if (find(contents.key, this_build()) != nullptr) return std::nullopt;
    const Victims victims(contents.bytes, [&](Tick last_used, const Slot& slot) {
      return slot.backends == 0 && last_used < before;
    });
    if (!victims.suffice) return std::nullopt;
    victims.evict();
    Slot& slot = *std::ranges::find_if(table->slots, &Slot::is_free);
    new (&slot) Slot{Slot::State::kFilling, contents, this_build(), 0, 1, 0, now()};
    table->bytes += contents.bytes;
    ++my_holds[index_of(slot)];
    return index_of(slot);
  });
}

// Interrupts wait while the lock is held, so a segment outlasts its maker only if it is listed.
void publish(int slot, dsm_segment* segment) {
  table->locked([&] {
    dsm_pin_segment(segment);
    table->slots[slot].segment = dsm_segment_handle(segment);
    table->slots[slot].state = Slot::State::kReady;
  });
}

void release(int slot) {
  table->locked([&] {
    Slot& held = table->slots[slot];
    --my_holds[slot];
    --held.backends;
    if (held.state == Slot::State::kFilling) free_slot(held);
  });
}

void count_hit(int slot) { ++table->slots[slot].hits; }

void touch(int slot) { table->slots[slot].last_used = now(); }

void ask_for_room(size_t bytes, Tick before) {
  table->locked([&] {
    const Victims victims(bytes,
                          [&](Tick last_used, const Slot& /*slot*/) { return last_used < before; });
    if (!victims.suffice || victims.count == 0) return;
    table->wanted_since =
        std::max<Tick>(table->wanted_since, victims.uses[victims.count - 1].first + 1);
  });
}

bool is_unwanted(int slot) { return table->slots[slot].last_used < table->wanted_since; }

bool is_over_limit() { return table->bytes > shared_cache_size(); }

void evict_to_limit() {
  table->locked([] {
    Victims(0, [](Tick /*last_used*/, const Slot& slot) { return slot.backends == 0; }).evict();
  });
}

size_t list(std::span<Listing, kMostSlots> listings) {
  return table->locked([&] {
    const ByUse order;
    size_t count = 0;
    for (int index = order.count - 1; index >= 0; --index) {
      const Slot& slot = *order.uses[index].second;
      if (slot.state != Slot::State::kReady) continue;
      listings[count++] = {slot.contents, slot.backends, slot.hits};
    }
    return count;
  });
}

}  // namespace ac::pg::registry
