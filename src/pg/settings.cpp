#include "pg/settings.h"

#include "pg/api.h"

extern "C" {
#include "utils/guc.h"
}

namespace ac::pg {
namespace {

constexpr int kAutoSimd = -1;
constexpr int kDefaultCompileKilobytes = std::min(4 << 20, MAX_KILOBYTES);
constexpr int kDefaultCacheKilobytes = 256 << 10;

// A function can load the library in the middle of a parallel query, and without this flag the
// configured values are then dropped for the defaults. Older minor releases lack it.
#ifdef GUC_ALLOW_IN_PARALLEL
constexpr int kFlags = GUC_ALLOW_IN_PARALLEL;
#else
constexpr int kFlags = 0;
#endif

int max_compile_kilobytes = kDefaultCompileKilobytes;
int cache_kilobytes = kDefaultCacheKilobytes;
int shared_cache_kilobytes = kDefaultCacheKilobytes;
int simd_choice = kAutoSimd;

bool check_simd(int* choice, void** /*extra*/, GucSource /*source*/) {
  // Release 0.2.0 took this name wherever there is AVX2. SHOW tells which is in use.
  if (*choice == static_cast<int>(Simd::kAvx512) && !is_supported(Simd::kAvx512))
    *choice = static_cast<int>(Simd::kAvx2);
  if (*choice == kAutoSimd || is_supported(static_cast<Simd>(*choice))) return true;
  GUC_check_errdetail("This CPU does not support it.");
  return false;
}

config_enum_entry simd_entry(Simd simd) { return {name_of(simd), static_cast<int>(simd), false}; }

}  // namespace

void define_settings() {
  DefineCustomIntVariable("aho_corasick.max_compile_memory",
                          "Sets the most memory that compiling one automaton may use.", nullptr,
                          &max_compile_kilobytes, kDefaultCompileKilobytes, 64, MAX_KILOBYTES,
                          PGC_SUSET, kFlags | GUC_UNIT_KB, nullptr, nullptr, nullptr);
  DefineCustomIntVariable(
      "aho_corasick.cache_size", "Sets the memory that each backend keeps for loaded automata.",
      "Automata in use stay, whatever their size.", &cache_kilobytes, kDefaultCacheKilobytes, 0,
      MAX_KILOBYTES, PGC_SUSET, kFlags | GUC_UNIT_KB, nullptr, nullptr, nullptr);
  DefineCustomIntVariable("aho_corasick.shared_cache_size",
                          "Sets the shared memory that the server keeps for large automata.",
                          "0 turns sharing off.", &shared_cache_kilobytes, kDefaultCacheKilobytes,
                          0, MAX_KILOBYTES, PGC_SIGHUP, kFlags | GUC_UNIT_KB, nullptr, nullptr,
                          nullptr);
  static const std::array<config_enum_entry, 6> simd_choices{
      config_enum_entry{"auto", kAutoSimd, false},
      simd_entry(Simd::kOff),
      simd_entry(Simd::kNeon),
      simd_entry(Simd::kAvx2),
      simd_entry(Simd::kAvx512),
      config_enum_entry{}};
  DefineCustomEnumVariable("aho_corasick.simd", "Selects the instruction set that searches use.",
                           "For tests and benchmarks: results are the same with each.",
                           &simd_choice, kAutoSimd, simd_choices.data(), PGC_USERSET, kFlags,
                           check_simd, nullptr, nullptr);
#if PG_VERSION_NUM >= 150000
  MarkGUCPrefixReserved("aho_corasick");
#else
  EmitWarningsOnPlaceholders("aho_corasick");
#endif
}

size_t max_compile_memory() { return static_cast<size_t>(max_compile_kilobytes) * 1024; }

size_t cache_size() { return static_cast<size_t>(cache_kilobytes) * 1024; }

size_t shared_cache_size() { return static_cast<size_t>(shared_cache_kilobytes) * 1024; }

Simd chosen_simd() {
  static const Simd best = best_simd();
  return simd_choice == kAutoSimd ? best : static_cast<Simd>(simd_choice);
}

}  // namespace ac::pg
