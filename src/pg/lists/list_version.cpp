#include "pg/lists/list_version.h"

#include "pg/calls/edited_list.h"
#include "pg/lists/compaction.h"

extern "C" {
#include "access/htup_details.h"
#include "access/relation.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/pg_class.h"
#include "storage/predicate.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"
#include "utils/syscache.h"
}

namespace ac::pg {
namespace {

using Warnings = ListCompiler::Warnings;
using Watch = Definition::Watch;

// The most recently used first. A version with a stored base takes some kilobytes.
std::array<ListVersion*, 64> versions{};

varlena* copy_to(MemoryContext context, const void* value) {
  return static_cast<varlena*>(
      memcpy(MemoryContextAlloc(context, VARSIZE_ANY(value)), value, VARSIZE_ANY(value)));
}

// A relation that was truncated or rewritten after a snapshot looks empty to it.
bool sees_storage(Oid relation, Snapshot snapshot) {
  Relation catalog = table_open(RelationRelationId, AccessShareLock);
  ScanKeyData key;
  ScanKeyInit(&key, Anum_pg_class_oid, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(relation));
  const auto storage_for = [&](Snapshot viewer) {
    SysScanDesc scan = systable_beginscan(catalog, ClassOidIndexId, true, viewer, 1, &key);
    HeapTuple tuple = systable_getnext(scan);
    const Oid storage = tuple == nullptr
                            ? InvalidOid
                            : reinterpret_cast<Form_pg_class>(GETSTRUCT(tuple))->relfilenode;
    systable_endscan(scan);
    return storage;
  };
  const bool is_same = storage_for(snapshot) == storage_for(nullptr);
  table_close(catalog, AccessShareLock);
  return is_same;
}

// With no log to tell a serializable transaction of the writers that it does not see, the table
// must.
void look_for_conflicts(Relation table, Snapshot snapshot) {
  if (!CheckForSerializableConflictOutNeeded(table, snapshot)) return;
  SysScanDesc scan = systable_beginscan(table, InvalidOid, false, snapshot, 0, nullptr);
  while (systable_getnext(scan) != nullptr) CHECK_FOR_INTERRUPTS();
  systable_endscan(scan);
}

}  // namespace

struct ListVersion::Reading {
  std::optional<RowVersion> base_version() const {
    return base ? std::optional(base->version) : std::nullopt;
  }

  Relation table;
  Snapshot snapshot;
  uint64 horizon;
  const Definition& definition;
  const ListStore& store;
  std::optional<StoredBase> base;
  // It has word of every change that the snapshot sees.
  bool is_log_whole;
};

const ListVersion& ListVersion::of(Oid function, Oid table, Snapshot snapshot) {
  ListVersion** place = std::find_if(versions.begin(), versions.end() - 1, [&](ListVersion* each) {
    return each != nullptr && each->table_ == table;
  });
  std::rotate(versions.begin(), place, place + 1);
  ListVersion*& version = versions[0];
  if (version != nullptr && version->table_ != table)
    MemoryContextDelete(std::exchange(version, nullptr)->context_);
  const Moment moment = Moment::of(table, snapshot);
  if (version != nullptr && version->moment_ == moment) return *version;

  MemoryContext scratch = AllocSetContextCreate(CurrentMemoryContext, "aho_corasick list reading",
                                                ALLOCSET_DEFAULT_SIZES);
  MemoryContext caller = MemoryContextSwitchTo(scratch);
  const Installation installation = *Installation::of(function);
  Relation source = open_source(table, AccessShareLock);
  const Definition definition = Definition::require(installation, source, snapshot);
  if (const std::optional<Problem> refusal = definition.refusal_to_read(source)) refusal->raise();
  Moment::set_apart_from_next(source);
  PredicateLockRelation(source, snapshot);
  ListStore store(installation, table, AccessShareLock);
  const Reading reading{source,
                        snapshot,
                        horizon_of(snapshot),
                        definition,
                        store,
                        store.base(snapshot),
                        definition.watch == Watch::kAlways && !may_have_queued_edits(source)};
  if (version == nullptr || !version->carries_over_to(reading)) {
    ListVersion* const previous = std::exchange(version, build(reading, version));
    if (previous != nullptr) MemoryContextDelete(previous->context_);
    release_dropped();
  }
  version->moment_ = moment;
  if (version->is_due_a_fold_) fold_at_commit(installation, table);
  store.close();
  relation_close(source, NoLock);
  MemoryContextSwitchTo(caller);
  MemoryContextDelete(scratch);
  return *version;
}

void ListVersion::release_dropped() {
  for (ListVersion*& version : versions) {
    if (version != nullptr && version->own_base_ != nullptr &&
        !SearchSysCacheExists1(RELOID, ObjectIdGetDatum(version->table_))) {
      MemoryContextDelete(std::exchange(version, nullptr)->context_);
    }
  }
}

bool ListVersion::carries_over_to(const Reading& reading) {
  if (!follows_log_ || !reading.is_log_whole || reading.horizon < horizon_ ||
      reading.definition.signature != signature_ || reading.base_version() != base_version_) {
    return false;
  }
  const Growing<Edit> edits = reading.store.edits(reading.snapshot, horizon_, reading.table);
  if (!std::equal(
          edits.begin(), edits.end(), recent_.begin(), recent_.end(),
          [](const Edit& edit, const RowVersion& known) { return edit.version == known; })) {
    return false;
  }
  note_recent(reading, edits);
  return true;
}

void ListVersion::note_recent(const Reading& reading, std::span<const Edit> edits) {
  MemoryContext caller = MemoryContextSwitchTo(context_);
  recent_.clear();
  for (const Edit& edit : edits) {
    if (edit.writer >= reading.horizon) recent_.push_back(edit.version);
  }
  horizon_ = reading.horizon;
  MemoryContextSwitchTo(caller);
}

ListVersion* ListVersion::build(const Reading& reading, const ListVersion* previous) {
  static uint64 count = 0;
  const Definition& definition = reading.definition;
  // It goes with the statement's memory, unless it is finished.
  MemoryContext context =
      AllocSetContextCreate(CurrentMemoryContext, "aho_corasick list", ALLOCSET_SMALL_SIZES);
  auto* const version = new (MemoryContextAlloc(context, sizeof(ListVersion))) ListVersion;
  version->context_ = context;
  version->table_ = RelationGetRelid(reading.table);
  version->serial_ = ++count;
  version->base_version_ = reading.base_version();
  char* const signature =
      static_cast<char*>(MemoryContextAlloc(context, definition.signature.size()));
  version->signature_ = {signature,
                         definition.signature.copy(signature, definition.signature.size())};
  // An old snapshot sees its own new triggers, but not all that was done before they watched.
  version->follows_log_ =
      reading.is_log_whole && !(definition.is_uncommitted && IsolationUsesXactSnapshot());

  const StoredBase* const base = is_trusted(reading.base, definition) ? &*reading.base : nullptr;
  const Growing<Edit> edits = reading.store.edits(
      reading.snapshot,
      base != nullptr ? std::min(base->horizon, reading.horizon) : reading.horizon, reading.table);
  version->note_recent(reading, edits);
  std::optional<Difference> difference;
  if (base != nullptr && reading.is_log_whole) {
    difference = Difference::from_edits(
        definition, CachePin::create(CurrentMemoryContext)->open(base->automaton), edits);
  }
  if (difference) {
    version->stored_base_ = copy_to(context, base->automaton);
    version->take(reading, *difference, base->exceptions);
    // A fold is for editors to pay for, unless they have all passed it up.
    version->is_due_a_fold_ = edits.size() >= 2 * most_pending(base->entries);
  } else {
    version->take_from_table(reading, previous);
    version->is_due_a_fold_ = definition.watch <= Watch::kOnOrigin;
  }
  MemoryContextSetParent(context, TopMemoryContext);
  return version;
}

// Comparing the table with a base is many times quicker than compiling it.
void ListVersion::take_from_table(const Reading& reading, const ListVersion* previous) {
  const Definition& definition = reading.definition;
  if (definition.watch != Watch::kAlways) look_for_conflicts(reading.table, reading.snapshot);
  follows_log_ = follows_log_ && sees_storage(table_, reading.snapshot) &&
                 sees_storage(definition.installation.store, reading.snapshot);
  const Contents contents = Contents::of(definition, reading.table, reading.snapshot);
  auto* const exceptions = reinterpret_cast<varlena*>(contents.exceptions);
  const auto takes_from = [&](const Automaton& base, varlena* its_exceptions, size_t limit) {
    if (contents_of(pg_detoast_datum(its_exceptions)) != contents_of(exceptions)) return false;
    const std::optional<Difference> difference =
        Difference::from_entries(definition, base, contents.entries, limit);
    if (difference) take(reading, *difference, exceptions);
    return difference.has_value();
  };
  const size_t limit = 8 * most_pending(contents.entries.size());
  if (reading.base && is_trusted(reading.base, definition) &&
      takes_from(CachePin::create(CurrentMemoryContext)->open(reading.base->automaton),
                 reading.base->exceptions, limit)) {
    stored_base_ = copy_to(context_, reading.base->automaton);
    return;
  }
  own_base_ = CachePin::create(context_);
  own_exceptions_ = copy_to(context_, exceptions);
  // Ids that the list makes up must not depend on what this backend has seen before.
  if (previous == nullptr || previous->own_base_ == nullptr || previous->signature_ != signature_ ||
      !takes_from(own_base_->open(previous->own_base_->value()), previous->own_exceptions_,
                  definition.has(Definition::kId) ? limit : 0)) {
    own_base_->open(ListCompiler(definition).compile(contents, Warnings::kHidden));
  }
}

void ListVersion::take(const Reading& reading, const Difference& difference, varlena* exceptions) {
  if (difference.empty()) return;
  added_ = copy_to(context_,
                   ListCompiler(reading.definition)
                       .compile(difference.added, DatumGetArrayTypeP(PointerGetDatum(exceptions)),
                                ListCompiler::Ids::kKeys, Warnings::kHidden));
  MemoryContext caller = MemoryContextSwitchTo(context_);
  for (const int32_t id : difference.removed) removed_.push_back(id);
  MemoryContextSwitchTo(caller);
}

Datum ListVersion::open(MemoryContext context) const {
  if (added_ != nullptr) {
    return make_edited_list(context, own_base_ != nullptr ? own_base_->value() : stored_base_,
                            removed_, added_);
  }
  if (own_base_ == nullptr) {
    CachePin* const pin = CachePin::create(context);
    pin->open(stored_base_);
    return PointerGetDatum(pin->value());
  }
  MemoryContext caller = MemoryContextSwitchTo(context);
  const varlena* const value = own_base_->lend_value();
  MemoryContextSwitchTo(caller);
  return PointerGetDatum(value);
}

}  // namespace ac::pg
