#include "pg/calls/edited_list.h"

#include "core/automaton/recompile.h"
#include "pg/bridge.h"
#include "pg/cache/cache.h"
#include "pg/settings.h"

extern "C" {
#include "utils/expandeddatum.h"
}

namespace ac::pg {
namespace {

struct EditedList {
  ExpandedObjectHeader header;
  const Automaton* automaton;
  varlena* flat;  // compiled when first needed
};

const varlena* flat_value(ExpandedObjectHeader* header) {
  auto* const list = reinterpret_cast<EditedList*>(header);
  if (list->flat != nullptr) return list->flat;
  MemoryContext scratch =
      AllocSetContextCreate(CurrentMemoryContext, "aho_corasick compile", ALLOCSET_DEFAULT_SIZES);
  MemoryContext caller = MemoryContextSwitchTo(scratch);
  list->flat = call_core([&] {
    ContextHost host(scratch);
    varlena* value = nullptr;
    recompile(host, *list->automaton->edits(), max_compile_memory(), [&](size_t size) {
      value = static_cast<varlena*>(ContextHost(header->eoh_context).allocate(VARHDRSZ + size));
      SET_VARSIZE(value, VARHDRSZ + size);
      return reinterpret_cast<uint8_t*>(VARDATA(value));
    });
    return value;
  });
  MemoryContextSwitchTo(caller);
  MemoryContextDelete(scratch);
  return list->flat;
}

const ExpandedObjectMethods kMethods{
    [](ExpandedObjectHeader* header) -> Size { return VARSIZE(flat_value(header)); },
    [](ExpandedObjectHeader* header, void* out, Size size) {
      std::memcpy(out, flat_value(header), size);
    }};

}  // namespace

Datum make_edited_list(MemoryContext context, varlena* base, std::span<const int32_t> removed,
                       varlena* added) {
  MemoryContext own = AllocSetContextCreate(context, "aho_corasick edits", ALLOCSET_SMALL_SIZES);
  auto* const list = static_cast<EditedList*>(MemoryContextAllocZero(own, sizeof(EditedList)));
  EOH_init_header(&list->header, &kMethods, own);
  const Automaton& base_automaton = CachePin::create(own)->open(base);
  const Automaton& added_automaton = CachePin::create(own)->open(added);
  list->automaton = call_core([&] {
    Host& host = *make_in<ContextHost>(own, own);
    return make_in<Automaton>(own, host,
                              *make_in<Edits>(own, host, base_automaton, removed, added_automaton));
  });
  return EOHPGetRODatum(&list->header);
}

const Automaton* edited_list_in(varlena* value) {
  if (!VARATT_IS_EXTERNAL_EXPANDED(value)) return nullptr;
  ExpandedObjectHeader* const header = DatumGetEOHP(PointerGetDatum(value));
  return header->eoh_methods == &kMethods ? reinterpret_cast<EditedList*>(header)->automaton
                                          : nullptr;
}

}  // namespace ac::pg
