#include "core/spelling/endings.h"

#include "core/base/error.h"
#include "core/text/unit.h"

namespace ac {
namespace {

// Suffixes are limited in length, because they are tried after every keyword that the scan finds.
constexpr size_t kLongestSuffix = 128;

}  // namespace

bool Endings::takes_ies(uint8_t before_last, uint8_t last) {
  constexpr std::string_view kConsonants = "bcdfghjklmnpqrstvwxyz";
  return (last | 0x20) == 'y' &&
         kConsonants.find(static_cast<char>(before_last | 0x20)) != std::string_view::npos;
}

Endings::Endings(Host& host, const Options& options)
    : is_case_folded_(options.ignore_case), nodes_(host) {
  if (options.plurals) {
    add(host, "s", kS);
    add(host, "es", kEs);
    add(host, "ies", kIes);
  }
  if (options.suffixes.empty()) return;
  KeywordFolder folder(host, options);
  Bytes folded(host);
  for_each_suffix(options.suffixes, [&](std::string_view suffix) {
    folded.clear();
    folder.append(suffix, folded);
    if (folded.size() > kLongestSuffix) {
      throw Error(Fault::kTooLarge, "a suffix folds to %zu bytes, over the limit of %zu",
                  folded.size(), kLongestSuffix);
    }
    if (!folded.empty()) add(host, view_of(folded), kSuffix);
  });
}

void Endings::add(Host& host, std::string_view folded, Kinds kind) {
  uint32_t number = kStart;
  size_t characters = 0;
  for_each_char(host, folded, [&](char32_t code) {
    const auto [node, is_new] = nodes_.find_or_add(key(number, code));
    if (is_new) node.number = static_cast<uint32_t>(nodes_.entries().size());
    number = node.number;
    ++characters;
  });
  nodes_.entries()[number - 1].kinds |= kind;

  // A letter's other case may have another size.
  longest_ = std::max(longest_, is_case_folded_ ? folded.size() : utf8::kMaxBytes * characters);
  if (is_case_folded_) {
    first_bytes_[bytes_of(folded)[0]] = true;
    return;
  }
  for (size_t byte = 0; byte < first_bytes_.size(); ++byte)
    first_bytes_[byte] = byte >= 0x80 || next(kStart, byte) != nullptr;
}

}  // namespace ac
