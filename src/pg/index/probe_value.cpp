#include "pg/index/probe_value.h"

#include "core/index/probe.h"
#include "pg/bridge.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace ac::pg {
namespace {

std::string_view bytes_in(Datum value) { return contents_of(PG_DETOAST_DATUM_PACKED(value)); }

}  // namespace

Datum make_probe_value(index::Formula probe, double share) {
  varlena* const value = make_varlena(sizeof(float) + probe.bytes().size());
  store(VARDATA(value), static_cast<float>(share));
  probe.bytes().copy(VARDATA(value) + sizeof(float), probe.bytes().size());
  return PointerGetDatum(value);
}

index::Formula probe_in(Datum value) {
  const std::string_view bytes = bytes_in(value);
  return call_core([&] {
    ContextHost host(CurrentMemoryContext);
    return index::checked_probe(host, bytes.substr(std::min(bytes.size(), sizeof(float))));
  });
}

double share_in(Datum value) {
  probe_in(value);
  const auto share = load<float>(bytes_in(value).data());
  return share >= 0 && share <= 1 ? share : 1;
}

Oid probe_type_beside(Oid function) {
  return GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum("ac_probe"),
                         ObjectIdGetDatum(get_func_namespace(function)));
}

AC_SQL_FUNCTION(ac_probe_in) {
  ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
          errmsg("cannot accept a value of type ac_probe"),
          errhint("Search with ac_contains, which makes its own probes."));
  PG_RETURN_VOID();
}

AC_SQL_FUNCTION(ac_probe_out) {
  const index::Formula probe = probe_in(PG_GETARG_DATUM(0));
  PG_RETURN_POINTER(call_core([&] {
    ContextHost host(CurrentMemoryContext);
    Bytes text(host);
    probe.describe(text);
    text.push_back('\0');
    return text.disown();
  }));
}

}  // namespace ac::pg
