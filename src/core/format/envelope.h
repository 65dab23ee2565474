// This folder defines the bytes of an automaton, which users store and which are read in place.
//
// A value has three parts. The header (this file) gives the format, the options and a checksum. The
// keyword section (keyword_list.h, list_writer.h) holds all that the compile was given, and every
// later release must read it. The tables (tables.h) are derived from that section, so a release may
// change them and rebuild those of older values.
//
// For example, ac_compile('{cat}') is a 64-byte header, then "\x02_" for word_chars and "\x04cat"
// for the keyword, padded to 72 bytes. So short a list has no tables until it is loaded.
//
// Any user can pass any bytes, so every reader here checks bounds. docs/design.md gives the format.
#pragma once

#include <array>
#include <span>

#include "core/base/bytes.h"
#include "core/base/host.h"
#include "core/format/checksum.h"
#include "core/format/keyword_list.h"

namespace ac {

// This is the latest format. A value is written in the earliest format that can hold it.
inline constexpr uint32_t kFormatVersion = 4;

struct Header {
  std::array<uint8_t, 4> magic;
  uint32_t format_version;
  Checksum checksum;  // of every byte after it
  uint32_t flags;
  uint32_t keyword_count;
  uint32_t keyword_bytes;
  uint32_t tables_version;
  uint32_t unicode_version;
  uint32_t tables_bytes;  // 0 for a short list, whose tables are built on load

  static Header describing(const Options& options, const ListShape& shape);
  // Returns the options that are flags. Those that are text are in the keyword section.
  Options options() const;
  ListShape shape() const;

  size_t tables_offset() const { return (sizeof(Header) + keyword_bytes + 7) / 8 * 8; }
  size_t value_size() const { return tables_offset() + tables_bytes; }
};
static_assert(sizeof(Header) == 64);

// Checks the magic, version and sizes. The rest cannot be trusted before verify_checksum().
Header read_header(std::string_view value);
void verify_checksum(Host& host, std::string_view value);
// Sets the checksum of a value that is otherwise complete.
void seal(Host& host, std::span<uint8_t> value);

// Throws when a value of at least `size` bytes would be over the limit.
void require_storable(size_t size);

}  // namespace ac
