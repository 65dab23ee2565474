#include "core/rewrite/page_writer.h"

#include "core/markup/html_references.h"

namespace ac {
namespace {

bool fits_in_reference(char byte) { return ascii::is_alphanumeric(byte) || byte == '#'; }
bool starts_markup(char byte) {
  return ascii::is_letter(byte) || byte == '/' || byte == '!' || byte == '?';
}

}  // namespace

void PageWriter::keep(std::string_view html) {
  if (html.empty()) return;
  size_t loose = ByteReader(host_, html).skip_back(html.size(), 0, fits_in_reference);
  const bool is_loose = html.back() == '<' || (loose > 0 && html[loose - 1] == '&');
  loose = is_loose ? loose - 1 : html.size();
  settle_before(html.front());
  out_.append(html.substr(0, loose));
  loose_end_ = html.substr(loose);
}

void PageWriter::add_literal(std::string_view html) {
  if (html.empty()) return;
  settle_before(html.front());
  out_.append(html);
}

void PageWriter::add_value(std::string_view text) {
  if (text.empty()) return;
  settle_before(text.front());
  out_.append_as_html(host_, text);
}

void PageWriter::add_matched(std::string_view html) {
  const ByteReader reader(host_, html);
  size_t written = 0;
  for (size_t at = reader.find(0, '&'); at < html.size(); at = reader.find(at + 1, '&')) {
    const std::string_view reference = html.substr(at, html::reference_at(reader, at).size);
    if (reference.empty()) continue;
    add_value(reader.between(written, at));
    add_literal(reference);
    if (reference.back() != ';') add_literal(";");
    written = at + reference.size();
  }
  add_value(html.substr(written));
}

// Writes what was held back, now that the byte after it is known.
void PageWriter::settle_before(char next) {
  if (loose_end_.empty()) return;
  const std::string_view loose = std::exchange(loose_end_, {});
  if (loose == "<") return out_.append(starts_markup(next) ? "&lt;" : "<");
  if (!fits_in_reference(next) && next != ';') return out_.append(loose);
  // Either it holds a reference that lacks its semicolon, or the "&" stands for itself.
  const size_t size = html::reference_at(ByteReader(host_, loose), 0).size;
  out_.append(loose.substr(0, size));
  out_.append(size > 0 ? ";" : "&amp;");
  out_.append(loose.substr(std::max<size_t>(size, 1)));
}

}  // namespace ac
