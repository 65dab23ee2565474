#include "core/files/keyword_file.h"

#include <unicode/stringoptions.h>
#include <unicode/unistr.h>

#include <charconv>

#include "core/base/error.h"

namespace ac {
namespace {

constexpr size_t kLongestName = 1024;
// A header's cells may hold line breaks, but without a limit each line could be read to the end.
constexpr size_t kMostHeaderLines = 8;
// How far a header is looked for below a title that is just the column's name, or when it is
// missing.
constexpr size_t kMostTitleLines = 20;

constexpr std::string_view kDelimiterLine = "sep=";

// Returns the first lines of `text`, with their line feeds.
std::string_view first_lines(Host& host, std::string_view text, size_t count = 1) {
  size_t end = 0;
  for (; count > 0 && end < text.size(); --count)
    end = std::min(text.find('\n', end), text.size() - 1) + 1;
  host.pace(1 + end / 16);
  return text.substr(0, end);
}

icu::UnicodeString utf16_of(std::string_view text) {
  return icu::UnicodeString::fromUTF8({text.data(), static_cast<int32_t>(text.size())});
}

Field unless_empty(std::string_view text) { return text.empty() ? Field() : text; }

// Returns the index of the column whose position, from 1, is the whole of `name`.
std::optional<size_t> index_from(std::string_view name) {
  size_t position = 0;
  const char* const end = name.data() + name.size();
  if (std::from_chars(name.data(), end, position).ptr != end || position == 0) return std::nullopt;
  return position - 1;
}

bool is_number(std::string_view cell) {
  return !cell.empty() && cell.find_first_not_of("0123456789+-.,") == std::string_view::npos;
}

size_t filled_cells(const CsvRow& row) {
  size_t count = 0;
  for (size_t index = 0; index < row.size(); ++index) count += row[index].empty() ? 0 : 1;
  return count;
}

}  // namespace

KeywordFile::KeywordFile(Host& host, std::string_view file, const FileEncoding& encoding,
                         bool has_comments)
    : host_(host),
      text_(decode_file(host, file, encoding)),
      has_comments_(has_comments),
      row_(host) {}

Field KeywordFile::choose_columns(std::string_view keyword_column, Field label_column) {
  find_header(keyword_column, label_column);
  if (const std::optional<size_t> keyword = index_from(keyword_column)) {
    const Header numbered = header_for_positions(*keyword, index_from(label_column.value_or("")));
    const bool is_complete = numbered.keyword && (numbered.label || !label_column);
    if (header_.keyword ? is_complete && is_header_a_row_of_data() : numbered.keyword.has_value())
      header_ = numbered;
  }
  std::string_view rest = header_.width == 0 ? "" : view_of(text_).substr(header_.offset);
  row_.read(rest, header_.delimiter);
  if (!header_.keyword) return keyword_column;
  return header_.label ? std::nullopt : label_column;
}

// In "1,spam" and "2,scam", the second row has the name "2" but is no header. A real header has
// no row like it just above, and no number just below that name.
bool KeywordFile::is_header_a_row_of_data() {
  const std::string_view text = view_of(text_);
  const Bytes sample = sample_from(header_.offset);
  std::string_view rows = view_of(sample);
  row_.read(rows, header_.delimiter);
  const size_t filled = filled_cells(row_);
  if (rows.empty() || !row_.read(rows, header_.delimiter) ||
      is_number(row_[header_.keyword.value_or(0)])) {
    return true;
  }
  std::string_view above = trimmed(host_, text.substr(0, header_.offset));
  above.remove_prefix(above.rfind('\n') + 1);
  return !is_skipped(above) && !above.starts_with(kDelimiterLine) &&
         row_.read(above, header_.delimiter) && filled_cells(row_) >= std::min<size_t>(filled, 2);
}

// Leaves out a column that is past the end of the file's first rows.
KeywordFile::Header KeywordFile::header_for_positions(size_t keyword,
                                                      std::optional<size_t> label) const {
  const std::string_view first_line = first_lines(host_, view_of(text_));
  const size_t offset = first_line.starts_with(kDelimiterLine) ? first_line.size() : 0;
  const TableShape shape = guess_table(host_, view_of(sample_from(offset)));
  Header header{
      .offset = offset, .delimiter = shape.delimiter, .width = shape.width, .is_data = true};
  if (keyword < shape.width) header.keyword = keyword;
  if (label < shape.width) header.label = label;
  return header;
}

// Returns the first lines from `offset` on, without the blank lines and the comments.
Bytes KeywordFile::sample_from(size_t offset) const {
  constexpr size_t kMostLines = 100;
  constexpr size_t kMostBytes = size_t{1} << 18;
  Bytes sample(host_);
  std::string_view rest = view_of(text_).substr(offset);
  for (size_t lines = 0; lines < kMostLines && sample.size() < kMostBytes && !rest.empty();) {
    const std::string_view line = first_lines(host_, rest);
    rest.remove_prefix(line.size());
    if (is_skipped(line)) continue;
    append(sample, line.substr(0, kMostBytes));
    ++lines;
  }
  return sample;
}

OtherFormat KeywordFile::other_format() const {
  const std::string_view text = trimmed(host_, view_of(text_));
  if (text.empty() || header_.width != 0) return OtherFormat::kNone;
  return guess_other_format(host_, view_of(sample_from(0)), text.back());
}

// Sets header_ to the first row with both names or, failing that, to the most likely row.
void KeywordFile::find_header(std::string_view keyword_column, Field label_column) {
  const auto merit = [](const Header& header) {
    return std::tuple(header.keyword.has_value(), header.keyword && header.label, header.width > 1);
  };
  const auto is_whole = [&] { return header_.keyword && (header_.label || !label_column); };
  const std::string_view text = view_of(text_);
  size_t lines_since = 0;
  for (size_t offset = 0; offset < text.size() &&
                          !(is_whole() && (header_.width > 1 || lines_since > kMostTitleLines));) {
    const std::string_view line = first_lines(host_, text.substr(offset));
    if (!trimmed(host_, line).empty() && !line.starts_with(kDelimiterLine)) {
      const Header candidate = header_at(offset, keyword_column, label_column);
      const bool may_be_header =
          candidate.keyword || (!is_skipped(line) && lines_since <= kMostTitleLines);
      ++lines_since;
      if (may_be_header && (header_.width == 0 || merit(candidate) > merit(header_)) &&
          (!is_whole() || starts_table(candidate))) {
        header_ = candidate;
        lines_since = 0;
      }
    }
    offset += line.size();
  }
}

// Reads a row with the delimiter that shows the most of the names, and then the most cells.
KeywordFile::Header KeywordFile::header_at(size_t offset, std::string_view keyword_column,
                                           Field label_column) {
  const auto merit = [](const Header& header) {
    return std::tuple(header.keyword.has_value(), header.label.has_value(), header.width);
  };
  Header best;
  for (const char delimiter : {CsvRow::kNoDelimiter, ',', ';', '\t', '|'}) {
    std::string_view lines = first_lines(host_, view_of(text_).substr(offset), kMostHeaderLines);
    if (!row_.read(lines, delimiter)) continue;
    const Header header{offset, delimiter, row_.size(), column_named(keyword_column),
                        label_column ? column_named(*label_column) : std::nullopt};
    if (merit(header) > merit(best)) best = header;
  }
  return best;
}

// Tells a header below a title from a keyword that happens to hold the column's name and a comma.
bool KeywordFile::starts_table(const Header& header) {
  std::string_view lines =
      first_lines(host_, view_of(text_).substr(header.offset), 2 * kMostHeaderLines);
  return row_.read(lines, header.delimiter) && row_.read(lines, header.delimiter) &&
         row_.size() == header.width;
}

std::optional<size_t> KeywordFile::column_named(std::string_view name) const {
  if (name.empty() || name.size() > kLongestName) return std::nullopt;
  const icu::UnicodeString wanted = utf16_of(name);
  for (size_t index = 0; index < row_.size(); ++index) {
    const std::string_view cell = row_[index];
    host_.pace(16);
    if (cell.size() <= kLongestName && utf16_of(cell).caseCompare(wanted, U_FOLD_CASE_DEFAULT) == 0)
      return index;
  }
  return std::nullopt;
}

bool KeywordFile::is_skipped(std::string_view line) const {
  line = trimmed(host_, line);
  // These lines enclose a table that was copied from Markdown. Above a header, the first is a
  // title.
  if (header_.is_data ? line.starts_with("```") : header_.width != 0 && line == "```") return true;
  if (!has_comments_ || !line.starts_with('#')) return line.empty();
  const std::string_view rest = line.substr(std::min(line.find_first_not_of('#'), line.size()));
  // In a file with tabs, this is a cell that holds a sign.
  if (rest.starts_with('\t') && header_.delimiter == '\t') return false;
  return rest.empty() || trimmed(host_, rest).data() != rest.data();
}

void KeywordFile::for_each_entry(const std::function<void(const Entry&)>& visit) {
  const bool is_csv = header_.width != 0;
  std::string_view rest = view_of(text_);
  const char* counted = rest.data();
  rest.remove_prefix(header_.offset);
  if (is_csv && !header_.is_data) row_.read(rest, header_.delimiter);
  for (size_t line = 1; !rest.empty();) {
    line += std::count(std::exchange(counted, rest.data()), rest.data(), '\n');
    if (const std::string_view next = first_lines(host_, rest); is_skipped(next)) {
      rest.remove_prefix(next.size());
    } else if (const Entry entry = is_csv ? read_row(rest, line) : read_line(rest, line);
               !entry.keyword.empty()) {
      visit(entry);
    }
  }
}

KeywordFile::Entry KeywordFile::read_line(std::string_view& rest, size_t line) const {
  std::string_view cells = first_lines(host_, rest);
  rest.remove_prefix(cells.size());
  const auto take_cell = [&] {
    cells = trimmed(host_, cells);
    const std::string_view cell = cells.substr(0, cells.find('\t'));
    cells.remove_prefix(cell.size());
    return trimmed(host_, cell);
  };
  const std::string_view keyword = take_cell();
  return {line, keyword, unless_empty(take_cell())};
}

KeywordFile::Entry KeywordFile::read_row(std::string_view& rest, size_t line) {
  if (!row_.read(rest, header_.delimiter)) {
    throw Error(Fault::kInvalidArgument, "line %zu of the file has a quote that is not closed",
                line)
        .with_hint("Put a cell that starts with a quote in quotes, and double those inside it.");
  }
  for (size_t index = header_.width; index < row_.size() && !header_.is_data; ++index) {
    if (row_[index].empty()) continue;
    throw Error(Fault::kInvalidArgument, "line %zu of the file has %zu cells, and its header %zu",
                line, row_.size(), header_.width)
        .with_hint(
            "Put quotes round a cell that holds the delimiter, or add a cell to the header.");
  }
  return {line, row_[header_.keyword.value_or(0)],
          header_.label ? unless_empty(row_[*header_.label]) : Field()};
}

}  // namespace ac
