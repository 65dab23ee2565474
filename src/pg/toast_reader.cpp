#include "pg/toast_reader.h"

#include "pg/bridge.h"

extern "C" {
#include "access/detoast.h"
}

namespace ac::pg {
namespace {

// Large enough to pay for opening the TOAST table, small enough to stay in the cache.
constexpr int32 kSliceSize = 120 << 10;

varatt_external external_of(const varlena* pointer) {
  varatt_external external;
  VARATT_EXTERNAL_GET_POINTER(external, pointer);
  return external;
}

}  // namespace

bool ToastReader::is_large_and_plain(const varlena* pointer) {
  const varatt_external external = external_of(pointer);
  const auto stored_size = static_cast<int32>(VARATT_EXTERNAL_GET_EXTSIZE(external));
  return stored_size == external.va_rawsize - VARHDRSZ && stored_size > kSliceSize;
}

ToastReader::ToastReader(varlena* pointer)
    : pointer_(pointer), context_(call_postgres([] {
        return AllocSetContextCreate(CurrentMemoryContext, "aho_corasick document slice",
                                     ALLOCSET_DEFAULT_SIZES);
      })) {}

size_t ToastReader::size() const { return external_of(pointer_).va_rawsize - VARHDRSZ; }

std::string_view ToastReader::read(size_t offset) {
  if (offset < slice_start_ || offset >= slice_start_ + slice_.size()) {
    slice_start_ = offset;
    slice_ = call_postgres([&] {
      MemoryContextReset(context_);
      MemoryContext caller = MemoryContextSwitchTo(context_);
      const varlena* const slice =
          detoast_attr_slice(pointer_, static_cast<int32>(offset), kSliceSize);
      MemoryContextSwitchTo(caller);
      return contents_of(slice);
    });
  }
  return slice_.substr(offset - slice_start_);
}

}  // namespace ac::pg
