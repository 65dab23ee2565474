#include "core/index/estimator.h"

#include <algorithm>
#include <array>

#include "core/text/utf8.h"

namespace ac::index {
namespace {

// These are rough figures for rows of a few dozen English words.
double share_by_length(Formula term) {
  constexpr std::array kByLetters{0.05, 0.03, 0.01, 3e-3, 1e-3, 5e-4, 2e-4, 1e-4,
                                  5e-5, 3e-5, 2e-5, 1e-5, 5e-6, 1e-6, 1e-7};
  constexpr std::array kByKind{1, 4, 6, 12};
  // A character of three or four bytes, such as Han or an emoji, tells as much as three letters.
  size_t letters = 0;
  for (const char byte : term.text())
    letters += utf8::is_continuation(byte) ? 0 : static_cast<uint8_t>(byte) >= 0xE2 ? 3 : 1;
  if (term.text().starts_with(kCompoundMark)) letters += 2;
  return kByLetters[std::clamp<size_t>(letters, 1, kByLetters.size()) - 1] * kByKind[term.kind()];
}

}  // namespace

void Estimator::read_sample(const Sample& sample, Formula formula) {
  sample_size_ = std::min(sample.documents.size(), Sample::kMostDocuments);
  if (sample_size_ == 0) return;
  const TermSet& terms = terms_.emplace(host_, formula);
  for (size_t row = 0; row < sample_size_; ++row) {
    const Keys keys(host_, sample.documents[row], *sample.charset);
    for (size_t key = 0; key < keys.size(); ++key) {
      terms.for_each_match(keys[key],
                           [&](TermSet::TermId id) { rows_.find_or_add(id).first.rows.set(row); });
    }
  }
}

double Estimator::share(Formula formula) const {
  const Estimate found = estimate(formula);
  if (sample_size_ == 0) return std::min(found.by_length, 1.0);
  const auto size = static_cast<double>(sample_size_);
  return std::min(
      static_cast<double>(found.sampled.count()) / size + std::min(found.by_length, 0.5 / size),
      1.0);
}

Estimator::Estimate Estimator::estimate(Formula formula) const {
  host_.pace(8);
  if (formula.is_term()) {
    const TermRows* const found = terms_ ? rows_.find(terms_->id_of(formula)) : nullptr;
    return {found != nullptr ? found->rows : Rows(), share_by_length(formula)};
  }
  const bool needs_all = formula.kind() == Formula::kAll;
  Estimate total = needs_all ? Estimate{Rows().set(), 1} : Estimate{Rows(), 0};
  formula.for_each_operand([&](Formula operand) {
    const Estimate each = estimate(operand);
    // Words that are searched for together tend to occur together.
    total = needs_all
                ? Estimate{total.sampled & each.sampled, std::min(total.by_length, each.by_length) *
                                                             (total.by_length < 1 ? 0.5 : 1)}
                : Estimate{total.sampled | each.sampled, total.by_length + each.by_length};
  });
  return total;
}

}  // namespace ac::index
