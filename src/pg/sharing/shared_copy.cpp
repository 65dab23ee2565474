// A segment holds the sizes of an automaton's parts, then the parts. The first is the value, and
// has a varlena header before it.
#include "pg/sharing/shared_copy.h"

#include "core/base/buffer.h"
#include "pg/bridge.h"

extern "C" {
#include "storage/ipc.h"
}

namespace ac::pg {
namespace {

constexpr size_t kPartCount = std::tuple_size_v<Automaton::Parts>;
using Sizes = std::array<size_t, kPartCount>;
// Of each part, then of the end.
using Offsets = std::array<size_t, kPartCount + 1>;

Sizes sizes_of(const Automaton::Parts& parts) {
  Sizes sizes;
  std::ranges::transform(parts, sizes.begin(), [](std::string_view part) { return part.size(); });
  return sizes;
}

Offsets offsets_for(const Sizes& sizes) {
  Offsets offsets{CACHELINEALIGN(sizeof sizes + VARHDRSZ)};
  for (size_t part = 0; part < kPartCount; ++part) {
    offsets[part + 1] = CACHELINEALIGN(offsets[part] + sizes[part]);
  }
  return offsets;
}

}  // namespace

SharedCopy* SharedCopy::create() {
  auto* const copy = new (palloc(sizeof(SharedCopy))) SharedCopy;
  copy->on_reset_.func = [](void* self) { static_cast<SharedCopy*>(self)->release(); };
  copy->on_reset_.arg = copy;
  MemoryContextRegisterResetCallback(CurrentMemoryContext, &copy->on_reset_);
  return copy;
}

SharedCopy* SharedCopy::attach(const ValueKey& key) {
  SharedCopy* const copy = create();
  const std::optional<registry::Hold> hold = registry::hold(key);
  if (!hold) return nullptr;
  copy->slot_ = hold->slot;
  copy->segment_ = attach_segment(hold->segment);
  if (copy->segment_ == nullptr) {
    copy->release();
    return nullptr;
  }
  make_read_only(copy->segment_);
  return copy;
}

SharedCopy* SharedCopy::publish(const ValueKey& key, const Automaton& automaton,
                                registry::Tick before) {
  SharedCopy* const copy = create();
  const size_t size = size_for(automaton);
  const std::optional<int> slot = registry::reserve(
      {key, size, automaton.header().keyword_count, automaton.was_rebuilt()}, before);
  if (!slot) return nullptr;
  copy->slot_ = *slot;
  copy->segment_ = create_segment(size);
  if (copy->segment_ == nullptr) {
    copy->release();
    return nullptr;
  }
  copy->fill(automaton.parts());
  make_read_only(copy->segment_);
  registry::publish(copy->slot_, copy->segment_);
  return copy;
}

size_t SharedCopy::size_for(const Automaton& automaton) {
  return offsets_for(sizes_of(automaton.parts())).back();
}

Automaton::Parts SharedCopy::parts() const {
  const char* const start = static_cast<const char*>(dsm_segment_address(segment_));
  const auto sizes = load<Sizes>(start);
  const Offsets offsets = offsets_for(sizes);
  Automaton::Parts parts;
  for (size_t part = 0; part < kPartCount; ++part) {
    parts[part] = {start + offsets[part], sizes[part]};
  }
  return parts;
}

varlena* SharedCopy::value() const {
  return reinterpret_cast<varlena*>(const_cast<char*>(parts()[0].data()) - VARHDRSZ);
}

void SharedCopy::fill(const Automaton::Parts& parts) {
  char* const start = static_cast<char*>(dsm_segment_address(segment_));
  const Sizes sizes = sizes_of(parts);
  const Offsets offsets = offsets_for(sizes);
  store(start, sizes);
  SET_VARSIZE(value(), VARHDRSZ + sizes[0]);
  call_core([&] {
    ContextHost host(CurrentMemoryContext);
    for (size_t part = 0; part < kPartCount; ++part) {
      paced_copy(host, parts[part].data(), sizes[part], start + offsets[part]);
    }
  });
}

void SharedCopy::release() {
  // PostgreSQL and the registry take everything back then, in an order of their own.
  if (shmem_exit_inprogress) return;
  if (segment_ != nullptr) dsm_detach(std::exchange(segment_, nullptr));
  if (slot_ != kNoSlot) registry::release(std::exchange(slot_, kNoSlot));
}

}  // namespace ac::pg
