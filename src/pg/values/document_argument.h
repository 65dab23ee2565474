// Turns a text or bytea argument, however it is stored, into a Document.
#pragma once

#include "core/document/document.h"
#include "pg/values/read_ahead.h"

namespace ac::pg {

// In slices, a value is fetched and decompressed only as far as it is read, unless lz4 packed it.
enum class Reading : uint8_t { kInSlices, kWhole };

Document toasted_document(varlena* value, Reading reading, Charset& charset);

// Inside call_core(). The document lasts as long as the current memory context's contents.
inline Document document_of(varlena* value, Reading reading, Charset& charset) {
  if (VARATT_IS_EXTERNAL(value) || VARATT_IS_COMPRESSED(value)) [[unlikely]]
    return toasted_document(value, reading, charset);
  const std::string_view contents = contents_of(value);
  read_ahead(value, contents.size());
  return {contents, charset};
}

}  // namespace ac::pg
