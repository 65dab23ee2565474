#include "pg/bridge.h"

#include "core/base/buffer.h"
#include "core/base/error.h"
#include "pg/interrupts.h"

namespace ac::pg {
namespace {

// The error itself stays on PostgreSQL's error stack while C++ unwinds.
class PostgresError : public std::exception {};

struct Failure {
  enum Kind : uint8_t { kPostgres, kCore, kOutOfMemory, kUnexpected };

  Kind kind;
  Fault fault;
  const char* hint;
  std::array<char, 256> message;
};

// The exception must be destroyed before the longjmp, so its details are copied here.
Failure noted;

struct Report {
  int sqlstate;
  const char* hint;
};

Report report_for(const Failure& failure) {
  if (failure.kind == Failure::kOutOfMemory) return {ERRCODE_OUT_OF_MEMORY, nullptr};
  if (failure.kind == Failure::kUnexpected) return {ERRCODE_INTERNAL_ERROR, nullptr};
  switch (failure.fault) {
    case Fault::kInvalidArgument:
      return {ERRCODE_INVALID_PARAMETER_VALUE, nullptr};
    case Fault::kInvalidText:
      return {ERRCODE_CHARACTER_NOT_IN_REPERTOIRE, nullptr};
    case Fault::kSyntax:
      return {ERRCODE_SYNTAX_ERROR, nullptr};
    case Fault::kTooLarge:
      return {ERRCODE_PROGRAM_LIMIT_EXCEEDED, nullptr};
    case Fault::kOverMemoryBudget:
      return {ERRCODE_PROGRAM_LIMIT_EXCEEDED,
              "Raise aho_corasick.max_compile_memory, or split the keyword list."};
    case Fault::kDamaged:
      return {ERRCODE_INVALID_BINARY_REPRESENTATION,
              "Pass a value made by ac_compile_words, ac_compile or another compile function."};
    case Fault::kLaterFormat:
      return {ERRCODE_FEATURE_NOT_SUPPORTED,
              "Update the extension, or compile the keywords again."};
  }
  return {ERRCODE_INTERNAL_ERROR, nullptr};
}

}  // namespace

void note_current_exception() noexcept {
  const auto describe = [](Failure::Kind kind, const char* message) {
    noted.kind = kind;
    noted.hint = nullptr;
    strlcpy(noted.message.data(), message, noted.message.size());
  };
  try {
    throw;
  } catch (const PostgresError&) {
    describe(Failure::kPostgres, "");
  } catch (const Error& error) {
    describe(Failure::kCore, error.what());
    noted.fault = error.fault();
    noted.hint = error.hint();
  } catch (const std::bad_alloc&) {
    describe(Failure::kOutOfMemory, "out of memory");
  } catch (const std::exception& error) {
    describe(Failure::kUnexpected, error.what());
  } catch (...) {
    describe(Failure::kUnexpected, "unknown exception");
  }
}

void raise_noted_exception() {
  if (noted.kind == Failure::kPostgres) PG_RE_THROW();
  const Report report = report_for(noted);
  const char* const hint = noted.hint != nullptr ? noted.hint : report.hint;
  ereport(ERROR, errcode(report.sqlstate), errmsg("%s", noted.message.data()),
          hint != nullptr ? errhint("%s", hint) : 0);
}

void run_throwing(void (*work)(void*), void* state) {
  MemoryContext context = CurrentMemoryContext;
  volatile bool raised = false;
  PG_TRY();
  work(state);
  PG_CATCH();
  raised = true;
  PG_END_TRY();
  if (raised) {
    MemoryContextSwitchTo(context);
    throw PostgresError();
  }
}

void* ContextHost::allocate(size_t size) {
  void* const memory =
      AllocHugeSizeIsValid(size)
          ? MemoryContextAllocExtended(context_, size, MCXT_ALLOC_HUGE | MCXT_ALLOC_NO_OOM)
          : nullptr;
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}

void ContextHost::release(void* memory, size_t /*size*/) noexcept { pfree(memory); }

void ContextHost::poll() {
  if (INTERRUPTS_PENDING_CONDITION() || interrupt_hook != nullptr)
    call_postgres([] { check_for_interrupts(); });
}

Host& ContextHost::lasting() {
  static MemoryContext context = call_postgres([] {
    return AllocSetContextCreate(TopMemoryContext, "aho_corasick character tables",
                                 ALLOCSET_SMALL_SIZES);
  });
  static auto* const host = make_in<ContextHost>(context, context);
  return *host;
}

varlena* make_varlena(size_t size) {
  auto* const value =
      static_cast<varlena*>(ContextHost(CurrentMemoryContext).allocate(VARHDRSZ + size));
  SET_VARSIZE(value, VARHDRSZ + size);
  return value;
}

varlena* make_varlena(std::string_view contents) {
  varlena* const value = make_varlena(contents.size());
  ContextHost host(CurrentMemoryContext);
  paced_copy(host, contents.data(), contents.size(), VARDATA(value));
  return value;
}

}  // namespace ac::pg
