#include "core/rewrite/template.h"

#include "core/base/error.h"
#include "core/markup/byte_reader.h"

namespace ac {
namespace {

using Kind = Template::Kind;

constexpr ByteSet kIsBrace("{}");
constexpr std::array<std::pair<std::string_view, Kind>, 5> kNames{{{"{matched}", Kind::kMatched},
                                                                   {"{mask}", Kind::kMask},
                                                                   {"{keyword}", Kind::kKeyword},
                                                                   {"{label}", Kind::kLabel},
                                                                   {"{id}", Kind::kId}}};

// `rest` starts with the brace.
Error bad_brace(std::string_view rest) {
  // Only ASCII is quoted, which is whole characters in any encoding.
  constexpr size_t kLongestQuote = 40;
  const std::string_view name = rest.substr(0, rest.substr(0, kLongestQuote).find('}') + 1);
  const bool is_name = name.size() > 1 && std::all_of(name.begin(), name.end(), [](uint8_t byte) {
                         return byte >= ' ' && byte < 0x7F;
                       });
  const Error error = is_name ? Error(Fault::kInvalidArgument, "unknown name %.*s in template",
                                      static_cast<int>(name.size()), name.data())
                              : Error(Fault::kInvalidArgument,
                                      "\"%c\" in template is not part of a known name", rest[0]);
  return error.with_hint(
      "Use {matched}, {keyword}, {label}, {id} or {mask}. For a brace, write {{ or }}.");
}

}  // namespace

Template::Template(Host& host, std::string_view text)
    : parts_(host), has_markup_(ByteReader(host, text).find(0, '<') < text.size()) {
  while (!text.empty()) {
    const size_t brace = ByteReader(host, text).find_if(0, kIsBrace);
    if (brace > 0) {
      parts_.push_back({Kind::kLiteral, text.substr(0, brace)});
      text.remove_prefix(brace);
    } else if (text.size() > 1 && text[1] == text[0]) {
      parts_.push_back({Kind::kLiteral, text.substr(0, 1)});
      text.remove_prefix(2);
    } else {
      const auto* const known = std::find_if(
          kNames.begin(), kNames.end(), [&](auto& name) { return text.starts_with(name.first); });
      if (known == kNames.end()) throw bad_brace(text);
      parts_.push_back({known->second, {}});
      shows_match_ |= known->second == Kind::kMatched || known->second == Kind::kMask;
      text.remove_prefix(known->first.size());
    }
  }
}

}  // namespace ac
