// ac_char_map: the ready maps, as jsonb.
#include "core/spelling/ready_maps.h"
#include "pg/bridge.h"
#include "pg/values/server_charset.h"

extern "C" {
#include "utils/array.h"
#include "utils/jsonb.h"
}

namespace ac::pg {
namespace {

// Returns nothing if the database's encoding cannot represent the text. Call it inside call_core().
std::optional<JsonbValue> json_string(std::string_view text) {
  const std::optional<std::string_view> spelling = server_charset().try_encode(text);
  if (!spelling) return std::nullopt;
  JsonbValue value{};
  value.type = jbvString;
  value.val.string.val = VARDATA(make_varlena(*spelling));
  value.val.string.len = static_cast<int>(spelling->size());
  return value;
}

void add_map(const ReadyMap& map, JsonbParseState** object) {
  const auto add_entry = [&](std::string_view from, std::string_view to) {
    std::optional<JsonbValue> key = json_string(from);
    std::optional<JsonbValue> value = json_string(to);
    if (!key || !value) return;
    call_postgres([&] {
      pushJsonbValue(object, WJB_KEY, &*key);
      pushJsonbValue(object, WJB_VALUE, &*value);
    });
  };
  call_core([&] {
    ContextHost host(CurrentMemoryContext);
    map.for_each_entry(host, std::cref(add_entry));
  });
}

// Returns the index in kReadyMaps of the map with this name.
size_t map_named(Datum name, bool is_null) {
  constexpr const char* kNames = R"(use "leet", "lookalikes", "separators" or "kana")";
  if (is_null) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("map name must not be null: %s", kNames));
  }
  const std::string_view given = contents_of(DatumGetTextPP(name));
  for (size_t index = 0; index < kReadyMaps.size(); ++index) {
    const std::string_view known = kReadyMaps[index].name;
    if (given.size() == known.size() &&
        pg_strncasecmp(given.data(), known.data(), known.size()) == 0)
      return index;
  }
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("unknown map \"%.*s\": %s", quoted_size(given), given.data(), kNames));
}

}  // namespace

AC_SQL_FUNCTION(ac_char_map) {
  ArrayType* const names = PG_GETARG_ARRAYTYPE_P(0);
  if (ARR_NDIM(names) > 1) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("names must be a one-dimensional array"));
  }
  JsonbParseState* object = nullptr;
  pushJsonbValue(&object, WJB_BEGIN_OBJECT, nullptr);
  std::array<bool, kReadyMaps.size()> is_added{};
  ArrayIterator iterator = array_create_iterator(names, 0, nullptr);
  Datum name = 0;
  for (bool is_null = false; array_iterate(iterator, &name, &is_null);) {
    CHECK_FOR_INTERRUPTS();
    const size_t index = map_named(name, is_null);
    if (!std::exchange(is_added[index], true)) add_map(kReadyMaps[index], &object);
  }
  PG_RETURN_JSONB_P(JsonbValueToJsonb(pushJsonbValue(&object, WJB_END_OBJECT, nullptr)));
}

}  // namespace ac::pg
