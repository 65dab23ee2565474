// A header is only a claim. An argument gets an automaton that is already loaded, here or in shared
// memory, on one of two proofs: it has the same bytes, or it has the StoredIdentity of a value that
// had them.
#include "pg/cache/loading.h"

#include "pg/bridge.h"
#include "pg/cache/compare_bytes.h"
#include "pg/cache/store.h"
#include "pg/settings.h"
#include "pg/sharing/stored_keys.h"

extern "C" {
#include "access/detoast.h"
#include "access/xact.h"
}

namespace ac::pg {
namespace {

constexpr TimestampTz kTimeBetweenTries = USECS_PER_SEC;
// A list that one statement compiles for itself is not worth sharing.
constexpr int64 kEpochsBeforeSharing = 2;

// Calls `work` in a memory context of its own. What an error leaves there goes at once, and not
// when the transaction ends, because other backends may be waiting for it.
template <class Work>
void with_scratch(Work work) {
  MemoryContext scratch =
      AllocSetContextCreate(CurrentMemoryContext, "aho_corasick loading", ALLOCSET_SMALL_SIZES);
  MemoryContext caller = MemoryContextSwitchTo(scratch);
  PG_TRY();
  work();
  PG_FINALLY();
  MemoryContextSwitchTo(caller);
  MemoryContextDelete(scratch);
  stored_keys::end_turn();
  PG_END_TRY();
}

// Returns make(), which runs in a new context that an entry can take over.
template <class Make>
auto in_new_context(Make make) {
  MemoryContext caller = MemoryContextSwitchTo(
      AllocSetContextCreate(CurrentMemoryContext, "aho_corasick automaton", ALLOCSET_SMALL_SIZES));
  const auto result = make();
  MemoryContextSwitchTo(caller);
  return result;
}

template <class... Arguments>
const Automaton* make_automaton(const Arguments&... arguments) {
  return call_core([&] {
    auto* const host = make_in<ContextHost>(CurrentMemoryContext, CurrentMemoryContext);
    return make_in<Automaton>(CurrentMemoryContext, *host, arguments...);
  });
}

std::optional<Loaded> view(SharedCopy* copy) {
  if (copy == nullptr) return std::nullopt;
  return Loaded{CurrentMemoryContext, copy->value(), make_automaton(copy->parts()), copy};
}

std::optional<Loaded> attach(const ValueKey& key) {
  return in_new_context([&] { return view(SharedCopy::attach(key)); });
}

bool open_registry() {
  static bool is_registered = false;
  if (!registry::open()) return false;
  if (is_registered) return true;
  RegisterXactCallback(
      [](XactEvent event, void* /*argument*/) {
        if (event == XACT_EVENT_COMMIT || event == XACT_EVENT_ABORT) give_way_in_shared_memory();
      },
      nullptr);
  return is_registered = true;
}

std::optional<Loaded> publish(const CacheEntry& entry, registry::Tick before) {
  const Automaton& automaton = *entry.loaded.automaton;
  const size_t size = SharedCopy::size_for(automaton);
  const registry::Tick start = registry::now();
  registry::ask_for_room(size, before);
  give_way_in_shared_memory();
  const std::optional<Loaded> loaded =
      in_new_context([&] { return view(SharedCopy::publish(entry.key, automaton, before)); });
  // Backends take a while to let go, and the list's next version should not have to wait for that.
  if (loaded) registry::ask_for_room(size, start);
  return loaded;
}

// Evicts only what has not been used since the last try, so two automata that are both in demand,
// with room for one, do not keep taking each other's place.
void try_sharing(CacheEntry& entry, CacheEntry::Candidacy& candidacy) {
  candidacy.next_try = GetCurrentStatementStartTimestamp() + kTimeBetweenTries;
  const registry::Tick before = std::exchange(candidacy.last_try, registry::now());
  if (VARSIZE(entry.loaded.value) > shared_cache_size()) return;
  std::optional<Loaded> loaded = attach(entry.key);
  if (loaded) {
    registry::count_hit(loaded->shared->slot());
  } else {
    loaded = publish(entry, before);
  }
  if (!loaded) return;
  replace_with_shared(entry, *loaded);
  entry.candidacy.reset();
}

class Lookup {
 public:
  Lookup(varlena* raw, const std::optional<StoredIdentity>& identity)
      : raw_(raw), identity_(identity) {
    const size_t size = toast_raw_datum_size(PointerGetDatum(raw));
    is_shareable_ =
        size >= kSmallestShared && !(identity && identity->is_temporary) && open_registry();
    uses_shared_ = is_shareable_ && size <= shared_cache_size();
  }

  Found run() const {
    if (!uses_shared_ || !identity_) return by_contents();
    if (const std::optional<Found> found = by_identity(*identity_)) return *found;
    stored_keys::take_turn(*identity_);
    if (const std::optional<Found> found = by_identity(*identity_)) return *found;
    const Found found = by_contents();
    stored_keys::record(*identity_, found.entry->key);
    return found;
  }

 private:
  std::optional<Found> by_identity(const StoredIdentity& identity) const {
    const std::optional<ValueKey> key = stored_keys::find(identity);
    if (!key) return std::nullopt;
    if (CacheEntry* const entry = find_entry(*key)) return Found{entry, false};
    const std::optional<Loaded> shared = attach(*key);
    return shared ? std::optional(add_shared(*key, *shared)) : std::nullopt;
  }

  Found by_contents() const {
    Loaded own = in_new_context([&] {
      return Loaded{CurrentMemoryContext, pg_detoast_datum_packed(raw_), nullptr, nullptr};
    });
    const std::string_view contents = contents_of(own.value);
    call_core([&] { read_header(contents); });
    const auto key = load<ValueKey>(contents.data());
    if (CacheEntry* const entry = find_entry(key)) {
      if (are_equal(contents, contents_of(entry->loaded.value))) return {entry, false};
    } else if (const std::optional<Loaded> shared = uses_shared_ ? attach(key) : std::nullopt) {
      if (are_equal(contents, contents_of(shared->value))) return add_shared(key, *shared);
    }
    // This refuses a value that differs from the one with its key.
    validate(own);
    CacheEntry* const entry = add_entry(key, own, is_stored());
    if (is_shareable_) {
      entry->candidacy = {registry::now(), 0};
      if (is_stored()) try_sharing(*entry, *entry->candidacy);
    }
    return {entry, true};
  }

  void validate(Loaded& own) const {
    MemoryContext caller = MemoryContextSwitchTo(own.context);
    if (own.value == raw_ || !VARATT_IS_4B_U(own.value)) {
      own.value = call_core([&] { return make_varlena(contents_of(own.value)); });
    }
    own.automaton = make_automaton(contents_of(own.value), max_compile_memory());
    MemoryContextSwitchTo(caller);
  }

  Found add_shared(const ValueKey& key, const Loaded& shared) const {
    registry::count_hit(shared.shared->slot());
    return {add_entry(key, shared, is_stored()), true};
  }

  bool is_stored() const { return VARATT_IS_EXTERNAL_ONDISK(raw_); }

  varlena* raw_;
  std::optional<StoredIdentity> identity_;
  bool is_shareable_;
  bool uses_shared_;
};

}  // namespace

Found find_or_load(varlena* value, const std::optional<StoredIdentity>& identity) {
  Found found{};
  with_scratch([&] { found = Lookup(value, identity).run(); });
  return found;
}

void share_if_due(CacheEntry& entry) {
  if (!entry.candidacy || entry.pins > 0 || entry.standing.epochs < kEpochsBeforeSharing ||
      entry.standing.last_epoch == current_epoch() ||
      GetCurrentStatementStartTimestamp() < entry.candidacy->next_try) {
    return;
  }
  with_scratch([&] { try_sharing(entry, *entry.candidacy); });
}

}  // namespace ac::pg
