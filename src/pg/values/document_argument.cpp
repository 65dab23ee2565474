#include "pg/values/document_argument.h"

#include "core/document/pglz_decoder.h"
#include "pg/bridge.h"

extern "C" {
#include "access/detoast.h"
#include "access/table.h"
#include "access/tableam.h"
#include "access/toast_compression.h"
}

namespace ac::pg {
namespace {

// Large enough to pay for opening the TOAST table, small enough to stay in the cache.
constexpr size_t kSliceSize = size_t{120} << 10;
// Compressed data begins with its method and its decoded size.
constexpr size_t kCompressionHeader = VARHDRSZ_COMPRESSED - VARHDRSZ;

// Reads an out-of-line value as it is stored, compressed or not, a slice at a time.
class ToastReader final : public DocumentSource {
 public:
  explicit ToastReader(const varatt_external& pointer)
      : pointer_(pointer), buffer_(make_varlena(std::min(size(), kSliceSize))) {}

  size_t size() const { return VARATT_EXTERNAL_GET_EXTSIZE(pointer_); }

  std::string_view read(size_t offset) override {
    if (offset < start_ || offset >= start_ + slice_.size()) fetch(offset);
    return slice_.substr(offset - start_);
  }

 private:
  void fetch(size_t offset) {
    const size_t length = std::min(kSliceSize, size() - offset);
    call_postgres([&] {
      Relation table = table_open(pointer_.va_toastrelid, AccessShareLock);
      table_relation_fetch_toast_slice(table, pointer_.va_valueid, size(), offset, length, buffer_);
      table_close(table, AccessShareLock);
    });
    start_ = offset;
    slice_ = {VARDATA(buffer_), length};
  }

  varatt_external pointer_;
  varlena* buffer_;
  size_t start_ = 0;
  std::string_view slice_;
};

class PglzReader final : public DocumentSource {
 public:
  PglzReader(const Document& stored, size_t size)
      : host_(CurrentMemoryContext), decoder_(host_, stored, kCompressionHeader, size) {}

  std::string_view read(size_t offset) override { return intact(decoder_.read(offset)); }
  std::string_view read_all() { return intact(decoder_.read_all()); }

 private:
  // The error is the one that PostgreSQL gives.
  static std::string_view intact(std::optional<std::string_view> decoded) {
    if (decoded) return *decoded;
    return call_postgres([]() -> std::string_view {
      ereport(ERROR, errcode(ERRCODE_DATA_CORRUPTED), errmsg("compressed pglz data is corrupt"));
    });
  }

  ContextHost host_;
  PglzDecoder decoder_;
};

Document decompressed(const Document& stored, size_t size, Reading reading) {
  auto* const reader = make_in<PglzReader>(CurrentMemoryContext, stored, size);
  if (reading == Reading::kWhole) return {reader->read_all(), stored.charset()};
  return {*reader, size, stored.charset()};
}

Document as_stored(const varatt_external& pointer, Charset& charset) {
  auto* const reader = make_in<ToastReader>(CurrentMemoryContext, pointer);
  return {*reader, reader->size(), charset};
}

}  // namespace

Document toasted_document(varlena* value, Reading reading, Charset& charset) {
  const bool is_pglz = toast_get_compression_id(value) == TOAST_PGLZ_COMPRESSION_ID;
  if (VARATT_IS_EXTERNAL_ONDISK(value)) {
    varatt_external pointer;
    VARATT_EXTERNAL_GET_POINTER(pointer, value);
    const size_t size = pointer.va_rawsize - VARHDRSZ;
    if (is_pglz) return decompressed(as_stored(pointer, charset), size, reading);
    const bool is_plain = VARATT_EXTERNAL_GET_EXTSIZE(pointer) == size;
    if (is_plain && size > kSliceSize && reading == Reading::kInSlices)
      return as_stored(pointer, charset);
  } else if (is_pglz) {
    return decompressed({contents_of(value), charset}, VARDATA_COMPRESSED_GET_EXTSIZE(value),
                        reading);
  }
  return {contents_of(call_postgres([&] { return pg_detoast_datum_packed(value); })), charset};
}

}  // namespace ac::pg
