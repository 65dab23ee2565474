#include "core/format/list_writer.h"

#include <cinttypes>
#include <numeric>

#include "core/base/error.h"
#include "core/format/envelope.h"
#include "core/spelling/endings.h"

namespace ac {
namespace {

constexpr const char* kIdsHint = "For values that repeat or are not integers, use labels.";

void require_short(std::string_view text, const char* kind, int64_t id) {
  if (text.size() > kMaxKeywordBytes) {
    throw Error(Fault::kTooLarge, "%s %" PRId64 " is %zu bytes long, over the limit of %zu", kind,
                id, text.size(), kMaxKeywordBytes);
  }
}

void require_short_option(std::string_view text, const char* name) {
  if (text.size() > kMaxKeywordBytes) {
    throw Error(Fault::kTooLarge, "%s is %zu bytes long, over the limit of %zu", name, text.size(),
                kMaxKeywordBytes);
  }
}

void require_compatible(const Options& options, Syntax syntax) {
  if (options.typos > kMostTypos)
    throw Error(Fault::kInvalidArgument, "option \"typos\" must be 0, 1 or 2");
  if (options.typos != 0 && !options.whole_words)
    throw Error(Fault::kInvalidArgument, "option \"typos\" needs whole_words to be on");
  if (options.evidence && syntax != Syntax::kRules)
    throw Error(Fault::kInvalidArgument, "option \"evidence\" is only for rules");
}

}  // namespace

void refuse_null_id(size_t position) {
  throw Error(Fault::kInvalidArgument, "the id of keyword %zu must not be null", position)
      .with_hint(kIdsHint);
}

ListWriter::ListWriter(Host& host, const Options& options, bool has_labels, Syntax syntax)
    : host_(host),
      options_(options),
      shape_{.syntax = syntax, .has_labels = has_labels},
      section_(host),
      ids_(host),
      starts_(host),
      flags_(host),
      exception_bytes_(host),
      exceptions_(host) {
  require_compatible(options, syntax);
  require_short_option(options.word_chars, "word_chars");
  require_short_option(options.word_joiners, "word_joiners");
  require_short_option(options.char_map, "char_map");
  require_short_option(options.locale, "locale");
  require_short_option(options.suffixes, "suffixes");
  const Endings checked(host, options);
  append_field(section_, options.word_chars);
}

void ListWriter::add(const ListEntry& entry) {
  host_.pace();
  const uint32_t position = ++shape_.keyword_count;
  const int64_t id = entry.id.value_or(position);
  require_short(entry.keyword.value_or(""), shape_.syntax == Syntax::kRules ? "rule" : "keyword",
                id);
  require_short(entry.label.value_or(""), "label", id);
  if (entry.id) add_id(*entry.id);
  if (entry.flags != 0) {
    flags_.resize(position, 0);
    flags_.back() = entry.flags;
  }
  append_field(section_, entry.keyword);
  if (shape_.has_labels) append_field(section_, entry.label);
  require_storable(sizeof(Header) + section_.size());
}

void ListWriter::add_id(int64_t id) {
  if (!std::in_range<int32_t>(id)) {
    throw Error(Fault::kInvalidArgument, "id %" PRId64 " is out of range for type integer", id)
        .with_hint(kIdsHint);
  }
  ids_.push_back({static_cast<int32_t>(id), static_cast<uint32_t>(ids_.size())});
  starts_.push_back(static_cast<uint32_t>(section_.size()));
}

void ListWriter::add_exception(std::string_view exception) {
  host_.pace();
  require_short_option(exception, "an exception");
  exceptions_.push_back(
      {static_cast<uint32_t>(exception_bytes_.size()), static_cast<uint32_t>(exception.size())});
  append(exception_bytes_, exception);
  require_storable(exception_bytes_.size());
}

void ListWriter::finish() {
  shape_.has_flags = !flags_.empty();
  if (shape_.has_flags) flags_.resize(shape_.keyword_count, 0);
  if (!ids_.empty()) {
    put_keywords_in_id_order();
    // Distinct and ascending, so these two tell whether the ids are the positions.
    shape_.has_ids = ids_[0].id != 1 || std::cmp_not_equal(ids_.back().id, ids_.size());
  }
  if (shape_.syntax != Syntax::kLiteral || shape_.has_ids || shape_.has_flags ||
      !exceptions_.empty() ||
      std::any_of(kExtendedOptions.begin(), kExtendedOptions.end(),
                  [&](auto option) { return !(options_.*option).empty(); })) {
    require_format(2);
  }
  if (!options_.matches_as_written()) require_format(3);
  if (options_.ignore_punctuation || options_.evidence || options_.typos != 0) require_format(4);
  if (shape_.format > 1) append_extension();
  require_storable(sizeof(Header) + section_.size());
}

// A radix sort: its time is linear, as that of the rest of the compile is.
void ListWriter::sort_ids() {
  Buffer<Placed> sorted(host_);
  sorted.resize(ids_.size());
  for (uint32_t shift = 0; shift < 32; shift += 8) {
    const auto digit = [&](Placed placed) {
      return (static_cast<uint32_t>(placed.id) ^ 0x80000000) >> shift & 0xFF;
    };
    std::array<uint32_t, 257> starts{};
    host_.in_slices(ids_.size(), [&](size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i) ++starts[digit(ids_[i]) + 1];
    });
    if (starts[digit(ids_[0]) + 1] == ids_.size()) continue;
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    host_.in_slices(ids_.size(), [&](size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i) sorted[starts[digit(ids_[i])]++] = ids_[i];
    });
    ids_.swap(sorted);
  }
}

void ListWriter::put_keywords_in_id_order() {
  sort_ids();
  starts_.push_back(static_cast<uint32_t>(section_.size()));
  Bytes section(host_);
  Bytes flags(host_);
  section.reserve(section_.size());
  section.append(section_.data(), starts_[0]);
  for (size_t i = 0; i < ids_.size(); ++i) {
    const auto [id, index] = ids_[i];
    if (i > 0 && id == ids_[i - 1].id)
      throw Error(Fault::kInvalidArgument, "id %d is given more than once", id).with_hint(kIdsHint);
    section.append(&section_[starts_[index]], starts_[index + 1] - starts_[index]);
    if (shape_.has_flags) flags.push_back(flags_[index]);
  }
  section_.swap(section);
  flags_.swap(flags);
}

void ListWriter::append_exceptions() {
  const auto text_of = [&](Text text) {
    host_.pace(1 + text.size / 8);
    return view_of(exception_bytes_).substr(text.offset, text.size);
  };
  std::sort(exceptions_.begin(), exceptions_.end(),
            [&](Text left, Text right) { return text_of(left) < text_of(right); });
  Field previous;
  for (const Text exception : exceptions_) {
    const Field text = text_of(exception);
    if (std::exchange(previous, text) != text) append_field(section_, text);
  }
  append_field(section_, std::nullopt);
}

void ListWriter::append_extension() {
  append_exceptions();
  for (const auto option : extended_options(shape_.format))
    append_field(section_, options_.*option);
  append(section_, view_of(flags_));
  if (!shape_.has_ids) return;
  const size_t start = section_.size();
  section_.resize(start + sizeof(int32_t) * ids_.size());
  host_.in_slices(ids_.size(), [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) store(&section_[start + sizeof(int32_t) * i], ids_[i].id);
  });
}

}  // namespace ac
