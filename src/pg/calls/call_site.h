// What one call in a query keeps from row to row, and how it reads the arguments that every
// searching function starts with: (document, automaton).
#pragma once

#include "core/match/tagger.h"
#include "core/match/tally.h"
#include "pg/bridge.h"
#include "pg/cache/cache.h"
#include "pg/values/document_argument.h"
#include "pg/values/row_memo.h"

extern "C" {
#include "access/tupdesc.h"
}

namespace ac::pg {

enum class DocumentType : uint8_t { kText, kBinary };

// Call this inside call_core().
Charset& charset_for(DocumentType type);

inline bool has_null_input(FunctionCallInfo fcinfo) { return PG_ARGISNULL(0) || PG_ARGISNULL(1); }

class CallSite {
 public:
  static CallSite& of(FunctionCallInfo fcinfo) {
    void*& site = fcinfo->flinfo->fn_extra;
    if (site == nullptr) [[unlikely]]
      site = create(fcinfo);
    return *static_cast<CallSite*>(site);
  }

  CallSite(MemoryContext context, CachePin* pin, bool automaton_is_fixed, Simd simd);

  // Returns work(automaton, document), which runs inside call_core().
  template <class Work>
  auto run(FunctionCallInfo fcinfo, DocumentType type, Reading reading, Work work) {
    varlena* const value = raw_argument(fcinfo, 1);
    const Automaton& automaton = value == unchanged_ ? pin_->reopen() : open_automaton(value, type);
    return call_core(
        [&] { return work(automaton, document_of(raw_argument(fcinfo, 0), reading, *charset_)); });
  }

  // Returns the row type of a function that returns rows or a record.
  TupleDesc row_type(FunctionCallInfo fcinfo);

  Search& search() { return search_; }
  Tally& tally() { return tally_; }
  Tagger& tagger() { return tagger_; }
  RowMemo& row_memo() { return row_memo_; }

 private:
  static CallSite* create(FunctionCallInfo fcinfo);
  const Automaton& open_automaton(varlena* value, DocumentType type);

  ContextHost host_;
  CachePin* pin_;
  bool automaton_is_fixed_;
  // An address that can only be that of the automaton held: a fixed argument's, or else that of the
  // cache's own copy, which is what ac_compile returns.
  const varlena* unchanged_ = nullptr;
  Charset* charset_ = nullptr;
  TupleDesc row_type_ = nullptr;
  RowMemo row_memo_;
  Tally tally_;
  Tagger tagger_;
  Search search_;
};

}  // namespace ac::pg
