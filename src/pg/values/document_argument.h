// This folder converts between PostgreSQL's values and the core's. On the way in, a text or bytea
// argument becomes a Document (here), other arguments are checked (arguments.h), and the database's
// encoding becomes a Charset (server_charset.h). On the way out, matches become rows (row.h), which
// are gathered into sets and arrays (results.h).
//
// For ac_count(body, automaton), document_of() views `body` where it lies in its page, or wraps it
// in a reader if it is toasted. Each keyword that is found then gives a Row, and a RowSet takes it.
#pragma once

#include "core/document/document.h"
#include "pg/values/read_ahead.h"

namespace ac::pg {

// In slices, a value is fetched and decompressed only as far as it is read, unless lz4 packed it.
enum class Reading : uint8_t { kInSlices, kWhole };

Document toasted_document(varlena* value, Reading reading, Charset& charset);

// Call this inside call_core(). The document lasts as long as the current memory context's
// contents.
inline Document document_of(varlena* value, Reading reading, Charset& charset) {
  if (VARATT_IS_EXTERNAL(value) || VARATT_IS_COMPRESSED(value)) [[unlikely]]
    return toasted_document(value, reading, charset);
  const std::string_view contents = contents_of(value);
  read_ahead(value, contents.size());
  return {contents, charset};
}

}  // namespace ac::pg
