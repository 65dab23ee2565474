// What one call in a query keeps from row to row, and how it reads the arguments that every
// searching function starts with: (document, automaton).
#pragma once

#include "core/match/tagger.h"
#include "core/match/tally.h"
#include "pg/bridge.h"
#include "pg/cache/cache.h"
#include "pg/toast_reader.h"

extern "C" {
#include "access/tupdesc.h"
}

namespace ac::pg {

enum class DocumentType : uint8_t { kText, kBinary };
// A large value stored out of line and uncompressed can be read a slice at a time.
enum class Reading : uint8_t { kInSlices, kWhole };

// Inside call_core().
Charset& charset_for(DocumentType type);

inline bool has_null_input(FunctionCallInfo fcinfo) { return PG_ARGISNULL(0) || PG_ARGISNULL(1); }

class CallSite {
 public:
  static CallSite& of(FunctionCallInfo fcinfo);

  CallSite(MemoryContext context, CachePin* pin, bool automaton_is_constant, Simd simd);

  // Returns work(automaton, document), which runs inside call_core().
  template <class Work>
  auto run(FunctionCallInfo fcinfo, DocumentType type, Reading reading, Work work) {
    const Automaton& automaton = open_automaton(fcinfo, type);
    varlena* const raw = raw_argument(fcinfo, 0);
    if (reading == Reading::kInSlices && ToastReader::is_worth_it(raw)) {
      return call_core([&] {
        ToastReader reader(raw);
        return work(automaton, Document(reader, reader.size(), charset_for(type)));
      });
    }
    const bool is_toasted = VARATT_IS_EXTERNAL(raw) || VARATT_IS_COMPRESSED(raw);
    const std::string_view bytes = contents_of(is_toasted ? pg_detoast_datum_packed(raw) : raw);
    return call_core([&] { return work(automaton, Document(bytes, charset_for(type))); });
  }

  // Of a function that returns rows or a record.
  TupleDesc row_type(FunctionCallInfo fcinfo);

  Search& search() { return search_; }
  Tally& tally() { return tally_; }
  Tagger& tagger() { return tagger_; }

 private:
  const Automaton& open_automaton(FunctionCallInfo fcinfo, DocumentType type);

  ContextHost host_;
  CachePin* pin_;
  bool automaton_is_constant_;
  bool holds_constant_ = false;
  TupleDesc row_type_ = nullptr;
  Tally tally_;
  Tagger tagger_;
  Search search_;
};

}  // namespace ac::pg
