#include "core/text/word_rules.h"

namespace ac {
namespace {

// Returns a character's flags, as they are when word_chars does not name it.
uint8_t natural_flags(CharInfo info) {
  if (info.word_class == WordClass::kSpaceless) return boundary::kWordChar;
  if (info.word_class != WordClass::kWord) return 0;
  return boundary::kWordChar |
         (info.role == Role::kHangul ? boundary::kJoinsHangul : boundary::kJoinsWords);
}

}  // namespace

WordRules::WordRules(Host& host, const Options& options, KeywordSigns signs, bool counts_words)
    : tests_words_(options.whole_words || counts_words),
      folding_(host, options),
      word_chars_(host),
      joiners_(host) {
  static uint64_t last_serial = 0;
  Unit unit(host);
  unit.configure(folding_, Unit::kNoLimit);
  if (tests_words_) {
    for_each_char(host, options.word_chars, [&](char32_t code) { word_chars_.push_back(code); });
    for_each_char(host, options.word_joiners, [&](char32_t code) {
      unit.read(code);
      if (key_of(unit.fold()) != FoldKey{}) joiners_.push_back(key_of(unit.fold()));
    });
    std::sort(word_chars_.begin(), word_chars_.end());
    std::sort(joiners_.begin(), joiners_.end());
  }
  for (size_t byte = 0; byte < flags_.size(); ++byte) {
    flags_[byte] = byte < boundary::kCode ? written_flags(byte) : byte;
  }

  block_folds_.serial = ++last_serial;
  block_folds_.lower_case = options.ignore_case;
  block_folds_.collapse_whitespace = options.collapse_whitespace;
  block_folds_.has_plain_cyrillic = leaves_alone(U'А', U'я') && leaves_alone(kBreve, kBreve);
  block_folds_.has_plain_cjk =
      leaves_alone(U'─', U'╿') && leaves_alone(U'ぁ', U'ー') && leaves_alone(0x4000, 0x9FFF);
  block_folds_.cyrillic_flags = written_flags(U'я');
  block_folds_.cjk_flags = written_flags(U'あ');
  prepare_ascii(host, unit);
  block_folds_.has_plain_spaces = options.collapse_whitespace && leaves_alone(' ', ' ') &&
                                  leaves_alone(0xA0, 0xA0) && leaves_alone(0x3000, 0x3000);
  if (block_folds_.has_plain_spaces && leaves_alone('\t', '\r'))
    block_folds_.least_before_space = static_cast<uint8_t>(signs.least_before_space);
  if (options.folds() || tests_words_) find_idle_signs(host, unit, signs);
}

void WordRules::find_idle_signs(Host& host, Unit& unit, KeywordSigns signs) {
  Bytes scratch(host);
  for (size_t range = 0; range < kSignRanges.size(); ++range) {
    for (size_t place = 0; place < block_folds_.idle_signs.size(); ++place) {
      const char32_t code = kSignRanges[range] + place;
      const SimpleChar simple = simple_char(code, unit, scratch);
      if (simple.size == 0 || simple.flags != 0 || simple.is_compound || unit.was_mapped())
        continue;
      uint8_t& sign = block_folds_.signs[kSignRangeSize * range + place];
      if (unit.fold()[0].code == code) sign = BlockFolds::kOwnFold;
      if (simple.size == 1) sign = simple.fold[0];
      // What folds to another character is not in a folded keyword itself.
      if (unit.fold()[0].code == code || signs.is_absent(simple.fold[0]))
        block_folds_.idle_signs[place] |= 1U << range;
    }
  }
}

void WordRules::prepare_ascii(Host& host, Unit& unit) {
  BlockFolds& folds = block_folds_;
  for (uint8_t byte = 0; byte < boundary::kCode; ++byte) {
    const bool is_lowered = folds.lower_case && byte >= 'A' && byte <= 'Z';
    folds.ascii[byte] = folds.collapse_whitespace && is_ascii_space(byte)
                            ? ' '
                            : byte + (is_lowered ? 'a' - 'A' : 0);
  }
  if (!folding_.dotless_i && folding_.map.empty() && joiners_.empty()) return;
  Bytes scratch(host);
  for (uint8_t byte = 0; byte < boundary::kCode; ++byte) {
    const SimpleChar simple = simple_char(byte, unit, scratch);
    const uint8_t fold = simple.size == 1 ? simple.fold[0] : BlockFolds::kNotSimple;
    folds.has_custom_ascii |= std::exchange(folds.ascii[byte], fold) != fold;
    if (simple.size == 1) flags_[byte] = simple.flags;
  }
}

bool WordRules::leaves_alone(char32_t first, char32_t last) const {
  const auto is_within = [&](char32_t code) { return code >= first && code <= last; };
  const std::span<const CharMap::Entry> entries = folding_.map.entries();
  return !folding_.maps_to_marks &&
         std::none_of(word_chars_.begin(), word_chars_.end(), is_within) &&
         std::none_of(joiners_.begin(), joiners_.end(),
                      [&](FoldKey key) { return is_within(key[0]); }) &&
         std::none_of(entries.begin(), entries.end(),
                      [&](const CharMap::Entry& entry) { return is_within(entry.key[0]); });
}

uint8_t WordRules::written_flags(char32_t code) const {
  if (!tests_words_) return 0;
  const CharInfo info = folding_.table->info(code);
  if (info.word_class != WordClass::kOther ||
      !std::binary_search(word_chars_.begin(), word_chars_.end(), code)) {
    return natural_flags(info);
  }
  return boundary::kWordChar | (code >= 0x80 && is_spaceless(code) ? 0 : boundary::kJoins);
}

uint8_t WordRules::mapped_flag(char32_t code) const {
  return (written_flags(code) & boundary::kJoinsWords) != 0 ? boundary::kMappedToWord : 0;
}

UnitTraits WordRules::map_and_describe(Unit& unit) const {
  const uint8_t written = written_flags(unit.first());
  const bool is_joiner = !joiners_.empty() && written == 0 && unit.role() != Role::kMark &&
                         std::binary_search(joiners_.begin(), joiners_.end(), key_of(unit.fold()));
  UnitTraits traits{written, written, is_joiner};
  unit.apply_map();
  if (unit.was_mapped() && !unit.fold().empty() && !unit.is_too_long()) {
    const std::span<const Element> fold = unit.fold();
    size_t last = fold.size() - 1;
    while (last > 0 && folding_.table->info(fold[last].code).role == Role::kMark) --last;
    traits.front |= mapped_flag(fold[0].code);
    traits.back |= mapped_flag(fold[last].code);
  }
  return traits;
}

SimpleChar WordRules::simple_char(char32_t code, Unit& unit, Bytes& scratch) const {
  const CharInfo info = folding_.table->info(code);
  if (info.extends_unit || (info.is_space && code >= 0x80) ||
      (tests_words_ && needs_context(info.role)) || (folding_.ignore_case && code == kDotAbove)) {
    return {};
  }
  unit.read(code);
  const UnitTraits traits = map_and_describe(unit);
  scratch.clear();
  const size_t characters = unit.write(scratch);
  SimpleChar simple{};
  if (traits.is_joiner || traits.front != traits.back || scratch.size() > simple.fold.size())
    return simple;
  std::copy(scratch.begin(), scratch.end(), simple.fold.begin());
  simple.size = static_cast<uint8_t>(scratch.size());
  simple.flags = traits.front;
  simple.is_compound = characters > 1;
  return simple;
}

}  // namespace ac
