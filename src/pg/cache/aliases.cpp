#include "pg/cache/aliases.h"

#include "core/base/buffer.h"
#include "pg/bridge.h"

extern "C" {
#include "utils/hsearch.h"
}

namespace ac::pg {
namespace {

// Many rows may hold equal automata, each under a TOAST pointer of its own.
constexpr int kMostAliases = 4096;

using Kind = Fingerprint::Kind;

}  // namespace

// Followed in memory by the bytes that it views.
struct AliasList::Alias {
  Fingerprint fingerprint;
  std::optional<StoredIdentity> identity;
  uint64 hash;
  uint64 epoch;
  AliasList* list;
  dlist_node by_use;

  bool is_current() const { return fingerprint.kind == Kind::kWhole || epoch == current_epoch(); }
  bool is_expired() const { return !is_current() && !identity; }
};

struct AliasList::Slot {
  uint64 hash;
  Alias* alias;
};

AliasList::Slot* AliasList::find_slot(uint64 hash, int action) {
  static HTAB* slots = nullptr;
  if (slots == nullptr) {
    HASHCTL control{};
    control.keysize = sizeof hash;
    control.entrysize = sizeof(Slot);
    slots = hash_create("aho_corasick cache aliases", 16, &control, HASH_ELEM | HASH_BLOBS);
  }
  return static_cast<Slot*>(hash_search(slots, &hash, static_cast<HASHACTION>(action), nullptr));
}

CacheEntry* AliasList::find_owner(const Fingerprint& fingerprint) {
  const Slot* const slot = find_slot(fingerprint.hash(), HASH_FIND);
  if (slot == nullptr) return nullptr;
  Alias* const alias = slot->alias;
  if (alias->is_expired() || alias->fingerprint != fingerprint) return nullptr;
  if (!alias->is_current()) {
    const auto* const pointer = reinterpret_cast<const varlena*>(fingerprint.bytes.data());
    if (StoredIdentity::of(pointer) != alias->identity) return nullptr;
    alias->epoch = current_epoch();
  }
  dlist_move_tail(&alias->list->oldest_first_, &alias->by_use);
  return alias->list->owner_;
}

void AliasList::init(CacheEntry* owner, MemoryContext context) {
  owner_ = owner;
  context_ = context;
  dlist_init(&oldest_first_);
  count_ = 0;
}

void AliasList::add(const Fingerprint& fingerprint, const std::optional<StoredIdentity>& identity) {
  const uint64 hash = fingerprint.hash();
  if (const Slot* const taken = find_slot(hash, HASH_FIND)) forget(taken->alias);
  while (count_ > 0) {
    Alias* const oldest = dlist_head_element(Alias, by_use, &oldest_first_);
    if (count_ < kMostAliases && !oldest->is_expired()) break;
    forget(oldest);
  }

  Alias* const alias = call_core([&] {
    ContextHost host(context_);
    Bytes memory(host);
    memory.reserve(sizeof(Alias) + fingerprint.bytes.size());
    memory.resize(sizeof(Alias));
    append(memory, fingerprint.bytes);
    return reinterpret_cast<Alias*>(memory.disown());
  });
  const char* const bytes = reinterpret_cast<const char*>(alias + 1);
  *alias = {{fingerprint.kind, {bytes, fingerprint.bytes.size()}},
            identity,
            hash,
            current_epoch(),
            this,
            {}};
  find_slot(hash, HASH_ENTER)->alias = alias;
  dlist_push_tail(&oldest_first_, &alias->by_use);
  ++count_;
}

bool AliasList::latest_is(const Fingerprint& fingerprint) {
  if (count_ == 0) return false;
  const Alias* const latest = dlist_tail_element(Alias, by_use, &oldest_first_);
  return latest->is_current() && latest->fingerprint == fingerprint;
}

void AliasList::forget_all() {
  while (count_ > 0) forget(dlist_head_element(Alias, by_use, &oldest_first_));
}

void AliasList::forget(Alias* alias) {
  find_slot(alias->hash, HASH_REMOVE);
  dlist_delete(&alias->by_use);
  --alias->list->count_;
  pfree(alias);
}

}  // namespace ac::pg
