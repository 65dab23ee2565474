#include "core/files/csv.h"

#include "core/files/decoding.h"

namespace ac {

bool CsvRow::read(std::string_view& text, char delimiter) {
  bytes_.clear();
  ends_.clear();
  for (bool goes_on = true; goes_on;) {
    const size_t start = bytes_.size();
    const Quoting quoting = read_quoted(text, delimiter);
    if (quoting == Quoting::kUnclosed) return false;
    const size_t end = end_of_cell(text, delimiter);
    if (quoting == Quoting::kNone) {
      bytes_.resize(start);
      append(bytes_, text.substr(0, end));
    }
    ends_.push_back(bytes_.size());
    goes_on = end < text.size() && text[end] != '\n';
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return true;
}

std::string_view CsvRow::operator[](size_t index) const {
  if (index >= size()) return {};
  const size_t start = index == 0 ? 0 : ends_[index - 1];
  return trimmed(host_, view_of(bytes_).substr(start, ends_[index] - start));
}

// Appends what the quotes hold to bytes_. It moves `text` past them only if they enclose the cell.
CsvRow::Quoting CsvRow::read_quoted(std::string_view& text, char delimiter) {
  const std::string_view cell = trimmed(host_, text.substr(0, end_of_cell(text, delimiter)));
  if (!cell.starts_with('"')) return Quoting::kNone;
  size_t next = cell.data() - text.data() + 1;
  bool has_line_end = false;
  for (; next < text.size(); ++next) {
    host_.pace();
    if (text[next] == '"' && !text.substr(++next).starts_with('"')) {
      const std::string_view rest = text.substr(next);
      if (!trimmed(host_, rest.substr(0, end_of_cell(rest, delimiter))).empty())
        return has_line_end ? Quoting::kUnclosed : Quoting::kNone;
      text = rest;
      return Quoting::kEnclosed;
    }
    has_line_end |= text[next] == '\n';
    bytes_.push_back(text[next]);
  }
  return Quoting::kUnclosed;
}

size_t CsvRow::end_of_cell(std::string_view text, char delimiter) const {
  size_t end = 0;
  for (; end < text.size() && text[end] != delimiter && text[end] != '\n'; ++end) host_.pace();
  return end;
}

}  // namespace ac
