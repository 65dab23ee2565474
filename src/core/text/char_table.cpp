#include "core/text/char_table.h"

#include <optional>

#include "core/text/utf8.h"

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
    : options_(options),
      page_starts_(host, kCodePointCount / kPageSize, kUnread),
      infos_(host),
      folds_(host),
      uniform_pages_(host) {
  options_.word_chars = {};
}

void CharTable::read_page(uint32_t index) {
  Page page;
  const char32_t first = index * kPageSize;
  for (char32_t code = first; code < first + kPageSize; ++code) {
    CharInfo& info = page[code - first];
    info = {0, CharInfo::kUnchanged, word_class_of(code), extends_unit(code, options_),
            options_.collapse_whitespace && is_white_space(code)};
    const CharFold fold = fold_char(code, options_);
    if (fold.size == 1 && fold.elements[0] == Element{code, 0}) continue;
    info.fold_start = static_cast<uint32_t>(folds_.size());
    info.fold_size = fold.size;
    folds_.append(fold.elements.data(), fold.size);
  }
  page_starts_[index] = store_page(page);
  note_pair_folds(first, page);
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

void CharTable::note_pair_folds(char32_t first, const Page& page) {
  const auto stands_alone = [](CharInfo info) { return !info.extends_unit && !info.is_space; };
  const auto note = [&](char32_t code, char32_t folded) {
    std::array<uint8_t, utf8::kMaxBytes> from{};
    std::array<uint8_t, utf8::kMaxBytes> to{};
    if (utf8::encode(code, from.data()) != utf8::encode(folded, to.data())) return;
    pair_folds_[pair_index(from[0], from[1])] = load<uint16_t>(to.data());
  };
  if (utf8::size_of(first) == 2) {
    for (char32_t code = first; code < first + kPageSize; ++code) {
      const CharInfo info = page[code - first];
      if (!stands_alone(info)) continue;
      if (info.fold_size == CharInfo::kUnchanged) note(code, code);
      if (info.fold_size == 1) note(code, fold(info)[0].code);
    }
  } else if (utf8::size_of(first) == 3) {
    // Two bytes of three name the page.
    const auto is_plain = [&](CharInfo info) {
      return stands_alone(info) && info.fold_size == CharInfo::kUnchanged;
    };
    if (std::all_of(page.begin(), page.end(), is_plain)) note(first, first);
  }
}

}  // namespace ac
