// Release 0.3.0 has the same columns, and its library may still be running, in an old session or
// on a standby. Each library takes the other's edits for markers, and disbelieves the other's
// base, so they can only slow each other down.
#include "pg/lists/list_store.h"

#include "pg/lists/own_edits.h"

extern "C" {
#include "access/heapam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/tableam.h"
#include "access/xact.h"
#include "catalog/index.h"
#include "catalog/pg_am_d.h"
#include "pgstat.h"
#include "storage/latch.h"
#include "storage/lock.h"
#include "storage/predicate.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/fmgroids.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
}

namespace ac::pg {
namespace {

enum Column : uint8_t {
  kSource,
  kWriter,   // the 64-bit id of an edit's top-level transaction, and 0 in a base
  kRemoved,  // written only by 0.3.0
  kAdded,    // written only by 0.3.0
  kHorizon,
  kEntries,
  kSignature,
  kSalted,  // the column `exceptions`: a base's exceptions, or all of an edit but a marker
  kAutomaton,
  kColumns
};

// The running transactions and the hashes of enum labels follow this in the column `signature`.
struct BaseHead {
  // This is "ac-base1", and changes with the layout.
  static constexpr uint64 kMagic = 0x31657361622d6361;

  uint64 magic;
  uint64 options;
  uint64 columns;
  uint64 storage;
  uint64 triggers;
  uint64 next_transaction;
  uint32 running;
  uint32 labels;
};

// The removed entry and the added one follow this.
struct EditHead {
  uint64 columns;
  std::array<uint64, 2> hashes;
  Edit::Kind kind;
  uint16 has_removed;
  uint16 has_added;
};

// The type of the keyword columns cannot be shown, but the operator *< compares values of any type
// byte by byte. Random bytes at the front keep that from revealing the rest.
using Salt = std::array<char, 16>;

template <class T>
void append(StringInfo bytes, const T& value) {
  static_assert(std::has_unique_object_representations_v<T>);
  appendBinaryStringInfo(bytes, reinterpret_cast<const char*>(&value), sizeof value);
}

template <class T>
T take(std::string_view& bytes) {
  T value;
  memcpy(&value, take_bytes(bytes, sizeof value), sizeof value);
  return value;
}

StringInfo salted_bytes() {
  Salt salt;
  if (!pg_strong_random(salt.data(), salt.size())) elog(ERROR, "could not generate random bytes");
  StringInfo bytes = makeStringInfo();
  append(bytes, salt);
  return bytes;
}

std::string_view without_salt(varlena* value) {
  std::string_view bytes = contents_of(pg_detoast_datum_packed(value));
  take<Salt>(bytes);
  return bytes;
}

NullableDatum datum_of(StringInfo bytes) {
  return {PointerGetDatum(cstring_to_text_with_len(bytes->data, bytes->len)), false};
}

using StoreRow = std::array<NullableDatum, kColumns>;

StoreRow row_of(Oid table, uint64 writer) {
  StoreRow row;
  row.fill({0, true});
  row[kSource] = {ObjectIdGetDatum(table), false};
  row[kWriter] = {UInt64GetDatum(writer), false};
  return row;
}

Datum value_in(TupleTableSlot* row, Column column) {
  bool is_null = false;
  const Datum value = slot_getattr(row, column + 1, &is_null);
  return is_null ? 0 : value;
}

// What is stored out of line stays there.
varlena* copy_of(TupleTableSlot* row, Column column) {
  return reinterpret_cast<varlena*>(DatumGetPointer(datumCopy(value_in(row, column), false, -1)));
}

Edit edit_in(TupleTableSlot* row) {
  const Datum value = value_in(row, kSalted);
  if (value == 0) return {};
  std::string_view bytes = without_salt(reinterpret_cast<varlena*>(DatumGetPointer(value)));
  const auto head = take<EditHead>(bytes);
  Edit edit{head.kind, head.columns, head.hashes};
  if (head.has_removed != 0) edit.removed = Entry::unpack(bytes);
  if (head.has_added != 0) edit.added = Entry::unpack(bytes);
  return edit;
}

StoredBase base_in(const RowScan& scan) {
  TupleTableSlot* const row = scan.slot();
  StoredBase base{RowVersion::of(scan.tuple()),
                  DatumGetInt32(value_in(row, kEntries)),
                  {},
                  {DatumGetUInt64(value_in(row, kHorizon)), {}},
                  copy_of(row, kAutomaton),
                  copy_of(row, kSalted)};
  std::string_view bytes = contents_of(pg_detoast_datum_packed(copy_of(row, kSignature)));
  if (bytes.size() < sizeof(BaseHead)) return base;
  const auto head = take<BaseHead>(bytes);
  if (head.magic != BaseHead::kMagic) return base;
  base.signature = {head.options, head.columns, head.storage, head.triggers, {}};
  base.open.next = head.next_transaction;
  for (uint32 i = 0; i < head.running; ++i) base.open.running.push_back(take<uint64>(bytes));
  for (uint32 i = 0; i < head.labels; ++i) base.signature.labels.push_back(take<uint64>(bytes));
  return base;
}

// Only such an index is kept up to date.
bool is_by_source_and_writer(Relation index) {
  const FormData_pg_index* const form = index->rd_index;
  return index->rd_rel->relam == BTREE_AM_OID && form->indisready && form->indnatts == 2 &&
         form->indnkeyatts == 2 && form->indkey.values[0] == kSource + 1 &&
         form->indkey.values[1] == kWriter + 1 && index->rd_indoption[0] == 0 &&
         index->rd_indoption[1] == 0 &&
         heap_attisnull(index->rd_indextuple, Anum_pg_index_indpred, nullptr);
}

// These are object locks on the table, which nothing in PostgreSQL takes. The second only shows
// that the holder of the first is the worker.
enum LockPurpose : uint8_t { kForCompacting, kByWorker };

LOCKTAG lock_tag(Oid table, LockPurpose purpose) {
  LOCKTAG tag;
  SET_LOCKTAG_OBJECT(tag, MyDatabaseId, RelationRelationId, table, purpose);
  return tag;
}

bool try_lock(const LOCKTAG& tag, LOCKMODE mode) {
  return LockAcquire(&tag, mode, false, true) != LOCKACQUIRE_NOT_AVAIL;
}

constexpr uint64 kNoWriter = PG_INT64_MAX;

}  // namespace

ArrayType* StoredBase::exceptions() const {
  const std::string_view bytes = without_salt(salted_exceptions);
  return static_cast<ArrayType*>(memcpy(palloc(bytes.size()), bytes.data(), bytes.size()));
}

ListStore::ListStore(const Installation& installation, Oid table, int lock_mode)
    : installation_(installation), table_(table) {
  // ALTER EXTENSION UPDATE replaces the relation, perhaps while this waits for its lock.
  while ((store_ = try_table_open(installation_.store, lock_mode)) == nullptr) {
    CHECK_FOR_INTERRUPTS();
    installation_ = Installation::of(installation_.trigger_function);
  }
  // Any other index would go stale, and a CLUSTER on it would then lose edits.
  bool has_other_index = false;
  const List* const ids = RelationGetIndexList(store_);
  for (int i = 0; i < list_length(ids); ++i) {
    Relation index = index_open(list_nth_oid(ids, i), lock_mode);
    if (!is_by_source_and_writer(index)) {
      has_other_index |= index->rd_index->indisvalid;
      index_close(index, NoLock);
      continue;
    }
    indexes_.push_back(index);
    if (index->rd_index->indisvalid) std::swap(indexes_[0], indexes_.back());
  }
  if (RelationGetDescr(store_)->natts != kColumns || store_->rd_rel->relam != HEAP_TABLE_AM_OID ||
      has_other_index || indexes_.empty() || !indexes_[0]->rd_index->indisvalid) {
    ereport(
        ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
        errmsg("ac_list_cache is not as the extension created it"),
        errhint("It must use the heap access method, and have one index, on (source, writer)."));
  }
}

void ListStore::close() const {
  for (Relation index : indexes_) index_close(index, NoLock);
  table_close(store_, NoLock);
}

Oid ListStore::storage() const { return store_->rd_rel->relfilenode; }

bool ListStore::is_seen_by(Snapshot snapshot) const {
  return storage_seen(installation_.store, snapshot) == storage();
}

std::array<ScanKeyData, 2> ListStore::keys(StrategyNumber strategy, uint64 writer) const {
  std::array<ScanKeyData, 2> keys;
  ScanKeyInit(keys.data(), kSource + 1, BTEqualStrategyNumber, F_OIDEQ, ObjectIdGetDatum(table_));
  ScanKeyInit(&keys[1], kWriter + 1, strategy,
              strategy == BTEqualStrategyNumber ? F_INT8EQ : F_INT8GE, UInt64GetDatum(writer));
  return keys;
}

std::optional<StoredBase> ListStore::base(Snapshot snapshot) const {
  // While an old snapshot keeps dead bases from being removed, the live one is usually the last.
  auto range = keys(BTEqualStrategyNumber, 0);
  RowScan scan(store_, snapshot, indexes_[0], range, BackwardScanDirection);
  if (!scan.next_visible()) return std::nullopt;
  const StoredBase base = base_in(scan);
  scan.end();
  return base;
}

// Calls visit(scan, writer) for log rows, visible or not, until it returns false. next_writer(id)
// gives the first writer wanted from that id on, and the scan jumps over the rows of the others.
template <class Next, class Visit>
void ListStore::visit_log(Snapshot snapshot, Next next_writer, Visit visit) const {
  for (uint64 wanted = next_writer(1); wanted != kNoWriter;) {
    auto range = keys(BTGreaterEqualStrategyNumber, std::exchange(wanted, kNoWriter));
    for (RowScan scan(store_, snapshot, indexes_[0], range); scan.next();) {
      const uint64 writer = DatumGetUInt64(value_in(scan.slot(), kWriter));
      const uint64 next = next_writer(writer);
      if (next == writer && visit(scan, writer)) continue;
      if (next != writer) wanted = next;
      scan.end();
      break;
    }
  }
}

Growing<Edit> ListStore::edits(Snapshot snapshot, const Selection& selection) const {
  const bool wants_conflicts = selection.searched != nullptr &&
                               CheckForSerializableConflictOutNeeded(selection.searched, snapshot);
  const OpenTransactions unseen = OpenTransactions::of(snapshot);
  const uint64 own = own_transaction();
  // This returns the first selected writer from `from` on whose rows matter. Those of a transaction
  // that the snapshot does not see matter only as conflicts, and all from `unseen.next` on are
  // such, but for this one. Its own rows are skipped if they are to come from OwnEdits.
  const auto next_writer = [&](uint64 from) {
    for (uint64 id = selection.writers.first_from(from);;) {
      if (id == own ? !selection.first_own_row : wants_conflicts || !unseen.contains(id)) return id;
      if (id != own && id >= unseen.next && own < id) return kNoWriter;
      id = selection.writers.first_from(id != own && id >= unseen.next ? own : id + 1);
    }
  };
  Growing<Edit> edits;
  visit_log(snapshot, next_writer, [&](const RowScan& scan, uint64 writer) {
    if (scan.is_visible()) {
      edits.push_back(edit_in(scan.slot()));
    } else if (wants_conflicts) {
      CheckForSerializableConflictOut(selection.searched, static_cast<TransactionId>(writer),
                                      snapshot);
    }
    return edits.size() < selection.limit;
  });
  const OwnEdits* const own_edits = OwnEdits::find(table_);
  if (!selection.first_own_row || own_edits == nullptr) return edits;
  TupleTableSlot* const row = table_slot_create(store_, nullptr);
  for (size_t i = *selection.first_own_row; i < own_edits->rows.size(); ++i) {
    CHECK_FOR_INTERRUPTS();
    // The caller has checked that the snapshot sees them. SnapshotAny takes no predicate lock.
    const bool is_there =
        table_tuple_fetch_row_version(store_, &own_edits->rows[i].place, SnapshotAny, row);
    edits.push_back(is_there ? edit_in(row) : Edit{});
  }
  ExecDropSingleTupleTableSlot(row);
  return edits;
}

Growing<Oid> ListStore::tables(const Installation& installation, Snapshot snapshot) {
  const ListStore all(installation, InvalidOid, AccessShareLock);
  Growing<Oid> tables;
  for (Oid last = InvalidOid;; tables.push_back(last)) {
    ScanKeyData key;
    ScanKeyInit(&key, kSource + 1, BTGreaterStrategyNumber, F_OIDGT, ObjectIdGetDatum(last));
    RowScan scan(all.store_, snapshot, all.indexes_[0], {&key, 1});
    if (!scan.next_visible()) break;
    last = DatumGetObjectId(value_in(scan.slot(), kSource));
    scan.end();
  }
  all.close();
  return tables;
}

Growing<HeapTuple> ListStore::all_rows(const Installation& installation, Snapshot snapshot) {
  const ListStore all(installation, InvalidOid, AccessShareLock);
  Growing<HeapTuple> rows;
  for (RowScan scan(all.store_, snapshot); scan.next_visible();)
    rows.push_back(heap_copytuple(scan.tuple()));
  all.close();
  return rows;
}

void ListStore::add_edit(const Edit& edit, CommandId command) const {
  StoreRow row = row_of(table_, U64FromFullTransactionId(GetTopFullTransactionId()));
  if (edit.kind != Edit::Kind::kMarker) {
    StringInfo bytes = salted_bytes();
    append(bytes, EditHead{edit.columns, edit.hashes, edit.kind, edit.removed.has_value(),
                           edit.added.has_value()});
    if (edit.removed) edit.removed->pack(bytes);
    if (edit.added) edit.added->pack(bytes);
    row[kSalted] = datum_of(bytes);
  }
  OwnEdits::of(installation_, table_).add_row(insert(row, command), command);
}

bool ListStore::try_lock_for_compacting(bool is_in_worker) const {
  const LOCKTAG for_compacting = lock_tag(table_, kForCompacting);
  const LOCKTAG by_worker = lock_tag(table_, kByWorker);
  return (!is_in_worker || try_lock(by_worker, ExclusiveLock)) &&
         try_lock(for_compacting, ExclusiveLock);
}

// To queue for the lock would be to wait for whoever got it next, too.
bool ListStore::lock_after_worker() const {
  const LOCKTAG by_worker = lock_tag(table_, kByWorker);
  while (!try_lock_for_compacting()) {
    if (try_lock(by_worker, ShareLock)) {
      LockRelease(&by_worker, ShareLock, false);
      return try_lock_for_compacting();
    }
    WaitLatch(MyLatch, WL_LATCH_SET | WL_TIMEOUT | WL_EXIT_ON_PM_DEATH, 5, PG_WAIT_EXTENSION);
    ResetLatch(MyLatch);
    CHECK_FOR_INTERRUPTS();
  }
  return true;
}

bool ListStore::is_compacted_after(Snapshot snapshot) const {
  Snapshot latest = push_fresh_snapshot(snapshot->curcid);
  bool is_compacted = false;
  auto range = keys(BTGreaterEqualStrategyNumber, 0);
  for (RowScan scan(store_, snapshot, indexes_[0], range); scan.next();) {
    const bool is_base = value_in(scan.slot(), kWriter) == 0;
    is_compacted |=
        scan.is_visible() ? !scan.is_visible_to(latest) : is_base && scan.is_visible_to(latest);
  }
  PopActiveSnapshot();
  return is_compacted;
}

void ListStore::remove_base(Snapshot snapshot) const {
  auto range = keys(BTEqualStrategyNumber, 0);
  for (RowScan scan(store_, snapshot, indexes_[0], range); scan.next_visible();)
    simple_heap_delete(store_, &scan.tuple()->t_self);
}

void ListStore::remove_edits(Snapshot snapshot) const {
  const std::optional<StoredBase> present = base(snapshot);
  const OpenTransactions writers = present ? present->open : OpenTransactions{};
  visit_log(
      snapshot, [&](uint64 from) { return writers.first_from(from); },
      [&](const RowScan& scan, uint64 /*writer*/) {
        if (scan.is_visible()) simple_heap_delete(store_, &scan.tuple()->t_self);
        return true;
      });
}

void ListStore::add_base(const Signature& signature, Snapshot snapshot, const Contents& contents,
                         varlena* automaton) const {
  const OpenTransactions open = OpenTransactions::of(snapshot);
  StringInfo head = makeStringInfo();
  append(head, BaseHead{BaseHead::kMagic, signature.options, signature.columns, signature.storage,
                        signature.triggers, open.next, static_cast<uint32>(open.running.size()),
                        static_cast<uint32>(signature.labels.size())});
  for (const uint64 id : open.running) append(head, id);
  for (const uint64 hash : signature.labels) append(head, hash);
  StringInfo exceptions = salted_bytes();
  appendBinaryStringInfo(exceptions, reinterpret_cast<const char*>(contents.exceptions),
                         static_cast<int>(VARSIZE(contents.exceptions)));
  StoreRow row = row_of(table_, 0);
  row[kHorizon] = {UInt64GetDatum(open.first_from(0)), false};
  row[kEntries] = {Int32GetDatum(static_cast<int32>(contents.entries.size())), false};
  row[kSignature] = datum_of(head);
  row[kSalted] = datum_of(exceptions);
  row[kAutomaton] = {PointerGetDatum(automaton), false};
  insert(row, GetCurrentCommandId(true));
}

ItemPointerData ListStore::insert(std::span<NullableDatum> row, CommandId command) const {
  std::array<Datum, kColumns> values;
  std::array<bool, kColumns> nulls;
  for (size_t i = 0; i < kColumns; ++i) {
    values[i] = row[i].value;
    nulls[i] = row[i].isnull;
  }
  HeapTuple tuple = heap_form_tuple(RelationGetDescr(store_), values.data(), nulls.data());
  // The flag hides the row and its TOAST chunks from logical decoding.
  heap_insert(store_, tuple, command, HEAP_INSERT_NO_LOGICAL, nullptr);
  for (Relation index : indexes_) {
    index_insert(index, values.data(), nulls.data(), &tuple->t_self, store_, UNIQUE_CHECK_NO, false,
                 BuildDummyIndexInfo(index));
  }
  return tuple->t_self;
}

}  // namespace ac::pg
