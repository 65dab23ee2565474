#include "pg/call_site.h"

#include "pg/arguments.h"
#include "pg/results.h"
#include "pg/server_charset.h"
#include "pg/settings.h"

namespace ac::pg {
namespace {

// A parameter does not count: in PL/pgSQL a call site outlives its variables' values.
bool is_constant_argument(FunctionCallInfo fcinfo, int index) {
  const List* const arguments = arguments_of(fcinfo->flinfo->fn_expr);
  return index < list_length(arguments) && IsA(list_nth(arguments, index), Const);
}

void require_type(const Automaton& automaton, DocumentType type) {
  const bool binary = automaton.options().binary;
  if (binary == (type == DocumentType::kBinary)) return;
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("cannot search a %s document with a %s automaton", binary ? "text" : "binary",
                 binary ? "binary" : "text"),
          errhint("Use ac_compile for text documents and ac_compile_binary for bytea documents."));
}

}  // namespace

Charset& charset_for(DocumentType type) {
  return type == DocumentType::kBinary ? Charset::loose_utf8() : server_charset();
}

CallSite& CallSite::of(FunctionCallInfo fcinfo) {
  FmgrInfo* const call = fcinfo->flinfo;
  if (call->fn_extra == nullptr) {
    CachePin* const pin = CachePin::create(call->fn_mcxt);
    const bool is_constant = is_constant_argument(fcinfo, 1);
    call->fn_extra = call_core([&] {
      return make_in<CallSite>(call->fn_mcxt, call->fn_mcxt, pin, is_constant, chosen_simd());
    });
  }
  return *static_cast<CallSite*>(call->fn_extra);
}

CallSite::CallSite(MemoryContext context, CachePin* pin, bool automaton_is_constant, Simd simd)
    : host_(context),
      pin_(pin),
      automaton_is_constant_(automaton_is_constant),
      tally_(host_),
      tagger_(host_),
      search_(host_, {simd}) {}

const Automaton& CallSite::open_automaton(FunctionCallInfo fcinfo, DocumentType type) {
  if (holds_constant_) return pin_->reopen();
  const Automaton& automaton = pin_->open(raw_argument(fcinfo, 1));
  require_type(automaton, type);
  holds_constant_ = automaton_is_constant_;
  return automaton;
}

TupleDesc CallSite::row_type(FunctionCallInfo fcinfo) {
  if (row_type_ == nullptr) {
    MemoryContext caller = MemoryContextSwitchTo(fcinfo->flinfo->fn_mcxt);
    row_type_ = result_row_type(fcinfo);
    MemoryContextSwitchTo(caller);
  }
  return row_type_;
}

}  // namespace ac::pg
