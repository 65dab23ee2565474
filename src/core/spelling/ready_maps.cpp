#include "core/spelling/ready_maps.h"

#include "core/spelling/lookalikes.h"
#include "core/text/unicode.h"
#include "core/text/utf8.h"

namespace ac {
namespace {

using Visit = ReadyMap::Visit;

class Spelling {
 public:
  explicit Spelling(char32_t code) : size_(utf8::encode(code, bytes_.data())) {}

  std::string_view text() const { return view_of(bytes_.data(), size_); }

 private:
  std::array<uint8_t, utf8::kMaxBytes> bytes_{};
  uint32_t size_;
};

void visit_leet(Host& /*host*/, const Visit& visit) {
  constexpr std::u32string_view kSigns = U"4@8¢3€91!¡|£05$7+";
  constexpr std::string_view kLetters = "aabceegiiillosstt";
  static_assert(kSigns.size() == kLetters.size());
  for (size_t i = 0; i < kSigns.size(); ++i)
    visit(Spelling(kSigns[i]).text(), kLetters.substr(i, 1));
}

// No apostrophe, which would make he'll a match for hell.
void visit_separators(Host& /*host*/, const Visit& visit) {
  for (const char32_t code : std::u32string_view(U".-_*,/\\~·•‐‑‒–—―−・．－＿＊"))
    visit(Spelling(code).text(), "");
}

// Voiced kana are keys too, for when no option takes them apart. Half-width kana are left to
// normalize_unicode: one map entry cannot join them to their voicing marks.
void visit_kana(Host& /*host*/, const Visit& visit) {
  constexpr char32_t kDistance = U'ァ' - U'ぁ';
  const auto visit_range = [&](char32_t first, char32_t last) {
    for (char32_t code = first; code <= last; ++code)
      visit(Spelling(code).text(), Spelling(code - kDistance).text());
  };
  visit_range(U'ァ', U'ヶ');
  visit_range(U'ヽ', U'ヾ');
}

// Under ignore_case a letter's cases are one key, which the folded one gives its value. So there is
// no entry for a case that looks like another letter: Greek's Ν, since ν looks like v.
void visit_lookalikes(Host& host, const Visit& visit) {
  const std::span<const Lookalike> all = lookalikes(host);
  const auto find = [&](char32_t code) {
    return std::partition_point(all.begin(), all.end(),
                                [&](Lookalike each) { return each.code < code; });
  };
  for (const Lookalike& each : all) {
    const auto folded = find(fold_case(each.code));
    if (folded == all.end() || folded->code != fold_case(each.code) ||
        fold_case(folded->letter) == fold_case(each.letter)) {
      visit(Spelling(each.code).text(), {&each.letter, 1});
    }
  }
}

}  // namespace

constexpr std::array<ReadyMap, 4> kReadyMaps{{{"leet", visit_leet},
                                              {"lookalikes", visit_lookalikes},
                                              {"separators", visit_separators},
                                              {"kana", visit_kana}}};

}  // namespace ac
