#include "core/index/sample.h"

#include <algorithm>
#include <array>

#include "core/base/sort.h"
#include "core/index/keys.h"
#include "core/text/utf8.h"

namespace ac::index {
namespace {

// These are rough figures for rows of a few dozen English words.
double share_by_length(Formula term) {
  constexpr std::array kByLetters{0.05, 0.03, 0.01, 3e-3, 1e-3, 5e-4, 2e-4, 1e-4,
                                  5e-5, 3e-5, 2e-5, 1e-5, 5e-6, 1e-6, 1e-7};
  constexpr std::array kByKind{1, 4, 6, 12};
  // A character such as Han or an emoji tells as much as three letters.
  constexpr uint8_t kLeadOfSymbols = 0xE2;
  size_t letters = term.text().starts_with(kCompoundMark) ? 2 : 0;
  for (const uint8_t byte : term.text()) {
    if (!utf8::is_continuation(byte)) letters += byte >= kLeadOfSymbols ? 3 : 1;
  }
  return kByLetters[std::clamp<size_t>(letters, 1, kByLetters.size()) - 1] * kByKind[term.kind()];
}

}  // namespace

Sample::Sample(Host& host, std::span<const std::string_view> documents, Charset& charset)
    : Sample(host) {
  for (; size_ < std::min(documents.size(), kMostDocuments); ++size_) {
    const Keys keys(host, documents[size_], charset);
    for (size_t i = 0; i < keys.size(); ++i) {
      keys_.push_back({static_cast<uint32_t>(text_.size()), static_cast<uint32_t>(keys[i].size()),
                       Rows().set(size_)});
      append(text_, keys[i]);
    }
  }
  sort_and_merge(keys_);
}

void Sample::sort_and_merge(Buffer<Entry>& entries) {
  paced_sort(host_, entries,
             [&](const Entry& left, const Entry& right) { return text_of(left) < text_of(right); });
  size_t kept = 0;
  for (const Entry& entry : entries) {
    if (kept > 0 && text_of(entries[kept - 1]) == text_of(entry)) {
      entries[kept - 1].rows |= entry.rows;
    } else {
      entries[kept++] = entry;
    }
  }
  entries.resize(kept);
}

void Sample::list_suffixes() {
  Buffer<Entry> suffixes(host_);
  for (const Entry& key : keys_) {
    for (uint32_t start = 0; start < key.size; ++start)
      suffixes.push_back({key.offset + start, key.size - start, key.rows});
  }
  sort_and_merge(suffixes);
  suffixes_.swap(suffixes);
}

Sample::Rows Sample::rows_with(Formula term) {
  if (term.is_open_at_start() && suffixes_.empty()) list_suffixes();
  const Buffer<Entry>& entries = term.is_open_at_start() ? suffixes_ : keys_;
  const std::string_view text = term.text();
  const Entry* next = std::partition_point(
      entries.begin(), entries.end(), [&](const Entry& entry) { return text_of(entry) < text; });
  Rows rows;
  for (; next != entries.end(); ++next) {
    host_.pace();
    if (term.is_open_at_end() ? !text_of(*next).starts_with(text) : text_of(*next) != text) break;
    rows |= next->rows;
  }
  return rows;
}

double Sample::share(Formula formula) {
  const Estimate found = estimate(formula);
  if (size_ == 0) return std::min(found.by_length, 1.0);
  // What the sample lacks is likely to be in less than half a row of it.
  const auto size = static_cast<double>(size_);
  const double unseen = std::min(found.by_length, 0.5 / size);
  return std::min(static_cast<double>(found.sampled.count()) / size + unseen, 1.0);
}

Sample::Estimate Sample::estimate(Formula formula) {
  host_.pace(16);
  if (formula.is_term()) return {rows_with(formula), share_by_length(formula)};
  const bool needs_all = formula.kind() == Formula::kAll;
  Estimate total = needs_all ? Estimate{Rows().set(), 2} : Estimate{Rows(), 0};
  formula.for_each_operand([&](Formula operand) {
    const Estimate each = estimate(operand);
    if (needs_all) {
      // Words that are searched for together tend to occur together, so each one only halves it.
      total = {total.sampled & each.sampled, std::min(total.by_length / 2, each.by_length)};
    } else {
      total = {total.sampled | each.sampled, total.by_length + each.by_length};
    }
  });
  return total;
}

}  // namespace ac::index
