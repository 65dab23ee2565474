#include "pg/calls/call_site.h"

#include "pg/calls/edited_list.h"
#include "pg/calls/fixed_arguments.h"
#include "pg/settings.h"
#include "pg/values/arguments.h"
#include "pg/values/results.h"
#include "pg/values/server_charset.h"

namespace ac::pg {
namespace {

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

CallSite* CallSite::create(FunctionCallInfo fcinfo) {
  MemoryContext context = fcinfo->flinfo->fn_mcxt;
  const List* const arguments = arguments_of(fcinfo->flinfo->fn_expr);
  CachePin* const pin = CachePin::create(
      context, list_length(arguments) < 2
                   ? nullptr
                   : without_relabeling(static_cast<Node*>(list_nth(arguments, 1))));
  const bool is_fixed = is_fixed_argument(fcinfo, 1);
  return call_core(
      [&] { return make_in<CallSite>(context, context, pin, is_fixed, chosen_simd()); });
}

CallSite::CallSite(MemoryContext context, CachePin* pin, bool automaton_is_fixed, Simd simd)
    : host_(context),
      pin_(pin),
      automaton_is_fixed_(automaton_is_fixed),
      row_memo_(context),
      tally_(host_),
      tagger_(host_),
      search_(host_, {simd}) {}

const Automaton& CallSite::open_automaton(varlena* value, DocumentType type) {
  // An error may be caught, and this site used again.
  unchanged_ = nullptr;
  const Automaton* const edited = edited_list_in(value);
  const Automaton& automaton = edited != nullptr ? *edited : pin_->open(value);
  require_type(automaton, type);
  if (charset_ == nullptr) charset_ = call_core([&] { return &charset_for(type); });
  if (edited == nullptr) unchanged_ = automaton_is_fixed_ ? value : pin_->value();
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
