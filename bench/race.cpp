// Lets SQL functions and Hyperscan take turns over the same rows, in one backend's memory.
// A function is called as the executor calls it. Hyperscan is called directly, and pays for no SQL.
// PostgreSQL raises errors by longjmp, so nothing here has a destructor.
#include <hs.h>

#include <chrono>
#include <limits>
#include <span>

#include "pg/api.h"

extern "C" {
#include "catalog/pg_collation.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/guc.h"
#include "utils/lsyscache.h"

PG_MODULE_MAGIC;
}

namespace {

using Values = std::span<const Datum>;

template <class T>
T* allocate(size_t count) {
  // NOLINTNEXTLINE(bugprone-sizeof-expression): T may be a pointer
  return static_cast<T*>(palloc0(count * sizeof(T)));
}

// Of a text[] or bytea[] with no NULL.
Values elements_of(ArrayType* array) {
  Datum* values = nullptr;
  int count = 0;
  deconstruct_array(array, ARR_ELEMTYPE(array), -1, false, TYPALIGN_INT, &values, nullptr, &count);
  return {values, static_cast<size_t>(count)};
}

std::string_view contents_of(Datum value) {
  return ac::pg::contents_of(reinterpret_cast<const varlena*>(value));
}

void check(hs_error_t status) {
  if (status != HS_SUCCESS && status != HS_SCAN_TERMINATED)
    elog(ERROR, "Hyperscan failed with status %d", status);
}

class Entrant {
 public:
  // The sum of the rows' counts. A boolean counts as 0 or 1.
  virtual int64 pass(Values rows) = 0;

  double best_seconds = std::numeric_limits<double>::infinity();
  int64 count = 0;

 protected:
  ~Entrant() = default;
};

class Hyperscan final : public Entrant {
 public:
  Hyperscan(std::string_view name, std::string_view serialized)
      : stop_(name.ends_with("first") ? 1 : 0) {
    check(hs_deserialize_database(serialized.data(), serialized.size(), &database_));
    check(hs_alloc_scratch(database_, &scratch_));
  }

  int64 pass(Values rows) override {
    const auto on_match = [](unsigned /*id*/, unsigned long long /*from*/,
                             unsigned long long /*to*/, unsigned /*flags*/, void* self) {
      ++static_cast<Hyperscan*>(self)->matches_;
      return static_cast<Hyperscan*>(self)->stop_;
    };
    matches_ = 0;
    for (const Datum row : rows) {
      const std::string_view text = contents_of(row);
      check(hs_scan(database_, text.data(), text.size(), 0, scratch_, on_match, this));
    }
    return matches_;
  }

 private:
  hs_database_t* database_ = nullptr;
  hs_scratch_t* scratch_ = nullptr;
  int stop_;
  int64 matches_ = 0;
};

// function(column, constant automaton[, 'overlapping'])
class SqlFunction final : public Entrant {
 public:
  SqlFunction(Oid function, Datum automaton)
      : row_context_(AllocSetContextCreate(CurrentMemoryContext, "row", ALLOCSET_DEFAULT_SIZES)),
        call_(static_cast<FunctionCallInfo>(palloc0(SizeForFunctionCallInfo(3)))) {
    const Datum mode = CStringGetTextDatum("overlapping");
    const Oid collation = DEFAULT_COLLATION_OID;
    List* arguments = lappend(NIL, makeVar(1, 1, TEXTOID, -1, collation, 0));
    arguments = lappend(arguments, makeConst(BYTEAOID, -1, 0, -1, automaton, false, false));
    arguments = lappend(arguments, makeConst(TEXTOID, -1, collation, -1, mode, false, false));
    fmgr_info(function, &function_);
    function_.fn_expr = reinterpret_cast<Node*>(makeFuncExpr(
        function, get_func_rettype(function), list_truncate(arguments, function_.fn_nargs), 0,
        collation, COERCE_EXPLICIT_CALL));
    InitFunctionCallInfoData(*call_, &function_, function_.fn_nargs, collation, nullptr, nullptr);
    call_->args[1].value = automaton;
    call_->args[2].value = mode;
  }

  int64 pass(Values rows) override {
    MemoryContext caller = MemoryContextSwitchTo(row_context_);
    int64 sum = 0;
    for (const Datum row : rows) {
      call_->args[0].value = row;
      sum += DatumGetInt64(FunctionCallInvoke(call_));
      if (!row_context_->isReset) MemoryContextReset(row_context_);
    }
    MemoryContextSwitchTo(caller);
    return sum;
  }

 private:
  MemoryContext row_context_;
  FunctionCallInfo call_;
  FmgrInfo function_{};
};

Entrant* make_entrant(Datum name, Datum automaton) {
  if (contents_of(name).starts_with("hyperscan_"))
    return new (allocate<Hyperscan>(1)) Hyperscan(contents_of(name), contents_of(automaton));
  const Datum function =
      DirectFunctionCall1(regprocedurein, CStringGetDatum(TextDatumGetCString(name)));
  return new (allocate<SqlFunction>(1)) SqlFunction(DatumGetObjectId(function), automaton);
}

// A very short pass is repeated, or it would measure only what the entrant before it left cached.
void take_turn(Entrant& entrant, Values rows) {
  constexpr double kShortestTurn = 0.001;
  for (double turn = 0; turn < kShortestTurn;) {
    CHECK_FOR_INTERRUPTS();
    const auto start = std::chrono::steady_clock::now();
    const int64 count = entrant.pass(rows);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    if (count != entrant.count) elog(ERROR, "two passes over the same rows counted differently");
    entrant.best_seconds = std::min(entrant.best_seconds, elapsed.count());
    turn += elapsed.count();
  }
}

}  // namespace

// race(rows text[], entrants text[], simd text[], automata bytea[], rounds integer): for each
// entrant in turn, its best time in seconds and its count. An entrant is a function's signature, or
// "hyperscan_{all,first}".
AC_SQL_FUNCTION(race) {
  const Values rows = elements_of(PG_GETARG_ARRAYTYPE_P(0));
  const Values names = elements_of(PG_GETARG_ARRAYTYPE_P(1));
  const Values engines = elements_of(PG_GETARG_ARRAYTYPE_P(2));
  const Values automata = elements_of(PG_GETARG_ARRAYTYPE_P(3));
  if (names.size() != engines.size() || names.size() != automata.size())
    elog(ERROR, "each entrant needs one instruction set and one automaton");
  // So that what Hyperscan holds goes with the statement. It needs no more than palloc's alignment.
  check(hs_set_database_allocator(palloc, pfree));
  check(hs_set_scratch_allocator(palloc, pfree));

  const std::span entrants(allocate<Entrant*>(names.size()), names.size());
  for (size_t i = 0; i < entrants.size(); ++i) {
    // A call site reads this at its first row, and keeps to it.
    set_config_option("aho_corasick.simd", TextDatumGetCString(engines[i]), PGC_USERSET,
                      PGC_S_SESSION, GUC_ACTION_LOCAL, true, ERROR, false);
    entrants[i] = make_entrant(names[i], automata[i]);
    entrants[i]->count = entrants[i]->pass(rows);
  }
  for (int round = 0; round < PG_GETARG_INT32(4); ++round) {
    for (Entrant* const entrant : entrants) take_turn(*entrant, rows);
  }

  auto* const results = allocate<Datum>(2 * entrants.size());
  for (size_t i = 0; i < entrants.size(); ++i) {
    results[2 * i] = Float8GetDatum(entrants[i]->best_seconds);
    results[2 * i + 1] = Float8GetDatum(static_cast<double>(entrants[i]->count));
  }
  PG_RETURN_ARRAYTYPE_P(construct_array(results, 2 * entrants.size(), FLOAT8OID, sizeof(float8),
                                        FLOAT8PASSBYVAL, TYPALIGN_DOUBLE));
}

// hyperscan_compile(keywords text[], caseless boolean): literals in block mode, for all that this
// CPU has, serialized.
AC_SQL_FUNCTION(hyperscan_compile) {
  const Values keywords = elements_of(PG_GETARG_ARRAYTYPE_P(0));
  auto* const literals = allocate<const char*>(keywords.size());
  auto* const lengths = allocate<size_t>(keywords.size());
  auto* const flags = allocate<unsigned>(keywords.size());
  auto* const ids = allocate<unsigned>(keywords.size());
  for (size_t i = 0; i < keywords.size(); ++i) {
    literals[i] = contents_of(keywords[i]).data();
    lengths[i] = contents_of(keywords[i]).size();
    flags[i] = PG_GETARG_BOOL(1) ? HS_FLAG_CASELESS : 0;
    ids[i] = i;
  }

  // The compiler is C++, and must not meet an allocator that raises.
  check(hs_set_allocator(nullptr, nullptr));
  hs_database_t* database = nullptr;
  hs_compile_error_t* error = nullptr;
  if (hs_compile_lit_multi(literals, flags, ids, lengths, keywords.size(), HS_MODE_BLOCK, nullptr,
                           &database, &error) != HS_SUCCESS) {
    elog(ERROR, "Hyperscan refused the list: %s", error->message);
  }
  char* serialized = nullptr;
  size_t size = 0;
  check(hs_serialize_database(database, &serialized, &size));
  check(hs_free_database(database));
  text* const result = cstring_to_text_with_len(serialized, static_cast<int>(size));
  free(serialized);
  PG_RETURN_BYTEA_P(result);
}
