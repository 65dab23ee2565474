#include "core/files/layout.h"

#include <array>
#include <tuple>

#include "core/files/csv.h"
#include "core/files/decoding.h"

namespace ac {
namespace {

// What a sample looks like when it is cut at one delimiter.
struct Cut {
  char delimiter = CsvRow::kNoDelimiter;
  size_t rows = 0;
  size_t rows_with_delimiter = 0;
  size_t widest = 1;
  size_t usual_width = 1;  // the commonest among the rows that have the delimiter
  size_t usual_rows = 0;
  size_t split_quotes = 0;  // cells with half a pair of quotes, which a wrong delimiter leaves
};

Cut cut_at(Host& host, std::string_view sample, char delimiter) {
  Cut cut{delimiter};
  CsvRow row(host);
  Buffer<size_t> widths(host);
  while (!sample.empty() && row.read(sample, delimiter)) {
    ++cut.rows;
    if (row.size() == 1) continue;
    ++cut.rows_with_delimiter;
    cut.widest = std::max(cut.widest, row.size());
    for (size_t index = 0; index < row.size(); ++index)
      cut.split_quotes += std::count(row[index].begin(), row[index].end(), '"') % 2;
    widths.push_back(row.size());
    const size_t alike = std::count(widths.begin(), widths.end(), row.size());
    if (alike > cut.usual_rows) {
      cut.usual_rows = alike;
      cut.usual_width = row.size();
    }
  }
  return cut;
}

Cut best_cut(Host& host, std::string_view sample) {
  Cut best;
  // In a tie the first wins, since a comma is the likeliest to be ordinary text.
  for (const char delimiter : {'\t', '|', ';', ','}) {
    const Cut cut = cut_at(host, sample, delimiter);
    if (2 * cut.rows_with_delimiter >= cut.rows &&
        std::tie(cut.usual_rows, best.split_quotes) > std::tie(best.usual_rows, cut.split_quotes)) {
      best = cut;
    }
  }
  return best;
}

// Returns how many of the sample's lines pass the test, which gets them trimmed.
template <class Test>
size_t count_lines(Host& host, std::string_view sample, Test&& test) {
  size_t count = 0;
  while (!sample.empty()) {
    const std::string_view line = sample.substr(0, sample.find('\n'));
    host.pace(1 + line.size() / 16);
    count += test(trimmed(host, line)) ? 1 : 0;
    sample.remove_prefix(std::min(sample.size(), line.size() + 1));
  }
  return count;
}

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

bool is_hosts_entry(std::string_view line) {
  const std::string_view address = line.substr(0, line.find_first_of(" \t"));
  return address.size() < line.size() &&
         (address == "0.0.0.0" || address == "127.0.0.1" || address == "::" || address == "::1");
}

bool is_adblock_rule(std::string_view line) {
  return line.starts_with("||") || line.starts_with("@@|") || contains(line, "##.") ||
         contains(line, "###");
}

bool is_in_brackets(char first, char last) {
  return (first == '{' && last == '}') || (first == '[' && last == ']');
}

// Without the quote, a line such as [spam] would pass.
bool is_json_line(std::string_view line) {
  return contains(line, "\"") && is_in_brackets(line.front(), line.back());
}

bool looks_like_csv(Host& host, std::string_view sample, size_t lines) {
  const Cut cut = best_cut(host, sample);
  // A plain list has its labels after tabs.
  if (cut.usual_rows == 0 || cut.delimiter == '\t' || 10 * cut.usual_rows < 9 * cut.rows)
    return false;
  // Names such as "Smith, John" have a space after their comma.
  const std::array<char, 2> spaced{cut.delimiter, ' '};
  const size_t spaced_lines = count_lines(host, sample, [&](std::string_view line) {
    return contains(line, {spaced.data(), spaced.size()});
  });
  return cut.usual_width > 2 || (cut.rows > 1 && spaced_lines < lines);
}

}  // namespace

TableShape guess_table(Host& host, std::string_view sample) {
  const Cut cut = best_cut(host, sample);
  return {cut.delimiter, cut.widest};
}

OtherFormat guess_other_format(Host& host, std::string_view sample, char last_byte) {
  sample = trimmed(host, sample);
  if (sample.empty()) return OtherFormat::kNone;
  const auto count = [&](auto test) { return count_lines(host, sample, test); };
  const size_t lines = count([](std::string_view /*line*/) { return true; });
  const size_t adblock_comments =
      count([](std::string_view line) { return line.starts_with('!'); });

  if (sample.starts_with("[Adblock") || 2 * count(is_adblock_rule) + adblock_comments > lines)
    return OtherFormat::kAdblock;
  if (2 * count(is_hosts_entry) > lines) return OtherFormat::kHosts;
  // The sample may have cut its last line short.
  if (count(is_json_line) >= std::max<size_t>(lines - 1, 2)) return OtherFormat::kJsonLines;
  if (is_in_brackets(sample.front(), last_byte) && contains(sample, "\""))
    return OtherFormat::kJson;
  return looks_like_csv(host, sample, lines) ? OtherFormat::kCsv : OtherFormat::kNone;
}

}  // namespace ac
