#include "core/format/envelope.h"

#include "core/format/damage.h"

namespace ac {
namespace {

constexpr std::array<uint8_t, 4> kMagic{0x89, 'A', 'H', 'O'};

// In the order of their bits in Header::flags.
constexpr std::array kOptionFlags{
    &Options::binary,         &Options::ignore_case,       &Options::whole_words,
    &Options::ignore_accents, &Options::normalize_unicode, &Options::collapse_whitespace};
constexpr uint32_t kBinaryFlag = 1;
constexpr uint32_t kLabelsFlag = 1U << kOptionFlags.size();
// From format 2.
constexpr uint32_t kIdsFlag = kLabelsFlag << 1;
constexpr uint32_t kEntryFlagsFlag = kLabelsFlag << 2;
constexpr uint32_t kSyntaxShift = kOptionFlags.size() + 3;
// From format 3.
constexpr uint32_t kPluralsFlag = 1U << (kSyntaxShift + 2);
constexpr uint32_t kDisguisesFlag = kPluralsFlag << 1;
// From format 4. The number of typos takes two bits.
constexpr uint32_t kPunctuationFlag = kDisguisesFlag << 1;
constexpr uint32_t kEvidenceFlag = kDisguisesFlag << 2;
constexpr uint32_t kTyposShift = kSyntaxShift + 6;

constexpr std::array<uint32_t, kFormatVersion> kFirstUnknownFlag{
    kIdsFlag, kPluralsFlag, kPunctuationFlag, 1U << (kTyposShift + 2)};

bool has_known_flags(const Header& header) {
  if ((header.flags & kBinaryFlag) != 0)
    return header.flags == kBinaryFlag && header.format_version == 1;
  const Options options = header.options();
  const Syntax syntax = header.shape().syntax;
  return header.flags < kFirstUnknownFlag[header.format_version - 1] && syntax <= Syntax::kRules &&
         options.typos <= (options.whole_words ? kMostTypos : 0) &&
         (!options.evidence || syntax == Syntax::kRules);
}

Checksum checksum_of(Host& host, std::string_view value) {
  return sha256(host, value.substr(offsetof(Header, flags)));
}

}  // namespace

Header Header::describing(const Options& options, const ListShape& shape) {
  Header header{};
  header.magic = kMagic;
  header.format_version = shape.format;
  header.keyword_count = shape.keyword_count;
  header.flags = (shape.has_labels ? kLabelsFlag : 0) | (shape.has_ids ? kIdsFlag : 0) |
                 (shape.has_flags ? kEntryFlagsFlag : 0) |
                 static_cast<uint32_t>(shape.syntax) << kSyntaxShift |
                 (options.plurals ? kPluralsFlag : 0) | (options.disguises ? kDisguisesFlag : 0) |
                 (options.ignore_punctuation ? kPunctuationFlag : 0) |
                 (options.evidence ? kEvidenceFlag : 0) | uint32_t{options.typos} << kTyposShift;
  for (size_t bit = 0; bit < kOptionFlags.size(); ++bit) {
    if (options.*kOptionFlags[bit]) header.flags |= 1U << bit;
  }
  return header;
}

Options Header::options() const {
  Options options{.plurals = (flags & kPluralsFlag) != 0,
                  .disguises = (flags & kDisguisesFlag) != 0,
                  .ignore_punctuation = (flags & kPunctuationFlag) != 0,
                  .evidence = (flags & kEvidenceFlag) != 0,
                  .typos = static_cast<uint8_t>(flags >> kTyposShift & 3)};
  for (size_t bit = 0; bit < kOptionFlags.size(); ++bit) {
    options.*kOptionFlags[bit] = (flags >> bit & 1) != 0;
  }
  return options;
}

ListShape Header::shape() const {
  return {.keyword_count = keyword_count,
          .syntax = static_cast<Syntax>(flags >> kSyntaxShift & 3),
          .has_labels = (flags & kLabelsFlag) != 0,
          .has_ids = (flags & kIdsFlag) != 0,
          .has_flags = (flags & kEntryFlagsFlag) != 0,
          .format = format_version};
}

Header read_header(std::string_view value) {
  if (value.size() < offsetof(Header, checksum) ||
      load<decltype(Header::magic)>(value.data()) != kMagic) {
    throw Error(Fault::kDamaged, "value is not an automaton");
  }
  const auto version = load<uint32_t>(value.data() + offsetof(Header, format_version));
  if (version > kFormatVersion) {
    throw Error(Fault::kLaterFormat,
                "automaton has format version %u, and this release reads up to version %u", version,
                kFormatVersion);
  }
  require_sound(version != 0, "its format version is 0");
  require_sound(value.size() >= sizeof(Header), "it is cut short");
  const auto header = load<Header>(value.data());
  require_sound(header.value_size() == value.size() && value.size() <= kMaxAutomatonBytes,
                "its size is not the one in its header");
  require_sound(has_known_flags(header), "its options are unknown");
  return header;
}

void verify_checksum(Host& host, std::string_view value) {
  require_sound(checksum_of(host, value) == load<Header>(value.data()).checksum,
                "its checksum does not match");
}

void seal(Host& host, std::span<uint8_t> value) {
  store(&value[offsetof(Header, checksum)], checksum_of(host, view_of(value.data(), value.size())));
}

void require_storable(size_t size) {
  if (size > kMaxAutomatonBytes) {
    throw Error(Fault::kTooLarge, "automaton would take at least %zu bytes, over the limit of %zu",
                size, kMaxAutomatonBytes);
  }
}

}  // namespace ac
