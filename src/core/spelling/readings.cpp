#include "core/spelling/readings.h"

#include <string_view>
#include <tuple>

#include "core/spelling/lookalikes.h"
#include "core/text/unicode.h"

namespace ac {
namespace {

// Each string is a character, followed by the letters that it may stand for.
constexpr std::array<std::u32string_view, 19> kSigns{
    U"0oо", U"1il", U"2z",  U"3eз", U"4aч", U"5s", U"6bgб", U"7t", U"8b", U"9g",
    U"@aа", U"$s",  U"!il", U"|il", U"+t",  U"¡i", U"¢c",   U"£l", U"€e"};
// A Latin letter has many look-alikes. It is read only as the Cyrillic and Greek ones, since
// keywords are written in those.
constexpr std::array<std::u32string_view, 26> kLatinLetters{
    U"AАΑ", U"BВΒ", U"CС",  U"EЕΕ", U"HНΗ", U"IІΙ", U"KКΚ", U"MМΜ", U"NΝ",
    U"OОΟ", U"PРΡ", U"TТΤ", U"XХΧ", U"YУΥ", U"ZΖ",  U"aаα", U"cс",  U"eе",
    U"iіι", U"kкκ", U"oоο", U"pрρ", U"uυ",  U"vν",  U"xхχ", U"yу"};
// The letters before this belong to Latin alphabets. In Turkish, ı is no disguise of i.
constexpr char32_t kFirstLookalike = 0x250;
// Subtracting this turns a small letter of kSigns into its capital, whether it is Latin or Russian.
constexpr char32_t kToCapital = 'a' - 'A';

}  // namespace

const Readings& Readings::of(Host& host, bool ignore_case) {
  // Never destroyed: their host may be gone by the time the process exits.
  static std::array<Readings*, 2> made{};
  Readings*& readings = made[ignore_case ? 1 : 0];
  if (readings == nullptr) {
    Readings fresh(host, ignore_case);
    readings = new (host.lasting().allocate(sizeof(Readings))) Readings(std::move(fresh));
  }
  return *readings;
}

Readings::Readings(Host& host, bool ignore_case) : all_(host.lasting()) {
  const auto add = [&](char32_t written, char32_t letter) {
    all_.push_back(ignore_case ? Reading{fold_case(written), fold_case(letter)}
                               : Reading{written, letter});
  };
  for (const std::u32string_view sign : kSigns) {
    for (const char32_t letter : sign.substr(1)) {
      add(sign[0], letter);
      add(sign[0], letter - kToCapital);
    }
  }
  for (const std::u32string_view latin : kLatinLetters) {
    for (const char32_t letter : latin.substr(1)) add(latin[0], letter);
  }
  for (const Lookalike& each : lookalikes(host)) {
    if (each.code >= kFirstLookalike) add(each.code, each.letter);
  }
  std::sort(all_.begin(), all_.end(), [](Reading left, Reading right) {
    return std::tie(left.written, left.letter) < std::tie(right.written, right.letter);
  });
  all_.resize(std::unique(all_.begin(), all_.end()) - all_.begin());
  for (char32_t code = 0; code < ascii_starts_.size(); ++code)
    ascii_starts_[code] = static_cast<uint16_t>(first_from(code) - all_.begin());
}

const Readings::Reading* Readings::first_from(char32_t code) const {
  return std::partition_point(all_.begin(), all_.end(),
                              [&](Reading reading) { return reading.written < code; });
}

}  // namespace ac
