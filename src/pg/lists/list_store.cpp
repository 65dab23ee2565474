#include "pg/lists/list_store.h"

#include <cmath>

extern "C" {
#include "access/heapam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/index.h"
#include "storage/lock.h"
#include "storage/predicate.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"
}

namespace ac::pg {
namespace {

enum Column : uint8_t {
  kSource,
  kWriter,  // 0 in a base
  kRemoved,
  kAdded,
  kHorizon,
  kEntries,
  kSignature,
  kExceptions,
  kAutomaton,
  kColumns
};

using StoreRow = std::array<NullableDatum, kColumns>;

StoreRow row_of(Oid table, uint64 writer) {
  StoreRow row;
  row.fill({0, true});
  row[kSource] = {ObjectIdGetDatum(table), false};
  row[kWriter] = {UInt64GetDatum(writer), false};
  return row;
}

NullableDatum nullable(const void* value) { return {PointerGetDatum(value), value == nullptr}; }

Datum value_in(const RowScan& scan, Column column) {
  bool is_null = false;
  const Datum value = slot_getattr(scan.slot(), column + 1, &is_null);
  return is_null ? 0 : value;
}

// As it is in the row: what is out of line stays there.
varlena* copy_of(const RowScan& scan, Column column) {
  const Datum value = value_in(scan, column);
  return value == 0 ? nullptr
                    : reinterpret_cast<varlena*>(DatumGetPointer(datumCopy(value, false, -1)));
}

}  // namespace

size_t most_pending(size_t entries) {
  return std::max<size_t>(32, static_cast<size_t>(std::sqrt(entries)));
}

bool is_trusted(const std::optional<StoredBase>& base, const Definition& definition) {
  return base && !definition.problem && definition.watch == Definition::Watch::kAlways &&
         base->signature == definition.signature;
}

ListStore::ListStore(const Installation& installation, Oid table, int lock_mode)
    : store_(table_open(installation.store, lock_mode)),
      index_(get_relname_relid("ac_list_cache_index", installation.schema)),
      table_(table) {
  if (RelationGetDescr(store_)->natts != kColumns ||
      IndexGetRelation(index_, true) != installation.store) {
    elog(ERROR, "ac_list_cache or its index is not as the extension created it");
  }
}

void ListStore::close() { table_close(store_, NoLock); }

std::array<ScanKeyData, 2> ListStore::keys(StrategyNumber strategy, RegProcedure test,
                                           uint64 writer) const {
  std::array<ScanKeyData, 2> keys;
  ScanKeyInit(keys.data(), kSource + 1, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(table_));
  ScanKeyInit(&keys[1], kWriter + 1, strategy, test, UInt64GetDatum(writer));
  return keys;
}

std::optional<StoredBase> ListStore::base(Snapshot snapshot) const {
  auto range = keys(BTEqualStrategyNumber, F_INT8EQ, 0);
  RowScan scan(store_, snapshot, index_, range);
  if (!scan.next_visible()) return std::nullopt;
  const StoredBase base{RowVersion::of(scan.tuple()),
                        DatumGetUInt64(value_in(scan, kHorizon)),
                        DatumGetInt32(value_in(scan, kEntries)),
                        contents_of(pg_detoast_datum_packed(copy_of(scan, kSignature))),
                        copy_of(scan, kAutomaton),
                        copy_of(scan, kExceptions)};
  scan.end();
  return base;
}

Growing<Edit> ListStore::edits(Snapshot snapshot, uint64 horizon, Relation searched) const {
  Growing<Edit> edits;
  auto range = keys(BTGreaterEqualStrategyNumber, F_INT8GE, std::max<uint64>(horizon, 1));
  for (RowScan scan(store_, snapshot, index_, range); scan.next();) {
    const uint64 writer = DatumGetUInt64(value_in(scan, kWriter));
    if (scan.is_visible()) {
      edits.push_back(
          {RowVersion::of(scan.tuple()), writer, copy_of(scan, kRemoved), copy_of(scan, kAdded)});
    } else if (searched != nullptr && CheckForSerializableConflictOutNeeded(searched, snapshot)) {
      CheckForSerializableConflictOut(searched, static_cast<TransactionId>(writer), snapshot);
    }
  }
  return edits;
}

Growing<Oid> ListStore::tables(const Installation& installation, Snapshot snapshot) {
  ListStore all(installation, InvalidOid, AccessShareLock);
  Growing<Oid> tables;
  for (Oid last = InvalidOid;; tables.push_back(last)) {
    ScanKeyData key;
    ScanKeyInit(&key, kSource + 1, BTGreaterStrategyNumber, F_OIDGT, ObjectIdGetDatum(last));
    RowScan scan(all.store_, snapshot, all.index_, {&key, 1});
    if (!scan.next_visible()) break;
    last = DatumGetObjectId(value_in(scan, kSource));
    scan.end();
  }
  all.close();
  return tables;
}

void ListStore::add_edit(const Entry* removed, const Entry* added, CommandId command) const {
  StoreRow row = row_of(table_, U64FromFullTransactionId(GetTopFullTransactionId()));
  if (removed != nullptr) row[kRemoved] = nullable(removed->pack());
  if (added != nullptr) row[kAdded] = nullable(added->pack());
  insert(row, command);
}

bool ListStore::lock_for_folding(bool may_wait) const {
  LOCKTAG tag;
  SET_LOCKTAG_OBJECT(tag, MyDatabaseId, RelationRelationId, table_, 0);
  return LockAcquire(&tag, ExclusiveLock, false, !may_wait) != LOCKACQUIRE_NOT_AVAIL;
}

void ListStore::remove_all(Snapshot snapshot) const {
  auto range = keys(BTGreaterEqualStrategyNumber, F_INT8GE, 0);
  for (RowScan scan(store_, snapshot, index_, range); scan.next_visible();)
    simple_heap_delete(store_, &scan.tuple()->t_self);
}

void ListStore::add_base(const StoredBase& base) const {
  StoreRow row = row_of(table_, 0);
  row[kHorizon] = {UInt64GetDatum(base.horizon), false};
  row[kEntries] = {Int32GetDatum(base.entries), false};
  row[kSignature] = nullable(
      cstring_to_text_with_len(base.signature.data(), static_cast<int>(base.signature.size())));
  row[kExceptions] = nullable(base.exceptions);
  row[kAutomaton] = nullable(base.automaton);
  insert(row, GetCurrentCommandId(true));
}

void ListStore::insert(std::span<NullableDatum> row, CommandId command) const {
  std::array<Datum, kColumns> values;
  std::array<bool, kColumns> nulls;
  for (size_t i = 0; i < kColumns; ++i) {
    values[i] = row[i].value;
    nulls[i] = row[i].isnull;
  }
  HeapTuple tuple = heap_form_tuple(RelationGetDescr(store_), values.data(), nulls.data());
  heap_insert(store_, tuple, command, 0, nullptr);
  // There are two while REINDEX CONCURRENTLY runs. Each is on the first two columns.
  const List* const indexes = RelationGetIndexList(store_);
  for (int i = 0; i < list_length(indexes); ++i) {
    Relation index = index_open(list_nth_oid(indexes, i), RowExclusiveLock);
    const FormData_pg_index* const form = index->rd_index;
    if (form->indisready && form->indnatts == 2 && form->indkey.values[0] == kSource + 1 &&
        form->indkey.values[1] == kWriter + 1) {
      index_insert(index, values.data(), nulls.data(), &tuple->t_self, store_, UNIQUE_CHECK_NO,
                   false, BuildDummyIndexInfo(index));
    }
    index_close(index, NoLock);
  }
}

}  // namespace ac::pg
