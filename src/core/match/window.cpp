#include "core/match/window.h"

#include "core/text/utf8.h"

namespace ac {
namespace {

// Small enough for a window to be scanned while it is still in the cache.
constexpr size_t kPieceSize = size_t{8} << 10;
// Past the longest match: a character for the word test, and one that the folder may take back.
constexpr size_t kLookAhead = 2 * utf8::kMaxBytes;

bool needs_folding(const Automaton& automaton, Charset::Kind kind) {
  const Options& options = automaton.options();
  if (options.binary) return false;
  if (options.folds() || automaton.tables().has_invalid_bytes()) return true;
  // Valid keywords match the same in loose text, but it cannot be its own guide.
  return kind == Charset::Kind::kLooseUtf8 ? options.whole_words : kind != Charset::Kind::kUtf8;
}

}  // namespace

void Window::open(const Automaton& automaton, const Document& document) {
  automaton_ = &automaton;
  document_ = &document;
  const bool folds = needs_folding(automaton, document.charset().kind());
  start_ = 0;
  if (document.is_in_memory()) {
    const std::string_view text = document.read(0);
    if (!folds) return show_whole(text, text);
    if (text.size() <= kPieceSize &&
        folder_.fold_if_plain(automaton.options(), document.charset(), text)) {
      return show_whole(folder_.text(), text);
    }
  }
  is_mapped_ = folds;
  read_ = 0;
  copy_.clear();
  if (is_mapped_) {
    folder_.start(automaton.options(), automaton.word_rules(), document.charset(),
                  automaton.tables().max_length());
  }
  fill(0);
}

// Of a document whose offsets folding does not move.
inline void Window::show_whole(std::string_view text, std::string_view guide) {
  const auto size = static_cast<uint32_t>(text.size());
  is_mapped_ = false;
  read_ = size;
  text_ = {bytes_of(text), size, 0, size};
  set_guide(guide);
}

void Window::advance() {
  const uint32_t look_behind = std::min<uint32_t>(text_.until, utf8::kMaxBytes);
  const size_t dropped = text_.until - look_behind;
  if (is_mapped_) {
    folder_.drop_front(dropped);
  } else {
    copy_.drop_front(dropped);
  }
  start_ += dropped;
  fill(look_behind);
}

void Window::fill(uint32_t from) {
  // The margin is scanned again in the next window, so a window is at least twice its size.
  const size_t margin = automaton_->tables().max_length() + kLookAhead;
  std::string_view text;
  do {
    const std::string_view piece = document_->read(read_).substr(0, kPieceSize);
    read_ += piece.size();
    if (is_mapped_) {
      folder_.feed(piece, is_last());
    } else {
      append(copy_, piece);
    }
    text = is_mapped_ ? folder_.text() : view_of(copy_);
  } while (!is_last() && text.size() < from + 2 * margin);

  const auto size = static_cast<uint32_t>(text.size());
  text_ = {bytes_of(text), size, from, static_cast<uint32_t>(is_last() ? size : size - margin)};
  set_guide(is_mapped_ ? folder_.guide() : text);
}

void Window::set_guide(std::string_view guide) {
  const bool whole_words = automaton_->options().whole_words;
  guide_ = whole_words || (is_mapped_ && folder_.has_compound_units()) ? guide : std::string_view();
  if (automaton_->starts_only_at_words()) text_.words = bytes_of(guide);
}

bool Window::is_between_characters(size_t offset) const {
  if (offset >= text_.size) return offset == text_.size;
  const bool is_utf8 = is_mapped_ || document_->charset().kind() == Charset::Kind::kUtf8;
  return !is_utf8 || !utf8::is_continuation(text_.bytes[offset]);
}

}  // namespace ac
