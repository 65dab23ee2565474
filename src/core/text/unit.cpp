#include "core/text/unit.h"

#include <limits>

#include "core/text/utf8.h"

namespace ac {

void Unit::write(Bytes& out) {
  if (has_marks_) order_marks();
  size_t size = out.size();
  out.reserve(size + utf8::kMaxBytes * elements_.size());
  for (const Element element : elements_) size += utf8::encode(element.code, out.data() + size);
  out.resize(size);
}

// Unicode's canonical order: each run of marks sorted, stably, by combining class.
void Unit::order_marks() {
  const auto is_starter = [](Element element) { return element.order == 0; };
  for (Element* run = elements_.begin(); run != elements_.end();) {
    run = std::find_if_not(run, elements_.end(), is_starter);
    Element* const end = std::find_if(run, elements_.end(), is_starter);
    order_run({run, end});
    run = end;
  }
}

// ICU sorts by insertion, which is quadratic on a long run of marks.
void Unit::order_run(std::span<Element> marks) {
  const auto by_order = [](Element left, Element right) { return left.order < right.order; };
  if (std::is_sorted(marks.begin(), marks.end(), by_order)) return;
  std::array<uint32_t, 257> starts{};
  for (const Element mark : marks) ++starts[mark.order + 1];
  for (size_t order = 1; order < starts.size(); ++order) starts[order] += starts[order - 1];
  sorted_.resize(marks.size());
  for (const Element mark : marks) sorted_[starts[mark.order]++] = mark;
  paced_copy(host_, sorted_.data(), marks.size(), marks.data());
}

KeywordFolder::KeywordFolder(Host& host, const Options& options)
    : host_(host), table_(CharTable::of(host, options)), unit_(host) {
  unit_.configure(table_, std::numeric_limits<size_t>::max());
}

void KeywordFolder::append(std::string_view keyword, Bytes& out) {
  const size_t start = out.size();
  size_t trimmed_end = start;
  const auto write_unit = [&] {
    if (unit_.is_space() && out.size() == start) return;
    unit_.write(out);
    if (!unit_.is_space()) trimmed_end = out.size();
  };
  for (size_t offset = 0; offset < keyword.size();) {
    host_.pace(8);
    const utf8::Char next = utf8::decode(bytes_of(keyword) + offset, keyword.size() - offset);
    const CharInfo info = table_.info(next.code);
    if (offset > 0 && unit_.takes(info)) {
      unit_.extend(next.code, info);
    } else {
      if (offset > 0) write_unit();
      unit_.start(next.code, info);
    }
    offset += next.size;
  }
  if (!keyword.empty()) write_unit();
  out.resize(trimmed_end);
}

}  // namespace ac
