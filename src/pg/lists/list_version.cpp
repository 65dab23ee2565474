#include "pg/lists/list_version.h"

#include "pg/calls/edited_list.h"
#include "pg/lists/list_compiler.h"
#include "pg/lists/requests.h"

extern "C" {
#include "access/xact.h"
#include "storage/predicate.h"
#include "storage/proc.h"
#include "utils/rel.h"
#include "utils/syscache.h"
#include "utils/timestamp.h"
}

namespace ac::pg {
namespace {

using Watch = Definition::Watch;

// The most recently used is first. Keeping many costs little, as they pin no stored base.
std::array<ListVersion*, 64> versions{};

template <class Value>
Value* copy_to(MemoryContext context, const Value* value) {
  return static_cast<Value*>(
      memcpy(MemoryContextAlloc(context, VARSIZE_ANY(value)), value, VARSIZE_ANY(value)));
}

bool are_equal(const ArrayType* left, const ArrayType* right) {
  return VARSIZE(left) == VARSIZE(right) && memcmp(left, right, VARSIZE(left)) == 0;
}

std::optional<RowVersion> version_of(const std::optional<StoredBase>& base) {
  return base ? std::optional(base->version) : std::nullopt;
}

// If no log tells a serializable transaction of the writers that it does not see, the table must.
void look_for_conflicts(Relation table, Snapshot snapshot) {
  if (!CheckForSerializableConflictOutNeeded(table, snapshot)) return;
  SysScanDesc scan = systable_beginscan(table, InvalidOid, false, snapshot, 0, nullptr);
  while (systable_getnext(scan) != nullptr) CHECK_FOR_INTERRUPTS();
  systable_endscan(scan);
}

}  // namespace

const ListVersion* ListVersion::recall(const Moment& moment) {
  const auto found = std::ranges::find_if(versions, [&](const ListVersion* each) {
    return each != nullptr && each->table_ == moment.table;
  });
  return found != versions.end() && (*found)->moment_ == moment ? *found : nullptr;
}

const ListVersion& ListVersion::of(const OpenList& list, const Moment& moment) {
  const auto place = std::find_if(versions.begin(), versions.end() - 1, [&](ListVersion* each) {
    return each != nullptr && each->table_ == moment.table;
  });
  std::rotate(versions.begin(), place, place + 1);
  ListVersion*& kept = versions[0];
  if (kept != nullptr && kept->table_ != moment.table)
    MemoryContextDelete(std::exchange(kept, nullptr)->context_);

  const Definition& definition = list.definition;
  PredicateLockRelation(list.table, list.snapshot);
  const bool is_logged = definition.watch == Watch::kAlways && list.store.is_seen_by(list.snapshot);
  if (!is_logged) look_for_conflicts(list.table, list.snapshot);
  const bool has_logged_all =
      is_logged && !may_have_queued_edits(list.table, definition.signature.triggers);
  ListVersion* version = kept != nullptr && has_logged_all ? kept->follow(list) : nullptr;
  if (version == nullptr) version = build(list, kept, has_logged_all);
  version->moment_ = moment;
  if (version != kept) {
    MemoryContextSetParent(version->context_, TopMemoryContext);
    if (ListVersion* const previous = std::exchange(kept, version))
      MemoryContextDelete(previous->context_);
    release_dropped();
  }
  return *version;
}

void ListVersion::release_dropped() {
  // The first is in use, and its table is locked.
  for (ListVersion*& version : std::span(versions).subspan(1)) {
    if (version != nullptr && version->own_base_ != nullptr &&
        !SearchSysCacheExists1(RELOID, ObjectIdGetDatum(version->table_))) {
      MemoryContextDelete(std::exchange(version, nullptr)->context_);
    }
  }
}

// A version goes with the statement's memory, unless of() keeps it.
ListVersion* ListVersion::create(const OpenList& list) {
  static uint64 count = 0;
  MemoryContext context =
      AllocSetContextCreate(CurrentMemoryContext, "aho_corasick list", ALLOCSET_SMALL_SIZES);
  auto* const version = new (MemoryContextAlloc(context, sizeof(ListVersion))) ListVersion;
  version->context_ = context;
  version->table_ = RelationGetRelid(list.table);
  version->serial_ = ++count;
  version->options_ = list.definition.signature.options;
  return version;
}

bool ListVersion::can_follow(const OpenList& list, const std::optional<StoredBase>& base) const {
  if (!position_ || position_->signature != list.definition.signature ||
      position_->storage != list.store.storage() || position_->base != version_of(base) ||
      !OpenTransactions::of(list.snapshot).is_no_earlier_than(position_->open)) {
    return false;
  }
  const OwnEdits* const own = OwnEdits::find(table_);
  const size_t read = position_->own_rows;
  if (own == nullptr) return read == 0;
  return own->are_all_seen_by(list.snapshot) && read <= own->rows.size() &&
         (read == 0 || own->rows[read - 1].serial == position_->own_serial);
}

// Returns this version if nothing is new, a new one if there are edits, or null if it cannot tell.
ListVersion* ListVersion::follow(const OpenList& list) {
  const Definition& definition = list.definition;
  const std::optional<StoredBase> base = list.store.base(list.snapshot);
  if (!position_ || !can_follow(list, base)) return nullptr;
  const size_t own_rows = position_->own_rows;
  const Growing<Edit> edits = list.store.edits(
      list.snapshot,
      {.writers = position_->open, .first_own_row = own_rows, .searched = list.table});
  // The processes of a parallel query must make up the same ids.
  if (IsInParallelMode() && !definition.has(Definition::kId) &&
      !(is_made_afresh_ && edits.empty())) {
    return nullptr;
  }
  ListVersion* next = this;
  if (!edits.empty()) {
    if (!std::ranges::all_of(
            edits, [&](const Edit& edit) { return can_replay(edit, definition.signature); }))
      return nullptr;
    const std::optional<Difference> difference = difference_.after(definition, open_base(), edits);
    if (!difference) return nullptr;
    const OwnEdits* const own = OwnEdits::find(table_);
    if (own != nullptr && own->rows.size() > own_rows) own_edits_cost_ += difference->cost();
    next = create(list);
    if (should_compile_own_base(list)) {
      next->compile_own_base(list, Contents::of(definition, list.table, list.snapshot));
    } else {
      next->take_base_of(*this);
      next->take(list, *difference, base);
    }
    next->is_made_afresh_ = false;
    next->own_edits_cost_ = own_edits_cost_;
    next->edits_until_due_ = edits_until_due_ - std::ssize(edits);
    next->last_request_ = last_request_;
  }
  next->note_position(list, base);
  next->request_worker_if_due(list);
  return next;
}

// No worker can compact edits that are not committed, so a transaction that edits and searches by
// turns would compile ever more of them each time. It starts again from a base of its own whenever
// they have cost as much as that will, unless that might run into the statement's timeout.
bool ListVersion::should_compile_own_base(const OpenList& list) {
  constexpr size_t kCostOfAnyCompile = 1024;
  constexpr size_t kFewestEntriesAMillisecond = 100;
  const size_t entries = open_base().keywords().keyword_count();
  if (own_edits_cost_ <= entries + kCostOfAnyCompile || !list.definition.sees_rows ||
      (StatementTimeout > 0 && entries > kFewestEntriesAMillisecond * StatementTimeout)) {
    return false;
  }
  own_edits_cost_ = 0;
  return true;
}

ListVersion* ListVersion::build(const OpenList& list, const ListVersion* previous,
                                bool has_logged_all) {
  const Definition& definition = list.definition;
  ListVersion* const version = create(list);
  const EditLog log = EditLog::read(list.store, definition, list.snapshot, list.table);
  // The request comes first, in case what follows is cancelled.
  version->edits_until_due_ = log.edits_until_due;
  if (previous != nullptr) version->last_request_ = previous->last_request_;
  version->request_worker_if_due(list);

  std::optional<Difference> difference;
  if (log.base && log.is_complete && has_logged_all) {
    version->take_stored_base(log.base->automaton);
    difference = Difference{}.after(definition, version->open_base(), log.edits);
  }
  if (difference) {
    version->take(list, *difference, log.base);
  } else {
    version->read_table(list, log, previous);
  }
  if (has_logged_all) version->note_position(list, log.base);
  return version;
}

// Comparing the table with a base is several times quicker than compiling it.
void ListVersion::read_table(const OpenList& list, const EditLog& log,
                             const ListVersion* previous) {
  const Definition& definition = list.definition;
  definition.require_rows();
  const Contents contents = Contents::of(definition, list.table, list.snapshot);
  const auto takes_difference = [&](const ArrayType* exceptions, size_t limit) {
    const std::optional<Difference> difference =
        are_equal(exceptions, contents.exceptions)
            ? Difference::between(definition, open_base(), contents.entries, limit)
            : std::nullopt;
    if (difference) take(list, *difference, log.base);
    return difference.has_value();
  };
  const size_t limit = contents.entries.size() / 4 + most_pending(0);
  if (log.base && log.base->signature.options == definition.signature.options) {
    take_stored_base(log.base->automaton);
    if (takes_difference(log.base->exceptions(), limit)) return;
  }
  // Ids that the list makes up must not depend on what this backend has seen before.
  if (previous != nullptr && previous->own_base_ != nullptr &&
      previous->options_ == definition.signature.options) {
    take_base_of(*previous);
    if (takes_difference(own_exceptions_, definition.has(Definition::kId) ? limit : 0)) return;
  }
  compile_own_base(list, contents);
}

void ListVersion::compile_own_base(const OpenList& list, const Contents& contents) {
  if (own_base_ == nullptr) own_base_ = CachePin::create(context_);
  own_base_->open(ListCompiler(list.definition).compile(contents, Warnings::kHidden));
  own_exceptions_ = copy_to(context_, contents.exceptions);
}

void ListVersion::take_stored_base(varlena* automaton) {
  stored_base_ = copy_to(context_, automaton);
}

void ListVersion::take_base_of(const ListVersion& other) {
  if (other.own_base_ == nullptr) return take_stored_base(other.stored_base_);
  own_base_ = CachePin::create(context_);
  // The other version's pin keeps it in the cache.
  if (!own_base_->open_known(other.own_base_->key())) own_base_->open(other.own_base_->value());
  own_exceptions_ = copy_to(context_, other.own_exceptions_);
}

const Automaton& ListVersion::open_base() const {
  return own_base_ != nullptr ? own_base_->reopen()
                              : CachePin::create(CurrentMemoryContext)->open(stored_base_);
}

void ListVersion::take(const OpenList& list, const Difference& difference,
                       const std::optional<StoredBase>& stored) {
  if (difference.empty()) return;
  ArrayType* const exceptions =
      own_base_ == nullptr && stored ? stored->exceptions() : own_exceptions_;
  added_ = copy_to(context_, ListCompiler(list.definition)
                                 .compile(difference.numbered(list.definition, open_base()),
                                          exceptions, ListCompiler::Ids::kKeys, Warnings::kHidden));
  MemoryContext caller = MemoryContextSwitchTo(context_);
  difference_.removed.assign(difference.removed);
  for (const Entry& entry : difference.added) difference_.added.push_back(entry.copy());
  MemoryContextSwitchTo(caller);
}

void ListVersion::note_position(const OpenList& list, const std::optional<StoredBase>& base) {
  const OwnEdits* const own = OwnEdits::find(table_);
  const OpenTransactions open = OpenTransactions::of(list.snapshot);
  const Signature& signature = list.definition.signature;
  // The earlier position's arrays are used again. It is unset meanwhile, in case memory runs out.
  Position position = std::exchange(position_, std::nullopt).value_or(Position{});
  if (own != nullptr && !own->are_all_seen_by(list.snapshot)) return;
  MemoryContext caller = MemoryContextSwitchTo(context_);
  position.signature.labels.assign(signature.labels);
  position.open.running.assign(open.running);
  MemoryContextSwitchTo(caller);
  const size_t own_rows = own == nullptr ? 0 : own->rows.size();
  position_ = {{signature.options, signature.columns, signature.storage, signature.triggers,
                position.signature.labels},
               list.store.storage(),
               version_of(base),
               {open.next, position.open.running},
               own_rows,
               own_rows == 0 ? 0 : own->rows.back().serial};
}

void ListVersion::request_worker_if_due(const OpenList& list) {
  if (edits_until_due_ > 0) {
    last_request_ = 0;
  } else if (OwnEdits* const own = OwnEdits::find(table_)) {
    own->needs_worker = true;
  } else if (const TimestampTz now = GetCurrentTimestamp(); now >= last_request_ + USECS_PER_SEC) {
    // An old snapshot goes on finding the list due, whatever a worker does.
    last_request_ = now;
    prepare_for_requests();
    request_compaction(list.definition.installation.trigger_function, table_, Cause::kSearch);
  }
}

Datum ListVersion::open(MemoryContext context) const {
  if (added_ != nullptr) {
    return make_edited_list(context, own_base_ != nullptr ? own_base_->value() : stored_base_,
                            difference_.removed, added_);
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
