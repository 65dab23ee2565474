// ac_read_list, which reads keywords and labels from the bytes of a file.
#include "core/files/keyword_file.h"
#include "pg/values/arguments.h"
#include "pg/values/results.h"
#include "pg/values/server_charset.h"

extern "C" {
#include "catalog/pg_conversion.h"
#include "catalog/pg_namespace.h"
#include "mb/pg_wchar.h"
#include "utils/builtins.h"
}

namespace ac::pg {
namespace {

Field optional_text(FunctionCallInfo fcinfo, int index) {
  return PG_ARGISNULL(index) ? Field() : contents_of(PG_GETARG_TEXT_PP(index));
}

// Appends to `out` what PostgreSQL's own conversion makes of the bytes before the first invalid
// one, and returns whether that was all of them. The conversion is not looked up through
// search_path, on which an immutable function must not depend. Call this inside call_core().
bool convert(Host& host, int from, int to, std::string_view bytes, Bytes& out) {
  constexpr size_t kPieceSize = 1 << 16;
  const Oid function = call_postgres([&] {
    const Oid found = FindDefaultConversion(PG_CATALOG_NAMESPACE, from, to);
    if (!OidIsValid(found)) {
      ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
              errmsg("there is no conversion from %s to %s", pg_encoding_to_char(from),
                     pg_encoding_to_char(to)));
    }
    return found;
  });
  Bytes piece(host);
  piece.resize((kPieceSize + 1) * MAX_CONVERSION_GROWTH + 1);
  while (!bytes.empty()) {
    // This also cuts the piece between two characters.
    const int valid = pg_encoding_verifymbstr(from, bytes.data(),
                                              static_cast<int>(std::min(bytes.size(), kPieceSize)));
    const int converted = call_postgres([&] {
      return pg_do_encoding_conversion_buf(function, from, to,
                                           const_cast<uint8_t*>(bytes_of(bytes)), valid,
                                           piece.data(), static_cast<int>(piece.size()), true);
    });
    if (converted == 0) return false;
    append(out, reinterpret_cast<const char*>(piece.data()));
    bytes.remove_prefix(converted);
  }
  return true;
}

// A name that PostgreSQL knows is left to PostgreSQL, so that the text is what convert_from gives.
// ICU's tables for the same names differ here and there. Call this inside call_core().
FileEncoding encoding_named(Host& host, const char* name) {
  // "Unicode" is UTF-8 to PostgreSQL and UTF-16 to Windows, and the default reads both.
  if (name == nullptr || pg_strcasecmp(name, "unicode") == 0) return {};
  int encoding = pg_char_to_encoding(name);
  if (encoding < 0) return {name};
  if (encoding == PG_SQL_ASCII) encoding = GetDatabaseEncoding();
  if (encoding == PG_UTF8 || encoding == PG_SQL_ASCII) return {"UTF-8"};
  return {.to_utf8 = [&host, encoding](std::string_view bytes, Bytes& out) {
    if (encoding != PG_MULE_INTERNAL) return convert(host, encoding, PG_UTF8, bytes, out);
    // This one converts only to some database encodings, and not to UTF-8.
    Bytes local(host);
    const bool is_valid = convert(host, encoding, GetDatabaseEncoding(), bytes, local);
    return convert(host, GetDatabaseEncoding(), PG_UTF8, view_of(local), out) && is_valid;
  }};
}

// Tidies a column's name in the same way as the file's text. Call this inside call_core().
Field column_name(Host& host, Field given, Bytes& out) {
  if (!given) return given;
  Bytes scratch(host);
  out = decode_file(host, to_stored_text(*given, scratch), {"UTF-8"});
  return trimmed(host, view_of(out));
}

// Returns the names in a row, for a message. Call this inside call_core().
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
          errhint("Name columns of its header or, if it has none, give their positions, as in '1'. "
                  "A plain list needs neither."));
}

struct Advice {
  const char* format;
  const char* hint;
};

Advice advice_for(OtherFormat format) {
  switch (format) {
    case OtherFormat::kJson:
      return {"JSON",
              "Read an array of strings with: SELECT jsonb_array_elements_text(convert_from(file, "
              "'UTF8')::jsonb)"};
    case OtherFormat::kJsonLines:
      return {
          "JSON Lines",
          R"(Read one field with: SELECT line::jsonb ->> 'keyword' )"
          R"(FROM string_to_table(convert_from(file, 'UTF8'), E'\n') AS line WHERE line ~ '\S')"};
    case OtherFormat::kHosts:
      return {"a hosts file",
              R"(Read its names with: SELECT (regexp_matches(convert_from(file, 'UTF8'), )"
              R"('^(?:0\.0\.0\.0|127\.0\.0\.1)[ \t]+([^\s#]+)', 'gn'))[1])"};
    case OtherFormat::kAdblock:
      return {"adblock rules", R"(Read the domains that it blocks with: SELECT (regexp_matches()"
                               R"(convert_from(file, 'UTF8'), '^\|\|([\w.-]+)\^\s*$', 'gn'))[1])"};
    default:
      return {"CSV",
              "Name the column of keywords, as in ac_read_list(file, 'keyword'), or give its "
              "position, as in ac_read_list(file, '1')."};
  }
}

void warn_of(OtherFormat format) {
  const Advice advice = advice_for(format);
  ereport(WARNING, errcode(ERRCODE_WARNING),
          errmsg("the file looks like %s, but each line is read as one keyword", advice.format),
          errhint("%s", advice.hint));
}

}  // namespace

AC_SQL_FUNCTION(ac_read_list) {
  RowSet rows(fcinfo);
  if (PG_ARGISNULL(0)) PG_RETURN_VOID();
  const std::string_view bytes = contents_of(PG_GETARG_BYTEA_PP(0));
  const Field keyword_column = optional_text(fcinfo, 1);
  const Field label_column = optional_text(fcinfo, 2);
  const char* const encoding = PG_ARGISNULL(3) ? nullptr : text_to_cstring(PG_GETARG_TEXT_PP(3));
  const bool has_comments = bool_argument(fcinfo, 4, "comments");
  if (label_column && !keyword_column) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("label_column needs keyword_column"));
  }
  TupleDesc row_type = result_row_type(fcinfo);

  std::string_view missing;
  varlena* columns = nullptr;
  bool has_keywords = false;
  OtherFormat other_format = OtherFormat::kNone;
  call_core([&] {
    ContextHost host(CurrentMemoryContext);
    KeywordFile file(host, bytes, encoding_named(host, encoding), has_comments);
    Bytes keyword_bytes(host);
    Bytes label_bytes(host);
    const Field keyword_name = column_name(host, keyword_column, keyword_bytes);
    const Field label_name = column_name(host, label_column, label_bytes);
    if (const Field name =
            keyword_name ? file.choose_columns(*keyword_name, label_name) : Field()) {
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
    other_format = file.other_format();
  });
  if (columns != nullptr) refuse_missing(missing, columns);
  if (other_format != OtherFormat::kNone) warn_of(other_format);
  if (!has_keywords) ereport(WARNING, errcode(ERRCODE_WARNING), errmsg("the file has no keywords"));
  PG_RETURN_VOID();
}

}  // namespace ac::pg
