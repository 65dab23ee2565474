// ac_read_list.
#include "core/files/decoding.h"
#include "core/files/keyword_file.h"
#include "pg/values/arguments.h"
#include "pg/values/results.h"
#include "pg/values/server_charset.h"

extern "C" {
#include "mb/pg_wchar.h"
#include "utils/builtins.h"
}

namespace ac::pg {
namespace {

Field optional_text(FunctionCallInfo fcinfo, int index) {
  return PG_ARGISNULL(index) ? Field() : contents_of(PG_GETARG_TEXT_PP(index));
}

// ICU's name for an encoding that may be named as PostgreSQL does.
const char* encoding_argument(FunctionCallInfo fcinfo, int index) {
  if (PG_ARGISNULL(index)) return nullptr;
  const char* const name = text_to_cstring(PG_GETARG_TEXT_PP(index));
  // "Unicode" is UTF-8 to PostgreSQL, and UTF-16 to Windows.
  if (pg_strcasecmp(name, "unicode") == 0) return nullptr;
  const int encoding = pg_char_to_encoding(name);
  if (encoding == PG_UHC) return "windows-949";
  if (encoding == PG_WIN874) return "windows-874";
  const char* const known = encoding >= 0 ? get_encoding_name_for_icu(encoding) : nullptr;
  return known != nullptr ? known : name;
}

// As a file's own text would be. Inside call_core().
Field column_name(Host& host, Field given, Bytes& out) {
  if (!given) return given;
  Bytes scratch(host);
  out = decode_file(host, to_stored_text(*given, scratch), "UTF-8");
  return trimmed(host, view_of(out));
}

// The names in a row, for a message. Inside call_core().
varlena* list_of_columns(Host& host, const CsvRow& header) {
  constexpr size_t kLongestList = 1000;
  Bytes list(host);
  for (size_t index = 0; index < header.size() && list.size() < kLongestList; ++index) {
    if (header[index].empty()) continue;
    const std::string_view name = server_charset().try_encode(header[index]).value_or("?");
    append(list, list.empty() ? "\"" : ", \"");
    append(list, name.substr(0, quoted_size(name)));
    append(list, "\"");
  }
  return make_varlena(list.empty() ? "none" : view_of(list));
}

[[noreturn]] void refuse_missing(std::string_view column, varlena* found) {
  ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
          errmsg("the file has no column \"%.*s\"; its columns are %s", quoted_size(column),
                 column.data(), text_to_cstring(found)),
          errhint("Name columns of its header. A file with no header needs no column names."));
}

}  // namespace

AC_SQL_FUNCTION(ac_read_list) {
  RowSet rows(fcinfo);
  if (PG_ARGISNULL(0)) PG_RETURN_VOID();
  const std::string_view bytes = contents_of(PG_GETARG_BYTEA_PP(0));
  const Field keyword_column = optional_text(fcinfo, 1);
  const Field label_column = optional_text(fcinfo, 2);
  const char* const encoding = encoding_argument(fcinfo, 3);
  const bool has_comments = bool_argument(fcinfo, 4, "comments");
  if (label_column && !keyword_column) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("label_column needs keyword_column"));
  }
  TupleDesc row_type = result_row_type(fcinfo);

  std::string_view missing;
  varlena* columns = nullptr;
  bool has_keywords = false;
  call_core([&] {
    ContextHost host(CurrentMemoryContext);
    KeywordFile file(host, bytes, encoding, has_comments);
    Bytes keyword_bytes(host);
    Bytes label_bytes(host);
    const Field keyword_name = column_name(host, keyword_column, keyword_bytes);
    const Field label_name = column_name(host, label_column, label_bytes);
    if (const Field name = keyword_name ? file.find_header(*keyword_name, label_name) : Field()) {
      missing = (name == keyword_name ? keyword_column : label_column).value_or("");
      columns = list_of_columns(host, file.header());
      return;
    }
    const auto add_row = [&](const KeywordFile::Entry& entry) {
      Row row;
      rows.add(
          row_type,
          row.add_integer(entry.line).add_stored_text(entry.keyword).add_stored_text(entry.label));
      has_keywords = true;
    };
    file.for_each_entry(std::cref(add_row));
  });
  if (columns != nullptr) refuse_missing(missing, columns);
  if (!has_keywords) ereport(WARNING, errcode(ERRCODE_WARNING), errmsg("the file has no keywords"));
  PG_RETURN_VOID();
}

}  // namespace ac::pg
