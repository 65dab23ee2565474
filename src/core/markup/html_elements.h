// The elements that HTML's parser or a browser's layout treats specially. Any other is inline, and
// ends at its end tag.
#pragma once

#include <array>

#include "core/markup/byte_reader.h"

namespace ac::html {

// It is 0 for a name that is not in the table.
using ElementId = uint32_t;

enum Trait : uint32_t {
  kBlock = 1 << 0,  // its tags break the line
  kHidden = 1 << 1,
  kPreformatted = 1 << 2,
  kVoid = 1 << 3,
  kRawText = 1 << 4,        // holds no tags
  kHasReferences = 1 << 5,  // although it is raw text
  kSpecial = 1 << 6,        // an inline element's end tag does not reach out of it
  kScope = 1 << 7,          // nor does a block's
  kFormatting = 1 << 8,     // goes on past the end of the block that it began in
  kTablePart = 1 << 9,
  kEndsParagraph = 1 << 10,
  kEndsItsLike = 1 << 11,  // its start tag ends an open element of its family
  kEndsForeign = 1 << 12,  // its start tag ends SVG and MathML
  kFitsInHead = 1 << 13,
  kHtmlInSvg = 1 << 14,  // there, its content is HTML
  kHtmlInMath = 1 << 15,
  kRubyPart = 1 << 16,
  kHasImpliedEnd = 1 << 17,  // a part of a ruby ends it
};

struct Element {
  std::string_view name;
  uint64_t key = 0;
  uint32_t traits = 0;
  ElementId family = 0;  // elements that end one another share one
};

class ElementTable {
 public:
  static constexpr size_t kCapacity = 128;

  constexpr ElementTable() {
    // These come first, so that their ids are below kFormattingIds.
    mark(kFormatting, "a b big code em font i nobr s small strike strong tt u");
    mark(
        kBlock | kSpecial | kEndsParagraph,
        "address article aside blockquote center dd details dialog dir div dl dt fieldset "
        "figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr li listing main menu nav "
        "ol p plaintext pre search section summary table ul xmp");
    mark(kBlock | kSpecial | kTablePart, "caption colgroup tbody td tfoot th thead tr");
    mark(kBlock | kSpecial, "body button head html select textarea title");
    mark(kBlock, "desc foreignobject legend optgroup option text");
    mark(kSpecial | kScope, "applet caption marquee object table td template th");
    mark(kHidden, "datalist iframe noembed noframes rp rt script style template");
    mark(kPreformatted, "listing plaintext pre textarea xmp");
    mark(kVoid,
         "area base basefont bgsound br col embed frame hr image img input keygen link meta param "
         "source track wbr");
    mark(kRawText, "iframe noembed noframes plaintext script style textarea title xmp");
    mark(kHasReferences, "textarea title");
    mark(kEndsItsLike, "a button dd dt li nobr optgroup option");
    mark(kRubyPart, "rb rp rt rtc");
    mark(kHasImpliedEnd, "dd dt li optgroup option p rb rp rt rtc");
    mark(
        kEndsForeign,
        "b big blockquote body br center code dd div dl dt em embed font h1 h2 h3 h4 h5 h6 head hr "
        "i img li listing menu meta nobr ol p pre ruby s small span strike strong sub sup table tt "
        "u ul var");
    mark(kFitsInHead,
         "base basefont bgsound link meta noframes noscript script style template title");
    mark(kHtmlInSvg, "desc foreignobject title");
    mark(kHtmlInMath, "mi mn mo ms mtext");
    mark(0, "math svg");
    join("h1", "h2 h3 h4 h5 h6");
    join("dd", "dt");
    join("td", "caption colgroup th");
    join("tbody", "tfoot thead");
  }

  constexpr const Element& operator[](ElementId id) const { return elements_[id]; }

  // Looks a name up, in any case. `bytes` are the eight that start where the name does.
  constexpr ElementId find(std::string_view name, uint64_t bytes) const {
    return slots_[slot_for(name, key_of(name, bytes))];
  }
  constexpr ElementId find(std::string_view name) const {
    return find(name, ascii::first_bytes(name));
  }

 private:
  static constexpr size_t kSlots = 1024;

  // The key is the size and the first seven bytes, which is all of most names. No name is empty.
  static constexpr uint64_t key_of(std::string_view name, uint64_t bytes) {
    bytes |= ascii::bytes_in_range(bytes, 'A', 'Z') >> 2;
    return bytes << (64 - 8 * std::min<size_t>(name.size(), 7)) | (name.size() & 0xFF);
  }

  constexpr size_t slot_for(std::string_view name, uint64_t key) const {
    size_t slot = key * 0x9E3779B97F4A7C15 >> (64 - std::countr_zero(kSlots));
    for (; slots_[slot] != 0; slot = (slot + 1) % kSlots) {
      const Element& element = elements_[slots_[slot]];
      if (element.key == key && (name.size() < 8 || ascii::equal_in_any_case(element.name, name)))
        break;
    }
    return slot;
  }

  // Takes the first name off `names`, and adds its element if that is new.
  constexpr Element& take(std::string_view& names) {
    size_t size = 0;
    while (size < names.size() && names[size] != ' ') ++size;
    const std::string_view name = names.substr(0, size);
    names.remove_prefix(std::min(size + 1, names.size()));
    const uint64_t key = key_of(name, ascii::first_bytes(name));
    uint8_t& id = slots_[slot_for(name, key)];
    if (id == 0) {
      id = ++count_;
      elements_[id] = {name, key, 0, id};
    }
    return elements_[id];
  }

  constexpr void mark(uint32_t traits, std::string_view names) {
    while (!names.empty()) take(names).traits |= traits;
  }
  constexpr void join(std::string_view first, std::string_view others) {
    while (!others.empty()) take(others).family = find(first);
  }

  std::array<Element, kCapacity> elements_{};
  std::array<uint8_t, kSlots> slots_{};
  uint8_t count_ = 0;
};

inline constexpr ElementTable kElements;
inline constexpr ElementId kFormattingIds = kElements.find("u") + 1;

consteval ElementId id_of(std::string_view name) {
  return kElements.find(name) != 0 ? kElements.find(name) : throw "not in the table";
}

}  // namespace ac::html
