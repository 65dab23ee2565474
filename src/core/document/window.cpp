#include "core/document/window.h"

#include "core/text/utf8.h"

namespace ac {
namespace {

// Pieces start small, so that an early hit costs little, and grow to a size that is still scanned
// while it is in the cache.
constexpr size_t kFirstPieceSize = 512;
constexpr size_t kPieceSize = size_t{8} << 10;
// A window has a character of context on either side of the matches that start in it.
constexpr size_t kContext = utf8::kMaxBytes;

}  // namespace

void Window::open_in_pieces() {
  if (document_->size() == 0) return show_whole({});
  if (is_folded_) start_folder();
  copy_.clear();
  read_ = 0;
  piece_size_ = kFirstPieceSize;
  fill(0);
}

void Window::advance() {
  const uint32_t look_behind = std::min<uint32_t>(text_.until, kContext);
  const size_t dropped = text_.until - look_behind;
  if (is_folded_) {
    folder_.drop_front(dropped);
  } else {
    copy_.drop_front(dropped);
  }
  start_ += dropped;
  fill(look_behind);
}

void Window::fill(uint32_t from) {
  // The margin is scanned again in the next window, so a window is at least twice its size.
  const size_t margin = automaton_->longest_match() + kContext;
  std::string_view text;
  do {
    const std::string_view piece = document_->read(read_);
    if (is_folded_) {
      read_ += folder_.feed(piece, piece_size_, read_ + piece.size() == document_->size());
    } else {
      append(copy_, piece.substr(0, piece_size_));
      read_ += std::min(piece.size(), piece_size_);
    }
    piece_size_ = std::min(4 * piece_size_, kPieceSize);
    text = is_folded_ ? folder_.text() : view_of(copy_);
  } while (!is_last() && text.size() < from + 2 * margin);
  show(text, from, is_last() ? 0 : margin);
}

bool Window::is_between_characters(size_t offset) const {
  if (offset >= text_.size) return offset == text_.size;
  const bool is_utf8 = is_folded_ || document_->charset().kind() == Charset::Kind::kUtf8;
  return !is_utf8 || !utf8::is_continuation(text_.bytes[offset]);
}

}  // namespace ac
