// The folded keywords, hashed by their first bytes. Comparing an offset with one bucket finds the
// longest keyword there in about one cache line, where a trie walk reads a line for each byte.
#pragma once

#include "core/format/column.h"
#include "core/format/filter.h"
#include "core/format/keyword_list.h"

namespace ac {

// A bucket is a run of records, longest first. A record is this header, then the keyword's bytes.
struct IndexRecord {
  static constexpr uint32_t kMaxLength = 127;
  static constexpr KeywordId kMaxKeyword = (1U << 24) - 1;
  static constexpr uint32_t kIsLast = 1;

  static IndexRecord make(KeywordId keyword, uint32_t length, bool is_last) {
    return {keyword << 8 | length << 1 | (is_last ? kIsLast : 0)};
  }
  KeywordId keyword() const { return bits >> 8; }
  uint32_t length() const { return bits >> 1 & kMaxLength; }

  uint32_t bits;
};

// A directory of where each bucket starts, then the records. Nothing in either is checked when a
// value loads: a record's header and head are safe to read if it starts below records_size.
class PrefixIndex {
 public:
  // A bucket with too many keywords, or too long a one, starts here and is left to the trie.
  static constexpr uint32_t kCrowded = 0;
  // An empty bucket shares the first records. They cannot match, as they have another hash.
  static constexpr uint32_t kFirstRecord = 1;

  struct Shape {
    ColumnShape directory() const {
      return {static_cast<uint32_t>(std::bit_width(records_size)), 0};
    }
    size_t directory_size() const { return directory().stored_size(bucket_count); }
    size_t stored_size() const {
      if (bucket_count == 0) return 0;
      return directory_size() + records_size + sizeof(IndexRecord) + Head::kSize;
    }
    size_t bucket_of(Head head) const {
      return (PrefixFilter::hash_of(head, Head::mask(key_width)) >> 32) * bucket_count >> 32;
    }

    uint32_t bucket_count;  // 0 when there is no index
    uint32_t key_width;     // the bytes hashed: at most Head::kSize, and no keyword is shorter
    uint32_t records_size;
    // Bucket n starts at n times this or soon after, so it can be fetched along with its start.
    uint32_t stride;
  };

  PrefixIndex() = default;
  PrefixIndex(const uint8_t* stored, Shape shape) : shape_(shape) {
    if (!exists()) return;
    directory_ = Column(stored, shape.directory(), shape.bucket_count);
    records_ = stored + shape.directory_size();
  }

  bool exists() const { return shape_.bucket_count != 0; }
  const Shape& shape() const { return shape_; }
  uint32_t start_of(size_t bucket) const { return directory_[bucket]; }
  std::span<const uint8_t> records() const { return {records_, shape_.records_size}; }

 private:
  Shape shape_{};
  Column directory_;
  const uint8_t* records_ = nullptr;
};

}  // namespace ac
