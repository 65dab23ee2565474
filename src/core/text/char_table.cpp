#include "core/text/char_table.h"

namespace ac {
namespace {

constexpr char32_t kCodePointCount = 0x110000;

}  // namespace

CharTable& CharTable::of(Host& host, const Options& options) {
  // Never destroyed: their host may be gone by the time the process exits.
  static std::array<CharTable*, 16> tables{};
  CharTable*& table =
      tables[(options.ignore_case ? 1 : 0) | (options.ignore_accents ? 2 : 0) |
             (options.normalize_unicode ? 4 : 0) | (options.collapse_whitespace ? 8 : 0)];
  if (table == nullptr) {
    CharTable made(host.lasting(), options);
    table = new (host.lasting().allocate(sizeof(CharTable))) CharTable(std::move(made));
  }
  return *table;
}

CharTable::CharTable(Host& host, const Options& options)
    : options_{.ignore_case = options.ignore_case,
               .ignore_accents = options.ignore_accents,
               .normalize_unicode = options.normalize_unicode,
               .collapse_whitespace = options.collapse_whitespace},
      page_starts_(host, kCodePointCount / kPageSize, kUnread),
      infos_(host),
      folds_(host),
      uniform_pages_(host) {}

void CharTable::read_page(uint32_t index) {
  Page page;
  const char32_t first = index * kPageSize;
  for (char32_t code = first; code < first + kPageSize; ++code) {
    CharInfo& info = page[code - first];
    info = {0,
            CharInfo::kUnchanged,
            word_class_of(code),
            role_of(code),
            extends_unit(code, options_),
            options_.collapse_whitespace && is_white_space(code)};
    const CharFold fold = fold_char(code, options_);
    if (fold.size == 1 && fold.elements[0] == Element{code, 0}) continue;
    info.fold_start = static_cast<uint32_t>(folds_.size());
    info.fold_size = fold.size;
    folds_.append(fold.elements.data(), fold.size);
  }
  page_starts_[index] = store_page(page);
}

uint32_t CharTable::store_page(const Page& page) {
  const bool uniform = std::count(page.begin(), page.end(), page[0]) == kPageSize;
  for (const uint32_t start : uniform_pages_) {
    if (uniform && infos_[start] == page[0]) return start;
  }
  const auto start = static_cast<uint32_t>(infos_.size());
  infos_.append(page.data(), page.size());
  if (uniform) uniform_pages_.push_back(start);
  return start;
}

}  // namespace ac
