#include "support/compiled.h"

#include "core/compile/compiler.h"

namespace ac::test {

Host& heap() {
  static HeapHost host;
  return host;
}

Options options_from_bits(unsigned bits) {
  return {.ignore_case = (bits & 1) != 0,
          .whole_words = (bits & 2) != 0,
          .ignore_accents = (bits & 4) != 0,
          .normalize_unicode = (bits & 8) != 0,
          .collapse_whitespace = (bits & 16) != 0};
}

const std::vector<ScanSettings>& all_engines() {
  static const std::vector<ScanSettings> engines = [] {
    std::vector<ScanSettings> supported{{.filter = false}};
    for (const Simd simd : {Simd::kOff, Simd::kNeon, Simd::kAvx2, Simd::kAvx512}) {
      if (is_supported(simd)) supported.push_back({simd});
    }
    return supported;
  }();
  return engines;
}

std::string compile(const Strings& keywords, const Options& options, const Strings& labels,
                    Host& host) {
  Compiler compiler(host, options, !labels.empty(), kNoBudget);
  for (size_t i = 0; i < keywords.size(); ++i) {
    compiler.add(keywords[i], labels.empty() ? Field() : Field(labels[i]));
  }
  std::string value;
  compiler.finish([&](size_t size) {
    value.assign(size, '?');
    return reinterpret_cast<uint8_t*>(value.data());
  });
  return value;
}

void reseal(std::string& value) {
  seal(heap(), {reinterpret_cast<uint8_t*>(value.data()), value.size()});
}

}  // namespace ac::test
