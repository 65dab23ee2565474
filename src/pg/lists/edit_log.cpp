#include "pg/lists/edit_log.h"

#include <cmath>

namespace ac::pg {
namespace {

using Watch = Definition::Watch;

// True if only renames lead from one version of the triggers to the other.
bool are_same_triggers(uint64 earlier, uint64 later, std::span<const Edit> edits) {
  for (size_t steps = 0; earlier != later; ++steps) {
    const auto rename = std::ranges::find_if(edits, [&](const Edit& edit) {
      return edit.kind == Edit::Kind::kRename && edit.hashes[0] == earlier;
    });
    if (rename == edits.end() || steps == edits.size()) return false;
    earlier = rename->hashes[1];
  }
  return true;
}

bool is_current(const Signature& base, const Signature& present, std::span<const Edit> edits) {
  return base.options == present.options && base.columns == present.columns &&
         base.storage == present.storage && std::ranges::includes(present.labels, base.labels) &&
         are_same_triggers(base.triggers, present.triggers, edits);
}

EditLog read_log(const ListStore& store, const Definition& definition, Snapshot snapshot,
                 Relation searched, bool is_glance) {
  EditLog log{store.base(snapshot)};
  const size_t most = most_pending(log.base && !definition.problem ? log.base->entries : 0);
  const OpenTransactions writers = log.base ? log.base->open : OpenTransactions{};
  log.edits = store.edits(
      snapshot, {.writers = writers, .searched = searched, .limit = is_glance ? most : SIZE_MAX});
  if (definition.watch == Watch::kOnOrigin) log.edits_until_due = 0;
  if (definition.watch != Watch::kAlways || !store.is_seen_by(snapshot)) return log;

  log.is_base_current = log.base && !definition.problem &&
                        is_current(log.base->signature, definition.signature, log.edits);
  log.is_complete = log.is_base_current && std::ranges::all_of(log.edits, [&](const Edit& edit) {
                      return can_replay(edit, definition.signature);
                    });
  // A list with a problem cannot be compiled, but its log must still be cut from time to time.
  log.edits_until_due =
      log.is_complete || definition.problem ? static_cast<int64>(most) - std::ssize(log.edits) : 0;
  return log;
}

}  // namespace

size_t most_pending(size_t entries) {
  return std::max<size_t>(32, static_cast<size_t>(std::sqrt(entries)));
}

bool can_replay(const Edit& edit, const Signature& signature) {
  if (edit.kind != Edit::Kind::kChange) return edit.kind == Edit::Kind::kRename;
  return edit.columns == signature.columns && std::ranges::all_of(edit.hashes, [&](uint64 label) {
           return label == 0 || std::ranges::binary_search(signature.labels, label);
         });
}

EditLog EditLog::read(const ListStore& store, const Definition& definition, Snapshot snapshot,
                      Relation searched) {
  return read_log(store, definition, snapshot, searched, false);
}

EditLog EditLog::glance(const ListStore& store, const Definition& definition, Snapshot snapshot) {
  return read_log(store, definition, snapshot, nullptr, true);
}

}  // namespace ac::pg
