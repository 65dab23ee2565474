#include "core/document/pglz_decoder.h"

#include <array>

namespace ac {
namespace {

constexpr size_t kGroupItems = 8;
constexpr size_t kShortestCopy = 3;
constexpr size_t kExtendedCopy = 18;
constexpr size_t kLongestCopy = kExtendedCopy + 255;

// Bytes move this many at a time, so both buffers need room past what a group really touches.
constexpr size_t kWidth = 16;
constexpr size_t kGroupInput = 1 + 3 * kGroupItems + kWidth;
constexpr size_t kGroupOutput = kLongestCopy * kGroupItems + kWidth;

// Pieces double in size, so an early hit costs little and a late one few calls.
constexpr size_t kFirstPiece = 512;
constexpr size_t kLargestPiece = size_t{16} << 10;
// Far more than the longest distance: a search looks back at its matches too.
constexpr size_t kFirstHistory = size_t{64} << 10;

// These decode the first two bytes of a copy.
size_t length_of(size_t first) { return (first & 0x0F) + kShortestCopy; }
size_t distance_of(size_t first, size_t second) { return (first & 0xF0) << 4 | second; }

// The ranges may overlap.
void move_wide(const uint8_t* from, uint8_t* to) {
  store(to, load<std::array<uint8_t, kWidth>>(from));
}

// A copy may be longer than its distance, and then repeats itself.
void repeat(uint8_t* out, size_t distance, size_t length) {
  const uint8_t* const from = out - distance;
  size_t done = 0;
  for (; done < length && distance + done < kWidth; done += distance + done)
    move_wide(from, out + done);
  // What was written is a whole number of periods, so this distance gives the same bytes.
  for (distance += done; done < length; done += kWidth)
    move_wide(out + done - distance, out + done);
}

}  // namespace

PglzDecoder::PglzDecoder(Host& host, const Document& stored, size_t start, size_t size)
    : host_(host),
      stored_(stored),
      start_(start),
      size_(size),
      history_(kFirstHistory),
      fetched_(start),
      output_(host) {}

std::optional<std::string_view> PglzDecoder::read(size_t offset) {
  if (offset < dropped_) rewind();
  while (offset >= decoded()) {
    if (!decode_piece()) return std::nullopt;
  }
  return view_of(output_).substr(offset - dropped_);
}

std::optional<std::string_view> PglzDecoder::read_all() {
  history_ = size_;
  do {
    if (!decode_piece()) return std::nullopt;
  } while (decoded() < size_);
  return view_of(output_);
}

// Keeps twice as much from now on, so that no pattern of reads can rewind more than a few times.
void PglzDecoder::rewind() {
  history_ = std::min(2 * history_, size_);
  input_ = {};
  fetched_ = start_;
  output_.clear();
  dropped_ = 0;
}

bool PglzDecoder::decode_piece() {
  if (output_.size() > history_ && output_.size() - history_ > history_) {
    dropped_ += output_.size() - history_;
    output_.drop_front(output_.size() - history_);
  }
  output_.reserve(std::min(size_, 2 * history_ + kLargestPiece) + kGroupOutput);
  const size_t piece = std::clamp(decoded(), kFirstPiece, kLargestPiece);
  const size_t until = std::min(size_, decoded() + piece);
  host_.pace(piece);
  while (decoded() < until) {
    if (!(input_.size() >= kGroupInput ? decode_groups_quickly(until) : decode_group_exactly()))
      return false;
  }
  // The quick loop always leaves some input, so this also catches its running past the end.
  return decoded() < size_ || is_input_over();
}

// Whether the next item is a literal cannot be predicted, so each step moves the literals before a
// copy, however many, and then the copy.
bool PglzDecoder::decode_groups_quickly(size_t until) {
  const uint8_t* in = bytes_of(input_);
  const uint8_t* const last_group = in + (input_.size() - kGroupInput);
  const uint8_t* const first = output_.data();
  const uint8_t* const stop = first + (until - dropped_);
  uint8_t* out = output_.end();
  do {
    // One more bit marks the group's end.
    for (size_t control = *in++ | size_t{1} << kGroupItems;;) {
      const size_t literals = __builtin_ctzll(control);
      std::memcpy(out, in, kGroupItems);
      in += literals;
      out += literals;
      control = control >> literals >> 1;
      if (control == 0) break;

      const size_t distance = distance_of(in[0], in[1]);
      size_t length = length_of(in[0]);
      in += 2;
      if (distance > static_cast<size_t>(out - first)) return false;
      if (length <= kWidth && length <= distance) [[likely]] {
        move_wide(out - distance, out);
      } else {
        if (distance == 0) return false;
        if (length == kExtendedCopy) length += *in++;
        repeat(out, distance, length);
      }
      out += length;
    }
  } while (in <= last_group && out < stop);
  input_.remove_prefix(in - bytes_of(input_));
  output_.resize(out - first);
  return true;
}

// Decodes near the end of a piece of input, checking every byte. As in PostgreSQL, the document's
// end cuts a copy short.
bool PglzDecoder::decode_group_exactly() {
  const std::optional<uint8_t> control = next_byte();
  if (!control) return false;
  for (size_t item = 0; item < kGroupItems && decoded() < size_; ++item) {
    const std::optional<uint8_t> first = next_byte();
    if (!first) return false;
    if ((*control >> item & 1) == 0) {
      output_.push_back(*first);
      continue;
    }
    const std::optional<uint8_t> second = next_byte();
    const std::optional<uint8_t> extra =
        length_of(*first) == kExtendedCopy ? next_byte() : uint8_t{0};
    if (!second || !extra) return false;
    const size_t distance = distance_of(*first, *second);
    if (distance == 0 || distance > output_.size()) return false;
    const size_t length = std::min(length_of(*first) + *extra, size_ - decoded());
    repeat(output_.end(), distance, length);
    output_.resize(output_.size() + length);
  }
  return true;
}

std::optional<uint8_t> PglzDecoder::next_byte() {
  if (input_.empty()) {
    if (is_input_over()) return std::nullopt;
    input_ = stored_.read(fetched_);
    fetched_ += input_.size();
  }
  const auto byte = static_cast<uint8_t>(input_.front());
  input_.remove_prefix(1);
  return byte;
}

}  // namespace ac
