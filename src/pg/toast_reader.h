#pragma once

#include "core/match/document.h"
#include "pg/api.h"

namespace ac::pg {

// Reads an uncompressed out-of-line value a slice at a time. Lives inside call_core().
class ToastReader final : public DocumentSource {
 public:
  static bool is_worth_it(const varlena* value) {
    return VARATT_IS_EXTERNAL_ONDISK(value) && is_large_and_plain(value);
  }

  explicit ToastReader(varlena* pointer);
  ToastReader(const ToastReader&) = delete;
  ToastReader& operator=(const ToastReader&) = delete;
  ~ToastReader() override { MemoryContextDelete(context_); }

  size_t size() const;
  std::string_view read(size_t offset) override;

 private:
  static bool is_large_and_plain(const varlena* pointer);

  varlena* pointer_;
  MemoryContext context_;
  size_t slice_start_ = 0;
  std::string_view slice_;
};

}  // namespace ac::pg
