#include "pg/calls/compile_arguments.h"

#include "pg/values/arguments.h"
#include "pg/values/server_charset.h"

extern "C" {
#include "lib/stringinfo.h"
}

namespace ac::pg {
namespace {

// Converts an array to the form of Options::suffixes.
std::string_view suffixes_argument(FunctionCallInfo fcinfo, int index) {
  Elements given(fcinfo, index, "suffixes");
  StringInfoData suffixes;
  initStringInfo(&suffixes);
  for (int i = 0; i < given.count(); ++i) {
    CHECK_FOR_INTERRUPTS();
    const std::string_view suffix = given.next_text().value_or("");
    if (suffix.empty()) continue;
    appendBinaryStringInfo(&suffixes, suffix.data(), static_cast<int>(suffix.size()));
    appendStringInfoChar(&suffixes, '\0');
  }
  return {suffixes.data, static_cast<size_t>(suffixes.len)};
}

}  // namespace

Elements::Elements(FunctionCallInfo fcinfo, int index, const char* name)
    : Elements(PG_ARGISNULL(index) ? nullptr : PG_GETARG_ARRAYTYPE_P(index), name) {}

Elements::Elements(ArrayType* array, const char* name) : name_(name) {
  if (array == nullptr) return;
  if (ARR_NDIM(array) > 1) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s must be an array of one dimension, not %d", name, ARR_NDIM(array)));
  }
  count_ = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
  data_size_ = ARR_SIZE(array) - ARR_DATA_OFFSET(array);
  iterator_ = array_create_iterator(array, 0, nullptr);
}

Elements::Elements(FunctionCallInfo fcinfo, int index, const char* name, const Elements& keywords)
    : Elements(fcinfo, index, name) {
  if (exist() && count_ != keywords.count_) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s must be as many as %s: %d, not %d", name, keywords.name_, keywords.count_,
                   count_));
  }
}

std::optional<Datum> Elements::next() {
  Datum value = 0;
  bool is_null = true;
  if (!exist() || !array_iterate(iterator_, &value, &is_null) || is_null) return std::nullopt;
  return value;
}

Field Elements::next_text() {
  const std::optional<Datum> value = next();
  return value ? Field(contents_of(reinterpret_cast<varlena*>(DatumGetPointer(*value)))) : Field();
}

std::string_view char_map_of(Jsonb* map) {
  if (!JB_ROOT_IS_OBJECT(map)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("char_map must be a JSON object"),
            errhint(R"(Map characters to strings, as in {"@": "a"}, or call ac_char_map.)"));
  }
  StringInfoData pairs;
  initStringInfo(&pairs);
  JsonbIterator* iterator = JsonbIteratorInit(&map->root);
  std::string_view key;
  JsonbValue item;
  while (const JsonbIteratorToken token = JsonbIteratorNext(&iterator, &item, true)) {
    CHECK_FOR_INTERRUPTS();
    if (token != WJB_KEY && token != WJB_VALUE) continue;
    if (item.type != jbvString) {
      ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
              errmsg("char_map must map \"%.*s\" to a string", quoted_size(key), key.data()),
              errhint("To skip a character, map it to an empty string."));
    }
    if (token == WJB_KEY) key = {item.val.string.val, static_cast<size_t>(item.val.string.len)};
    appendBinaryStringInfo(&pairs, item.val.string.val, item.val.string.len);
    appendStringInfoChar(&pairs, '\0');
  }
  return {pairs.data, static_cast<size_t>(pairs.len)};
}

void refuse_case_flags_for_rules(const char* what) {
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("a list of rules cannot have %s", what),
          errhint("In a rule, write = before a keyword that must keep its case."));
}

Options option_arguments(FunctionCallInfo fcinfo, int first) {
  return {.ignore_case = bool_argument(fcinfo, first, "ignore_case"),
          .whole_words = bool_argument(fcinfo, first + 1, "whole_words"),
          .ignore_accents = bool_argument(fcinfo, first + 2, "ignore_accents"),
          .normalize_unicode = bool_argument(fcinfo, first + 3, "normalize_unicode"),
          .collapse_whitespace = bool_argument(fcinfo, first + 4, "collapse_whitespace"),
          .word_chars = text_argument(fcinfo, first + 5, "word_chars")};
}

Options word_option_arguments(FunctionCallInfo fcinfo, int first) {
  Options options = option_arguments(fcinfo, first);
  options.word_joiners = text_argument(fcinfo, first + 6, "word_joiners");
  if (!PG_ARGISNULL(first + 7)) options.char_map = char_map_of(PG_GETARG_JSONB_P(first + 7));
  if (!PG_ARGISNULL(first + 8)) options.locale = text_argument(fcinfo, first + 8, "locale");
  if (PG_NARGS() == first + 9) return options;
  options.plurals = bool_argument(fcinfo, first + 9, "plurals");
  options.suffixes = suffixes_argument(fcinfo, first + 10);
  options.disguises = bool_argument(fcinfo, first + 11, "disguises");
  return options;
}

}  // namespace ac::pg
