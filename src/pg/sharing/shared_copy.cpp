// A segment holds the sizes of an automaton's parts, then the parts.
#include "pg/sharing/shared_copy.h"

#include "core/base/buffer.h"
#include "pg/bridge.h"

namespace ac::pg::shared_copy {
namespace {

using Sizes = std::array<size_t, std::tuple_size_v<Automaton::Parts>>;
constexpr size_t kFirstOffset = CACHELINEALIGN(sizeof(Sizes) + VARHDRSZ);

}  // namespace

size_t size_for(const Automaton::Parts& parts) {
  size_t size = kFirstOffset;
  for (const std::string_view part : parts) size += CACHELINEALIGN(part.size());
  return size;
}

void write(const Automaton::Parts& parts, dsm_segment* segment) {
  Sizes& sizes = *new (dsm_segment_address(segment)) Sizes;
  char* place = reinterpret_cast<char*>(&sizes) + kFirstOffset;
  SET_VARSIZE(place - VARHDRSZ, VARHDRSZ + parts[0].size());
  call_core([&] {
    ContextHost host(CurrentMemoryContext);
    for (size_t part = 0; part < parts.size(); ++part) {
      sizes[part] = parts[part].size();
      paced_copy(host, parts[part].data(), sizes[part], place);
      place += CACHELINEALIGN(sizes[part]);
    }
  });
}

Automaton::Parts read(dsm_segment* segment) {
  const Sizes& sizes = *static_cast<const Sizes*>(dsm_segment_address(segment));
  const char* place = reinterpret_cast<const char*>(&sizes) + kFirstOffset;
  Automaton::Parts parts;
  for (size_t part = 0; part < parts.size(); ++part) {
    parts[part] = {place, sizes[part]};
    place += CACHELINEALIGN(sizes[part]);
  }
  return parts;
}

}  // namespace ac::pg::shared_copy
