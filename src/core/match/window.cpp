#include "core/match/window.h"

#include "core/text/utf8.h"

namespace ac {
namespace {

// Pieces start small, so that an early hit costs little, and grow to a size that is still scanned
// while it is in the cache.
constexpr size_t kFirstPieceSize = 512;
constexpr size_t kPieceSize = size_t{8} << 10;
// A document of up to this size is not worth cutting.
constexpr size_t kShortDocument = 1536;
// Either side of the matches that start in a window: a character.
constexpr size_t kContext = utf8::kMaxBytes;

bool needs_folder(const Automaton& automaton, Charset::Kind kind) {
  const Options& options = automaton.options();
  if (options.binary) return false;
  // Valid keywords match the same in loose UTF-8.
  return options.folds() || automaton.word_rules().tests_words() ||
         automaton.tables().has_invalid_bytes() ||
         (kind != Charset::Kind::kUtf8 && kind != Charset::Kind::kLooseUtf8);
}

}  // namespace

inline void Window::show(std::string_view text, uint32_t from, size_t margin) {
  const auto size = static_cast<uint32_t>(text.size());
  text_ = {bytes_of(text), size, from, static_cast<uint32_t>(size - margin)};
  if (!is_folded_) return;
  guide_ = folder_.guide();
  guide_size_ = text.size() + 1;
  has_boundaries_ = rules_->tests_words() || folder_.has_compound_units();
  if (automaton_->starts_only_at_words()) text_.words = guide_;
}

void Window::open(const Automaton& automaton, const Document& document) {
  automaton_ = &automaton;
  document_ = &document;
  start_ = 0;
  is_folded_ = needs_folder(automaton, document.charset().kind());
  if (is_folded_) {
    rules_ = &automaton.word_rules();
    folder_.start(*rules_, document.charset(), automaton.tables().max_length());
  } else {
    has_boundaries_ = false;
    guide_size_ = 0;
  }
  if (document.is_in_memory() && (!is_folded_ || document.size() <= kShortDocument)) {
    read_ = document.size();
    if (!is_folded_) return show(document.read(0), 0, 0);
    folder_.feed(document.read(0), kShortDocument, true);
    return show(folder_.text(), 0, 0);
  }
  read_ = 0;
  piece_size_ = kFirstPieceSize;
  copy_.clear();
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
  const size_t margin = automaton_->tables().max_length() + kContext;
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
