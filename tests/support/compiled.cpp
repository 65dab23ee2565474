#include "support/compiled.h"

#include "core/compile/compiler.h"
#include "support/emulated_avx512.h"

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
    if (!is_supported(Simd::kAvx512)) supported.push_back(emulated_avx512());
    return supported;
  }();
  return engines;
}

std::string compile(const Strings& keywords, const Options& options, const Strings& labels,
                    Host& host) {
  return with_stored_tables(compile_words(keywords, {}, options, labels, host));
}

std::string compile_words(const Strings& keywords, const Extras& extras, const Options& options,
                          const Strings& labels, Host& host) {
  Compiler compiler(host, options, !labels.empty(), kNoBudget,
                    extras.are_rules   ? Syntax::kRules
                    : extras.wildcards ? Syntax::kWildcards
                                       : Syntax::kLiteral);
  for (size_t i = 0; i < keywords.size(); ++i) {
    ListEntry entry{keywords[i]};
    if (!labels.empty()) entry.label = labels[i];
    if (!extras.ids.empty()) entry.id = extras.ids[i];
    if (!extras.case_sensitive.empty() && extras.case_sensitive[i]) entry.flags = kCaseSensitive;
    compiler.add_entry(entry);
  }
  for (const auto& exception : extras.exceptions) {
    if (exception) compiler.add_exception(*exception);
  }
  std::string value;
  compiler.finish([&](size_t size) {
    value.assign(size, '?');
    return reinterpret_cast<uint8_t*>(value.data());
  });
  return value;
}

std::string with_stored_tables(std::string value) {
  auto header = load<Header>(value.data());
  if (header.tables_bytes != 0) return value;
  value += Compiled(value)->parts()[2];
  header.tables_bytes = static_cast<uint32_t>(value.size() - header.tables_offset());
  store(value.data(), header);
  reseal(value);
  return value;
}

std::string compile_rules(const Strings& rules, Extras extras, const Options& options,
                          const Strings& labels, Host& host) {
  extras.are_rules = true;
  return compile_words(rules, extras, options, labels, host);
}

void reseal(std::string& value) {
  seal(heap(), {reinterpret_cast<uint8_t*>(value.data()), value.size()});
}

}  // namespace ac::test
