#include "core/spelling/lookalikes.h"

#include <unicode/uchar.h>
#include <unicode/uspoof.h>
#include <unicode/utf16.h>

#include <array>
#include <new>
#include <optional>

#include "core/base/buffer.h"
#include "core/text/icu_setup.h"
#include "core/text/unicode.h"

namespace ac {
namespace {

constexpr std::string_view kAsciiLetters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

// ICU gives look-alike characters the same skeleton, which need not be the letter itself: that of m
// is "rn", and that of I is "l".
using Skeleton = std::array<UChar, 32>;

class Confusables {
 public:
  Confusables() {
    UErrorCode status = U_ZERO_ERROR;
    checker_.adoptInstead(uspoof_open(&status));
    if (U_FAILURE(status) != 0) throw std::bad_alloc();
    for (size_t i = 0; i < kAsciiLetters.size(); ++i) ascii_[i] = skeleton_of(kAsciiLetters[i]);
  }

  // Returns the ASCII letter that the character looks like, if any. Where both I and l fit, a
  // capital gets I and anything else gets l.
  std::optional<char> letter_like(UChar32 code) const {
    const Skeleton skeleton = skeleton_of(code);
    std::optional<char> letter;
    for (size_t i = 0; i < kAsciiLetters.size(); ++i) {
      if (ascii_[i][0] != skeleton[0] || ascii_[i] != skeleton) continue;
      if (!letter || u_isupper(code) != 0) letter = kAsciiLetters[i];
    }
    return letter;
  }

 private:
  Skeleton skeleton_of(UChar32 code) const {
    std::array<UChar, U16_MAX_LENGTH> text{};
    int32_t size = 0;
    U16_APPEND_UNSAFE(text, size, code);
    Skeleton skeleton{};
    UErrorCode status = U_ZERO_ERROR;
    uspoof_getSkeleton(checker_.getAlias(), 0, text.data(), size, skeleton.data(), skeleton.size(),
                       &status);
    if (U_FAILURE(status) != 0 && status != U_BUFFER_OVERFLOW_ERROR) throw std::bad_alloc();
    return skeleton;
  }

  icu::LocalUSpoofCheckerPointer checker_;
  std::array<Skeleton, kAsciiLetters.size()> ascii_{};
};

// A letter that decomposes is the other options' business: ſ looks like f, but as a key it would
// fold to s and turn every s into f.
bool is_candidate(UChar32 code) {
  return u_isalpha(code) != 0 && u_hasBinaryProperty(code, UCHAR_IDEOGRAPHIC) == 0 &&
         u_getIntPropertyValue(code, UCHAR_DECOMPOSITION_TYPE) == U_DT_NONE;
}

// Tells whether the character always folds to one character, and never to a different ASCII letter.
// þ fails, because it looks like p but folds to th.
bool folds_harmlessly(char32_t code, char letter) {
  for (const Options& options :
       {Options{.ignore_case = true}, Options{.ignore_accents = true},
        Options{.normalize_unicode = true},
        Options{.ignore_case = true, .ignore_accents = true, .normalize_unicode = true}}) {
    const CharFold fold = fold_char(code, options);
    if (fold.size != 1) return false;
    const char32_t folded = fold.elements[0].code;
    if (folded < 0x80 && folded != fold_char(letter, options).elements[0].code) return false;
  }
  return true;
}

std::span<const Lookalike> read_lookalikes(Host& host) {
  if (!has_room_for_setup()) throw std::bad_alloc();
  const Confusables confusables;
  Buffer<Lookalike> found(host.lasting());
  for (UChar32 code = 0x80; code <= UCHAR_MAX_VALUE; ++code) {
    host.pace();
    if (!is_candidate(code)) continue;
    const std::optional<char> letter = confusables.letter_like(code);
    if (letter && folds_harmlessly(code, *letter))
      found.push_back({static_cast<char32_t>(code), *letter});
  }
  const size_t count = found.size();
  return {found.disown(), count};
}

}  // namespace

std::span<const Lookalike> lookalikes(Host& host) {
  static const std::span<const Lookalike> all = read_lookalikes(host);
  return all;
}

}  // namespace ac
