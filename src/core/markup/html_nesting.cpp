#include "core/markup/html_nesting.h"

#include <numeric>

#include "core/base/error.h"

namespace ac::html {
namespace {

void require_name(Host& host, std::string_view name) {
  const auto fits = [](char byte) {
    return ascii::is_alphanumeric(byte) || byte == '-' || byte == '_' || byte == ':' ||
           static_cast<uint8_t>(byte) >= 0x80;
  };
  if (ascii::is_letter(name[0]) && ByteReader(host, name).skip(0, fits) == name.size()) return;
  throw Error(Fault::kInvalidArgument, "skip_elements must hold names of elements")
      .with_hint("Give each name alone, as in '{a,code,pre}'.");
}

}  // namespace

Nesting::Nesting(Host& host, std::span<const std::string_view> skipped)
    : host_(host),
      open_(host, 1, Open{}),
      kinds_(host, kFirstOwnId, Kind{}),
      other_names_(host),
      formatting_(host) {
  for (const std::string_view name : skipped) {
    if (name.empty()) continue;
    require_name(host, name);
    if (const ElementId id = kElements.find(name); id != 0) {
      kinds_[id].is_skipped = true;
    } else {
      other_names_.push_back(name);
      kinds_.push_back({0, true});
    }
  }
}

ElementId Nesting::other_id(std::string_view name) const {
  for (size_t i = 0; i < other_names_.size(); ++i) {
    host_.pace(other_names_[i].size());
    if (ascii::equal_in_any_case(other_names_[i], name)) return kFirstOwnId + i;
  }
  uint32_t hash = 0;
  for (const char byte : name.substr(0, 32)) hash = hash * 37 + ascii::to_lower(byte);
  return ElementTable::kCapacity + hash % kSharedIds;
}

void Nesting::make_way_for(ElementId id) {
  const uint32_t traits = traits_of(id);
  if (is_foreign()) {
    if ((traits & kEndsForeign) == 0) return;
    leave_foreign();
  }
  const ElementId family = family_of(id);
  if ((traits & kFitsInHead) == 0) make_way_for_text();
  if ((traits & (kTablePart | kEndsItsLike | kEndsParagraph | kRubyPart)) == 0) return;
  if ((traits & kRubyPart) != 0) return make_way_in_ruby(id);
  if ((traits & kTablePart) != 0) {
    for (const ElementId part : {id_of("td"), id_of("tr"), id_of("tbody")}) {
      close(part);
      if (part == family) break;
    }
  }
  // Outside a select, an option ends another only if nothing is open inside that one.
  const bool spares_its_like =
      id == id_of("option") && top().family != id && (top().state & kInSelect) == 0;
  if ((traits & kEndsItsLike) != 0 && !spares_its_like) close(id);
  if ((traits & kEndsParagraph) != 0) close(id_of("p"));
  if (family == id_of("h1") && top().family == family) close_from(depth());
}

// End tags are often left out here, as in <ruby>漢<rt>かん<rb>字<rt>じ</ruby>.
void Nesting::make_way_in_ruby(ElementId id) {
  if (innermost(id_of("ruby")) <= top().scope) return;
  const bool fits_in_rtc = id == id_of("rt") || id == id_of("rp");
  while ((traits_of(top().family) & kHasImpliedEnd) != 0 &&
         !(fits_in_rtc && top().family == id_of("rtc"))) {
    close_from(depth());
  }
}

void Nesting::make_way_for_text() {
  if (top().family == id_of("head")) close_from(depth());
}

[[gnu::flatten]] void Nesting::open(ElementId id, bool closes_itself) {
  uint32_t traits = traits_of(id);
  uint8_t state = top().state & ~kInForeignElement;
  if (is_foreign()) {
    const bool holds_html = (traits & ((state & kInSvg) != 0 ? kHtmlInSvg : kHtmlInMath)) != 0;
    const bool is_code = id == id_of("script") || id == id_of("style");
    traits = (holds_html ? kSpecial | kScope : 0U) | (is_code ? kHidden : 0U);
    state = (holds_html ? state & ~(kInSvg | kInMath) : state) | kInForeignElement;
  } else if (id == id_of("svg") || id == id_of("math")) {
    state |= (id == id_of("svg") ? kInSvg : kInMath) | kInForeignElement;
  } else if ((traits & kTablePart) != 0 && innermost(id_of("table")) == 0 && !is_skipped(id)) {
    return;
  }
  if ((state & kInForeignElement) != 0 ? closes_itself : (traits & kVoid) != 0) return;

  if (is_skipped(id)) {
    if ((traits & kFormatting) != 0) {
      count_formatting(id, true);
    } else {
      state |= kInSkipped;
    }
  }
  if ((traits & kHidden) != 0) state |= kInHidden;
  if ((traits & kPreformatted) != 0) state |= kInPreformatted;
  if (id == id_of("title")) state |= kInTitle;
  if (id == id_of("select")) state |= kInSelect;

  open_.resize(open_.size() + 1);
  const Open& parent = open_[depth() - 1];
  const ElementId family = family_of(id);
  open_.back() = {.family = family,
                  .outer_of_family = std::exchange(kinds_[family].innermost, depth()),
                  .special = (traits & kSpecial) != 0 ? depth() : parent.special,
                  .scope = (traits & kScope) != 0 ? depth() : parent.scope,
                  .html = (state & kInForeignElement) == 0 ? depth() : parent.html,
                  .state = state};
}

[[gnu::flatten]] void Nesting::close(ElementId id) {
  if (is_foreign() && (id == id_of("p") || id == id_of("br"))) leave_foreign();
  const uint32_t found = innermost(family_of(id));
  if (found > top().html) return close_from(found);
  if (skipped_formatting_ > 0 && id < kFormattingIds) count_formatting(id, false);
  if (found != 0 && (found == depth() || found >= reach_of_end_tag(id))) close_from(found);
}

// Returns the least depth at which an end tag can find its element.
uint32_t Nesting::reach_of_end_tag(ElementId id) const {
  const ElementId family = family_of(id);
  if (id == id_of("template")) return 0;
  if (id == id_of("table") || (traits_of(id) & kTablePart) != 0)
    return std::max(innermost(id_of("table")), innermost(id_of("template")));
  if (id == id_of("li"))
    return std::max({top().scope, innermost(id_of("ul")), innermost(id_of("ol"))});
  if (family == id_of("dd")) return std::max(top().scope, innermost(id_of("dl")));
  if (id == id_of("p")) return std::max(top().scope, innermost(id_of("button")));
  return (traits_of(id) & kSpecial) != 0 ? top().scope : top().special;
}

void Nesting::leave_foreign() {
  while (is_foreign()) close_from(depth());
}

void Nesting::close_from(uint32_t depth) {
  while (open_.size() > depth) {
    host_.pace();
    kinds_[top().family].innermost = top().outer_of_family;
    open_.resize(open_.size() - 1);
  }
  while (!formatting_.empty() && formatting_.back().scope >= depth) {
    host_.pace(kFormattingIds);
    const auto& counts = formatting_.back().counts;
    skipped_formatting_ -= std::accumulate(counts.begin(), counts.end(), size_t{0});
    formatting_.resize(formatting_.size() - 1);
  }
}

void Nesting::count_formatting(ElementId id, bool opens) {
  if (formatting_.empty() || formatting_.back().scope != top().scope)
    formatting_.push_back({top().scope, {}});
  uint32_t& count = formatting_.back().counts[id];
  if (opens) {
    ++count;
    ++skipped_formatting_;
  } else if (count > 0) {
    --count;
    --skipped_formatting_;
  }
}

}  // namespace ac::html
