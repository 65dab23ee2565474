#include "pg/sharing/build.h"

#include <link.h>

#include <span>

#include "core/base/bytes.h"
#include "core/text/unicode.h"

// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming): the linker names it
extern "C" [[gnu::visibility("hidden")]] const char __ehdr_start[];

namespace ac::pg {
namespace {

// Reads the build id from memory, because the library's file may have been replaced since it
// loaded.
std::optional<Build> read_build() {
  const auto file = load<ElfW(Ehdr)>(__ehdr_start);
  const auto* const parts = reinterpret_cast<const ElfW(Phdr)*>(__ehdr_start + file.e_phoff);
  for (const ElfW(Phdr) & part : std::span(parts, file.e_phnum)) {
    if (part.p_type != PT_NOTE) continue;
    const char* const notes = __ehdr_start + part.p_vaddr;
    for (size_t offset = 0; offset < part.p_memsz;) {
      const auto note = load<ElfW(Nhdr)>(notes + offset);
      const std::string_view owner(notes + offset + sizeof note, note.n_namesz);
      const size_t contents = offset + sizeof note + TYPEALIGN(4, note.n_namesz);
      if (note.n_type == NT_GNU_BUILD_ID && owner.starts_with("GNU")) {
        Build build{{}, unicode_version()};
        std::string_view(notes + contents, note.n_descsz).copy(build.id.data(), build.id.size());
        return build;
      }
      offset = contents + TYPEALIGN(4, note.n_descsz);
    }
  }
  return std::nullopt;
}

}  // namespace

const std::optional<Build>& Build::own() {
  static const std::optional<Build> build = read_build();
  return build;
}

}  // namespace ac::pg
