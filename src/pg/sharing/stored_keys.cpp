#include "pg/sharing/stored_keys.h"

#include <span>

#include "pg/sharing/shared_table.h"

extern "C" {
#include "storage/latch.h"
#include "utils/wait_event.h"
}

namespace ac::pg::stored_keys {
namespace {

// The number changes with the layout of Table.
constexpr const char* kName = "aho_corasick stored keys 1";

constexpr int kMillisecondsBetweenLooks = 4;
// The deadlock detector does not see this wait, and the other backend may be stopped.
constexpr int kLongestWaitMilliseconds = 10'000;

struct Known {
  StoredIdentity identity;
  ValueKey key;
};

using Turn = std::optional<StoredIdentity>;

struct Table : SharedTable {
  // The most recently used first.
  std::array<Known, 96> known;
  size_t known_count;
  std::array<Turn, 16> turns;
};

Turn* my_turn = nullptr;

Table* open() {
  return open_shared_table<Table>(kName, [](int /*code*/, Datum /*argument*/) { end_turn(); });
}

bool move_to_front(Table& table, const StoredIdentity& identity) {
  const auto known = std::span(table.known).first(table.known_count);
  const auto found = std::ranges::find(known, identity, &Known::identity);
  if (found == known.end()) return false;
  std::rotate(known.begin(), found, found + 1);
  return true;
}

}  // namespace

void record(const StoredIdentity& identity, const ValueKey& key) {
  Table* const table = open();
  if (table == nullptr) return;
  table->locked([&] {
    if (move_to_front(*table, identity)) return;
    table->known_count = std::min(table->known_count + 1, table->known.size());
    table->known[table->known_count - 1] = {identity, key};
    move_to_front(*table, identity);
  });
}

std::optional<ValueKey> find(const StoredIdentity& identity) {
  Table* const table = open();
  if (table == nullptr) return std::nullopt;
  return table->locked([&] {
    return move_to_front(*table, identity) ? std::optional(table->known[0].key) : std::nullopt;
  });
}

void take_turn(const StoredIdentity& identity) {
  Table* const table = open();
  if (table == nullptr) return;
  const auto find_turn = [&](const Turn& wanted) {
    const auto found = std::ranges::find(table->turns, wanted);
    return found == table->turns.end() ? nullptr : &*found;
  };
  const bool is_first = table->locked([&] {
    if (find_turn(identity) != nullptr) return false;
    my_turn = find_turn(std::nullopt);
    if (my_turn != nullptr) *my_turn = identity;
    return true;
  });
  if (is_first) return;
  // Those that wait take no turn after it: if it could not share the value, nor could they.
  for (int waited = 0; waited < kLongestWaitMilliseconds; waited += kMillisecondsBetweenLooks) {
    WaitLatch(MyLatch, WL_LATCH_SET | WL_TIMEOUT | WL_EXIT_ON_PM_DEATH, kMillisecondsBetweenLooks,
              PG_WAIT_EXTENSION);
    ResetLatch(MyLatch);
    CHECK_FOR_INTERRUPTS();
    if (table->locked([&] { return find_turn(identity); }) == nullptr) return;
  }
}

void end_turn() {
  if (my_turn != nullptr) open()->locked([] { std::exchange(my_turn, nullptr)->reset(); });
}

}  // namespace ac::pg::stored_keys
