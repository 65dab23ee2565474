#include "core/compile/compiler.h"

#include "core/base/error.h"
#include "core/compile/table_builder.h"
#include "core/text/unicode.h"

namespace ac {
namespace {

void require_short(std::string_view text, const char* kind, KeywordId id) {
  if (text.size() > kMaxKeywordBytes) {
    throw Error(Fault::kTooLarge, "%s %u is %zu bytes long, over the limit of %zu", kind, id,
                text.size(), kMaxKeywordBytes);
  }
}

}  // namespace

Compiler::Compiler(Host& host, const Options& options, bool has_labels, size_t memory_budget)
    : host_(host, memory_budget),
      options_(options),
      header_(Header::describing(options, has_labels)),
      section_(host_) {
  if (options.word_chars.size() > kMaxKeywordBytes) {
    throw Error(Fault::kTooLarge, "word_chars is %zu bytes long, over the limit of %zu",
                options.word_chars.size(), kMaxKeywordBytes);
  }
  append_field(section_, options.word_chars);
}

void Compiler::add(Field keyword, Field label) {
  host_.pace();
  const KeywordId id = ++header_.keyword_count;
  require_short(keyword.value_or(""), "keyword", id);
  require_short(label.value_or(""), "label", id);
  append_field(section_, keyword);
  if (header_.has_labels()) append_field(section_, label);
  require_storable(sizeof(Header) + section_.size());
  if (keyword && !suspect_ && !options_.binary) look_for_windows_traces(*keyword);
}

void Compiler::look_for_windows_traces(std::string_view keyword) {
  if (keyword.starts_with("\xEF\xBB\xBF") && !options_.normalize_unicode) {
    suspect_ = {header_.keyword_count, Suspect::kByteOrderMark};
  } else if (keyword.ends_with('\r') && !options_.collapse_whitespace) {
    suspect_ = {header_.keyword_count, Suspect::kCarriageReturn};
  }
}

void Compiler::finish(const std::function<uint8_t*(size_t)>& allocate) {
  const KeywordList keywords(host_, view_of(section_), header_.keyword_count, header_.has_labels());
  const TableBuilder tables(host_, keywords, options_);
  header_.keyword_bytes = static_cast<uint32_t>(section_.size());
  require_storable(header_.tables_offset() + tables.size());
  header_.tables_version = kTablesVersion;
  header_.unicode_version = unicode_version();
  header_.tables_bytes = static_cast<uint32_t>(tables.size());

  host_.charge(header_.value_size());
  uint8_t* const value = allocate(header_.value_size());
  store(value, header_);
  paced_copy(host_, section_.data(), section_.size(), value + sizeof(Header));
  std::fill(value + sizeof(Header) + section_.size(), value + header_.tables_offset(), 0);
  tables.write(value + header_.tables_offset());
  seal(host_, {value, header_.value_size()});
}

}  // namespace ac
