// Which elements are open at a place in a page, including those whose end tags are left out. It
// follows the standard's tree construction as far as that takes constant time for each tag, builds
// no tree, and moves nothing.
#pragma once

#include "core/base/buffer.h"
#include "core/markup/html_elements.h"

namespace ac::html {

class Nesting {
 public:
  // Flags that say what is true inside an element.
  enum State : uint8_t {
    kInSkipped = 1 << 0,
    kInHidden = 1 << 1,
    kInPreformatted = 1 << 2,
    kInTitle = 1 << 3,
    kInSvg = 1 << 4,  // tags are read as SVG's
    kInMath = 1 << 5,
    kInForeignElement = 1 << 6,  // of either, even if its content is HTML
    kInSelect = 1 << 7,
  };

  // Throws Error if one of `skipped`, which must outlive it, is not an element's name.
  Nesting(Host& host, std::span<const std::string_view> skipped);

  uint8_t state() const { return top().state | (skipped_formatting_ > 0 ? kInSkipped : 0); }
  bool is_foreign() const { return (top().state & (kInSvg | kInMath)) != 0; }

  // Names that the table lacks share a few ids, but each that is skipped has its own.
  // The arguments are those of ElementTable::find().
  ElementId id_named(std::string_view name, uint64_t bytes) const {
    const ElementId id = kElements.find(name, bytes);
    return id != 0 ? id : other_id(name);
  }
  static uint32_t traits_of(ElementId id) { return element(id).traits; }
  bool is_skipped(ElementId id) const { return kinds_[id].is_skipped; }

  // A start tag first ends the elements that it cannot be in, and then opens its own.
  void make_way_for(ElementId id);
  void open(ElementId id, bool closes_itself);
  void close(ElementId id);
  // Call this before text that is not white space, which ends a head.
  void make_way_for_text();

 private:
  static constexpr ElementId kSharedIds = 61;
  static constexpr ElementId kFirstOwnId = ElementTable::kCapacity + kSharedIds;

  // A depth counts open elements, so 0 is outside them all.
  struct Open {
    ElementId family = 0;
    uint32_t outer_of_family = 0;  // a depth, as are the next three
    uint32_t special = 0;          // the innermost one, which may be this
    uint32_t scope = 0;
    uint32_t html = 0;
    uint8_t state = 0;
  };
  struct Kind {
    uint32_t innermost;  // the depth, for a family
    bool is_skipped;
  };
  // Counts the skipped formatting elements that have had no end tag. They end with their scope.
  struct Formatting {
    uint32_t scope;
    std::array<uint32_t, kFormattingIds> counts;
  };

  static const Element& element(ElementId id) {
    return kElements[id < ElementTable::kCapacity ? id : 0];
  }
  static ElementId family_of(ElementId id) {
    return id < ElementTable::kCapacity ? kElements[id].family : id;
  }
  ElementId other_id(std::string_view name) const;
  uint32_t depth() const { return static_cast<uint32_t>(open_.size() - 1); }
  const Open& top() const { return open_[open_.size() - 1]; }
  uint32_t innermost(ElementId family) const { return kinds_[family].innermost; }
  uint32_t reach_of_end_tag(ElementId id) const;
  void make_way_in_ruby(ElementId id);
  void leave_foreign();
  void close_from(uint32_t depth);
  void count_formatting(ElementId id, bool opens);

  Host& host_;
  Buffer<Open> open_;  // by depth
  Buffer<Kind> kinds_;
  Buffer<std::string_view> other_names_;
  Buffer<Formatting> formatting_;
  size_t skipped_formatting_ = 0;
};

}  // namespace ac::html
