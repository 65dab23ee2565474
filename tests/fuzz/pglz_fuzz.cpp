// The pglz decoder against PostgreSQL's, on what its compressor writes and on damaged copies.
#include <fuzzer/FuzzedDataProvider.h>

#include <cstdlib>

#include "core/document/pglz_decoder.h"
#include "support/outcome.h"

// From libpgcommon, whose header would need all of PostgreSQL's.
extern "C" {
// NOLINTNEXTLINE(readability-identifier-naming): PostgreSQL's name
extern const void* const PGLZ_strategy_always;
int32_t pglz_compress(const char* source, int32_t size, char* out, const void* strategy);
int32_t pglz_decompress(const char* source, int32_t size, char* out, int32_t out_size, bool whole);
}

namespace {

using Text = std::optional<std::string>;

void require(bool condition) {
  if (!condition) std::abort();
}

void repeat_end(std::string& text, size_t distance, size_t length) {
  std::string repeated = text.substr(text.size() - distance);
  while (repeated.size() < length) repeated += repeated;
  text.append(repeated, 0, length);
}

// Literals, and repeats at any distance. A few are long enough for the decoder to drop output.
std::string consume_document(FuzzedDataProvider& input) {
  const bool is_long = input.ConsumeIntegral<uint8_t>() == 'L';
  std::string text = "a";
  for (int parts = input.ConsumeIntegralInRange(0, 60); parts > 0; --parts) {
    text += input.ConsumeBytesAsString(input.ConsumeIntegralInRange(0, 12));
    const auto distance = input.ConsumeIntegralInRange<size_t>(1, std::min(text.size(), 5000UL));
    const size_t longest = is_long ? 10'000 : input.PickValueInArray({8, 20, 20, 600});
    repeat_end(text, distance, input.ConsumeIntegralInRange<size_t>(0, longest));
  }
  return text;
}

// The text itself where it does not shrink, which makes for arbitrary data.
std::string compress(const std::string& text) {
  std::string packed(text.size() + 4, '\0');
  const int size = pglz_compress(text.data(), text.size(), packed.data(), PGLZ_strategy_always);
  return size < 0 ? text : packed.substr(0, size);
}

Text decompress(const std::string& packed, size_t size) {
  // PostgreSQL reads up to two bytes past the data before it notices.
  const std::string padded = packed + "..";
  std::string text(size, '\0');
  const bool is_intact =
      pglz_decompress(padded.data(), packed.size(), text.data(), size, true) >= 0;
  return is_intact ? Text(text) : std::nullopt;
}

// Goes back at `turn`, to `earlier`, and then on to the end.
Text read_in_pieces(ac::PglzDecoder& decoder, size_t size, size_t turn, size_t earlier) {
  std::string text;
  for (bool has_turned = false; text.size() < size;) {
    const std::optional<std::string_view> piece = decoder.read(text.size());
    if (!piece) return std::nullopt;
    require(!piece->empty());
    text += *piece;
    if (!has_turned && text.size() > turn) {
      text.resize(earlier);
      has_turned = true;
    }
  }
  return text;
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t data_size) {
  FuzzedDataProvider input(data, data_size);
  const size_t piece_size = input.PickValueInArray({1 << 20, 1, 41, 42, 100, 1000});
  std::vector<std::pair<uint16_t, char>> edits(std::max(0, input.ConsumeIntegralInRange(-3, 3)));
  for (auto& edit : edits)
    edit = {input.ConsumeIntegral<uint16_t>(), input.ConsumeIntegral<char>()};
  const int size_change = input.ConsumeBool() ? 0 : input.ConsumeIntegralInRange(-300, 2);
  const size_t cut = input.ConsumeBool() ? 0 : input.ConsumeIntegralInRange(0, 3);
  const size_t turn_percent = input.ConsumeIntegralInRange(0, 100);
  const size_t earlier_percent = input.ConsumeIntegralInRange(0, 100);

  const std::string text = consume_document(input);
  std::string packed = compress(text);
  for (const auto& [place, byte] : edits) packed[place % packed.size()] = byte;
  packed.resize(packed.size() - std::min(cut, packed.size()));
  const size_t size = std::max<ptrdiff_t>(1, std::ssize(text) + size_change);
  const Text expected = decompress(packed, size);

  ac::HeapHost host;
  ac::test::Pieces pieces(packed, piece_size);
  const ac::Document stored(pieces, packed.size(), ac::Charset::loose_utf8());
  require(ac::PglzDecoder(host, stored, 0, size).read_all() == expected);

  ac::PglzDecoder decoder(host, stored, 0, size);
  const size_t turn = size * turn_percent / 100;
  require(read_in_pieces(decoder, size, turn, turn * earlier_percent / 100) == expected);
  return 0;
}
