#pragma once

#include "core/compile/links.h"
#include "core/format/prefix_index.h"

namespace ac {

// Lays out the prefix index of a pattern set, or none where it would not pay.
class PrefixIndexBuilder {
 public:
  PrefixIndexBuilder(Host& host, const PatternSet& patterns, const ColumnValues& columns);

  const PrefixIndex::Shape& shape() const { return shape_; }
  // Fills shape().stored_size() bytes.
  void write(uint8_t* out) const;

 private:
  Host& host_;
  PrefixIndex::Shape shape_{};
  Buffer<uint32_t> directory_;
  Bytes records_;
};

}  // namespace ac
