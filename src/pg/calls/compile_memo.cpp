#include "pg/calls/compile_memo.h"

#include <bit>

#include "pg/cache/cache.h"
#include "pg/cache/compare_bytes.h"
#include "pg/calls/fixed_arguments.h"
#include "pg/calls/known_calls.h"
#include "pg/values/arguments.h"

extern "C" {
#include "access/parallel.h"
#include "nodes/nodeFuncs.h"
#include "utils/array.h"
}

namespace ac::pg {
namespace {

constexpr size_t kMostArguments = 32;
// After this many new lists in a row, a site caches a list only when it comes a second time.
constexpr uint64 kMostNewLists = 64;

// The planner folds a call of constants, and an aggregate gives each result once. Neither is worth
// a place in the cache.
bool may_repeat(FunctionCallInfo fcinfo) {
  const List* const arguments = arguments_of(fcinfo->flinfo->fn_expr);
  for (int index = 0; index < list_length(arguments); ++index) {
    const Node* const argument =
        strip_implicit_coercions(static_cast<Node*>(list_nth(arguments, index)));
    if (!IsA(argument, Const) && !IsA(argument, Aggref)) return true;
  }
  return false;
}

// Returns the value behind an expanded or indirect pointer, since the pointer itself cannot show
// whether the contents have changed.
const varlena* behind_pointer(varlena* value) {
  if (VARATT_IS_EXTERNAL_EXPANDED(value)) {
    // PL/pgSQL keeps an array's flat form until an element is assigned.
    const auto* const array =
        reinterpret_cast<const ExpandedArrayHeader*>(DatumGetEOHP(PointerGetDatum(value)));
    if (array->ea_magic == EA_MAGIC && array->fvalue != nullptr)
      return reinterpret_cast<const varlena*>(array->fvalue);
  }
  return pg_detoast_datum(value);
}

// Returns the bytes by which to compare an argument, which are empty for NULL. A TOAST pointer is
// compared in place of its value. That holds for one epoch only, so it sets `epoch`.
std::string_view argument_bytes(FunctionCallInfo fcinfo, int index, Passing passing,
                                uint64& epoch) {
  if (PG_ARGISNULL(index)) return "";
  if (passing == Passing::kBoolean) return PG_GETARG_BOOL(index) ? "t" : "f";
  varlena* const raw = raw_argument(fcinfo, index);
  const bool is_on_disk = VARATT_IS_EXTERNAL_ONDISK(raw);
  if (is_on_disk) epoch = current_epoch();
  const varlena* const value = VARATT_IS_EXTERNAL(raw) && !is_on_disk ? behind_pointer(raw) : raw;
  return {reinterpret_cast<const char*>(value), VARSIZE_ANY(value)};
}

// Gives one NOTICE in a statement, when long lists have been compared for some tens of
// milliseconds.
void count_comparison(size_t size) {
  constexpr size_t kLongList = 8 << 10;
  constexpr uint64 kCostlyCount = 1000;
  constexpr uint64 kCostlyBytes = 256 << 20;
  static struct {
    uint64 epoch, count, bytes;
    bool is_reported;
  } spent;
  if (size < kLongList || IsParallelWorker()) return;
  if (spent.epoch != current_epoch()) spent = {current_epoch(), 0, 0, false};
  ++spent.count;
  spent.bytes += size;
  if (spent.is_reported || spent.count < kCostlyCount || spent.bytes < kCostlyBytes) return;
  spent.is_reported = true;
  ereport(NOTICE, errmsg("a long keyword list is being compared again for every row"),
          errdetail("It comes from a column, a variable or an expression that could change."),
          errhint("Compile it where it is made, as in (SELECT ac_compile(array_agg(word)) FROM "
                  "words), or keep the automaton in a table or a variable."));
}

class CompileSite {
 public:
  static CompileSite* create(FunctionCallInfo fcinfo, size_t count) {
    if (count > kMostArguments) elog(ERROR, "too many arguments to remember");
    MemoryContext context = fcinfo->flinfo->fn_mcxt;
    auto* const site = new (MemoryContextAlloc(context, sizeof(CompileSite))) CompileSite;
    site->pin_ = CachePin::create(context);
    for (size_t index = 0; index < count; ++index) {
      if (!is_fixed_argument(fcinfo, static_cast<int>(index))) site->changeable_ |= 1U << index;
    }
    return site;
  }

  varlena* result(FunctionCallInfo fcinfo, std::span<const Passing> passing,
                  CompileFunction compile) {
    if (result_ != nullptr && changeable_ == 0) return result_;
    // A caller may keep one result while it asks for the next, as an exclusion constraint does.
    if (result_ != nullptr && is_as_before(fcinfo, passing)) return pin_->lend_value();
    return find_or_compile(fcinfo, passing, compile);
  }

 private:
  bool is_as_before(FunctionCallInfo fcinfo, std::span<const Passing> passing);
  varlena* find_or_compile(FunctionCallInfo fcinfo, std::span<const Passing> passing,
                           CompileFunction compile);

  CachePin* pin_ = nullptr;
  uint32 changeable_ = 0;  // a bit for each argument
  // This is the result of the call `latest_`, which `pin_` keeps valid, or else null.
  varlena* result_ = nullptr;
  KnownCall latest_;
  uint64 new_lists_running_ = 0;
};

[[gnu::noinline]] bool CompileSite::is_as_before(FunctionCallInfo fcinfo,
                                                 std::span<const Passing> passing) {
  const Call* const before = latest_.get();
  if (before == nullptr) return false;
  uint64 epoch = before->epoch;
  size_t compared = 0;
  for (uint32 rest = changeable_; rest != 0; rest &= rest - 1) {
    const int index = std::countr_zero(rest);
    const std::string_view now = argument_bytes(fcinfo, index, passing[index], epoch);
    if (!are_equal(now, before->arguments[index])) return false;
    compared += now.size();
  }
  if (epoch != before->epoch) return false;
  new_lists_running_ = 0;
  count_comparison(compared);
  return true;
}

[[gnu::noinline]] varlena* CompileSite::find_or_compile(FunctionCallInfo fcinfo,
                                                        std::span<const Passing> passing,
                                                        CompileFunction compile) {
  // An error may be caught, and this site used again.
  result_ = nullptr;
  std::array<std::string_view, kMostArguments> arguments;
  Call call{compile, 0, {arguments.data(), passing.size()}};
  size_t size = 0;
  for (int index = 0; index < std::ssize(passing); ++index) {
    arguments[index] = argument_bytes(fcinfo, index, passing[index], call.epoch);
    size += arguments[index].size();
  }
  bool is_new = false;
  latest_ = KnownCall::find_or_add(call, is_new);
  new_lists_running_ = is_new ? new_lists_running_ + 1 : 0;
  if (new_lists_running_ > kMostNewLists) return compile(fcinfo);

  if (latest_.get()->result_epoch == current_epoch() && pin_->open_known(latest_.get()->result)) {
    count_comparison(size);
  } else {
    varlena* const value = compile(fcinfo);
    pin_->open(value);
    pfree(value);
    if (Call* const known = latest_.get()) {
      known->result = pin_->key();
      known->result_epoch = current_epoch();
    }
  }
  result_ = pin_->value();
  return pin_->lend_value();
}

}  // namespace

varlena* compile_unless_known(FunctionCallInfo fcinfo, std::span<const Passing> arguments,
                              varlena* (*compile)(FunctionCallInfo)) {
  void*& site = fcinfo->flinfo->fn_extra;
  if (site == nullptr) [[unlikely]] {
    if (!may_repeat(fcinfo)) return compile(fcinfo);
    site = CompileSite::create(fcinfo, arguments.size());
  }
  return static_cast<CompileSite*>(site)->result(fcinfo, arguments, compile);
}

}  // namespace ac::pg
