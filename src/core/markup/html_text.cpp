#include "core/markup/html_text.h"

#include "core/markup/html_nesting.h"
#include "core/markup/html_references.h"
#include "core/markup/html_tokenizer.h"

namespace ac {
namespace html {
namespace {

using Room = Extract::Room;

// Finds where a byte next occurs. It is looked for again only once it is passed, so a rare byte
// costs next to nothing.
class NextByte {
 public:
  NextByte(const ByteReader& html, char byte) : html_(html), byte_(byte), at_(html.find(0, byte)) {}

  size_t from(size_t offset) {
    if (at_ < offset) at_ = html_.find(offset, byte_);
    return at_;
  }

 private:
  const ByteReader& html_;
  char byte_;
  size_t at_;
};

class TextReader {
 public:
  TextReader(Host& host, std::span<const std::string_view> skip_elements, Extract& out)
      : host_(host), html_(host, out.source()), nesting_(host, skip_elements), out_(out) {}

  [[gnu::flatten]] void read() {
    for (size_t offset = 0; offset < html_.size();) {
      if (html_[offset] == '<') {
        offset = read_markup(offset);
      } else {
        const size_t end = html_.find(offset, '<');
        add_text(offset, end, room(), true);
        offset = end;
      }
    }
  }

 private:
  bool is_in(uint8_t states) const { return (nesting_.state() & states) != 0; }
  bool is_shown() const { return !is_in(Nesting::kInSkipped | Nesting::kInHidden); }

  Room room() const {
    if (is_in(Nesting::kInTitle)) return Room::kNone;
    return is_in(Nesting::kInForeignElement | Nesting::kInSelect) ? Room::kText : Room::kMarkup;
  }

  size_t begin_of_content(const Markup& markup) const {
    return markup.content.data() - out_.source().data();
  }
  ElementId id_of_tag(const Markup& tag) const {
    return nesting_.id_named(tag.content, html_.bytes_at(begin_of_content(tag)));
  }

  // This and read_element() return the offset where reading goes on.
  size_t read_markup(size_t offset) {
    const Markup markup = markup_at(html_, offset, is_in(Nesting::kInForeignElement));
    host_.pace(8);
    if (markup.kind == Markup::Kind::kStartTag) return read_element(markup);
    if (markup.kind == Markup::Kind::kEndTag) {
      const ElementId id = id_of_tag(markup);
      nesting_.close(id);
      lay_out(id);
    } else if (markup.kind == Markup::Kind::kText) {
      add_text(offset, markup.end, room(), false);
    } else if (markup.kind == Markup::Kind::kCdata) {
      const size_t begin = begin_of_content(markup);
      add_text(begin, begin + markup.content.size(), Room::kNone, false);
    }
    return markup.end;
  }

  size_t read_element(const Markup& tag) {
    const ElementId id = id_of_tag(tag);
    nesting_.make_way_for(id);
    lay_out(id);
    if (nesting_.is_skipped(id) && is_shown()) {
      begin_line();
      out_.add_placeholder();
    }
    const uint32_t traits = nesting_.is_foreign() ? 0 : Nesting::traits_of(id);
    nesting_.open(id, tag.closes_itself);
    if ((traits & kRawText) == 0) return tag.end;

    const size_t end = id == id_of("plaintext") ? html_.size()
                       : id == id_of("script")  ? end_of_script(html_, tag.end)
                                                : end_of_raw_text(html_, tag.end, tag.content);
    add_text(tag.end, end, Room::kNone, (traits & kHasReferences) != 0);
    return end;
  }

  void lay_out(ElementId id) {
    const bool is_break = id == id_of("br");
    if ((!is_break && (Nesting::traits_of(id) & kBlock) == 0) || !is_shown()) return;
    if (is_break) {
      begin_line();
      out_.add("\n");
    } else if (!is_after_block_) {
      const ByteReader text(host_, out_.text());
      out_.truncate(text.skip_back(text.size(), 0, kIsSpace));
      is_after_block_ = true;
    }
    is_at_line_start_ = true;
  }

  // A block's line break waits for something to follow it.
  void begin_line() {
    if (is_after_block_ && !out_.text().empty()) out_.add("\n");
    is_after_block_ = is_at_line_start_ = false;
  }

  void add_text(size_t begin, size_t end, Room room, bool has_references) {
    if (!is_shown()) {
      // Text ends a head, which may be what is skipped.
      if (html_.skip(begin, kIsSpace) < end) nesting_.make_way_for_text();
      if (!is_shown()) return;
    }
    if (is_at_line_start_) {
      begin =
          is_in(Nesting::kInPreformatted) ? after_first_break(begin) : html_.skip(begin, kIsSpace);
      if (begin >= end) return;
      begin_line();
    }
    while (begin < end) {
      const size_t stop =
          std::min({end, returns_.from(begin), has_references ? ampersands_.from(begin) : end});
      if (stop > begin) out_.copy(begin, stop, room);
      begin = stop < end ? stop + add_decoded(stop, room) : end;
    }
  }

  // The line break that follows <pre> is not shown.
  size_t after_first_break(size_t offset) const {
    return is_after_block_ ? offset + size_of_break(offset) : offset;
  }
  size_t size_of_break(size_t offset) const {
    const size_t size = html_[offset] == '\r' ? 1 : 0;
    return html_[offset + size] == '\n' ? size + 1 : size;
  }

  // Adds the text for a carriage return or an "&", and returns how many bytes it has read.
  size_t add_decoded(size_t offset, Room room) {
    host_.pace(8);
    if (html_[offset] == '\r') {
      out_.add_in_place_of(offset, offset + size_of_break(offset), "\n", room);
      return size_of_break(offset);
    }
    const Charset::Char reference = reference_at(html_, offset);
    if (reference.size == 0) {
      out_.copy(offset, offset + 1, room);
      return 1;
    }
    Utf8Scratch scratch;
    out_.add_in_place_of(offset, offset + reference.size, spell(reference, out_.charset(), scratch),
                         room);
    return reference.size;
  }

  Host& host_;
  ByteReader html_;
  NextByte ampersands_{html_, '&'};
  NextByte returns_{html_, '\r'};
  Nesting nesting_;
  Extract& out_;
  bool is_after_block_ = false;
  bool is_at_line_start_ = false;
};

}  // namespace
}  // namespace html

Extract html_text(Host& host, const Document& html, std::span<const std::string_view> skip_elements,
                  Extract::Keep keep) {
  Extract text(host, html, keep);
  html::TextReader(host, skip_elements, text).read();
  return text;
}

}  // namespace ac
