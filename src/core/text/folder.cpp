// Plain characters go straight to the window. Any other opens a Unit, which stays open until a
// character that it does not take. So when no unit is open, the window ends with a plain character,
// and a mark that follows takes it back.
#include "core/text/folder.h"

#include "core/text/utf8.h"

namespace ac {
namespace {

// Stands for a unit that can be in no match. No folded keyword holds this byte.
constexpr uint8_t kUnmatchable = 0xFF;

PlainFold plain_fold_for(const Options& options, const Charset& charset, const CharTable& table) {
  return {options.ignore_case, options.collapse_whitespace,
          charset.kind() == Charset::Kind::kUtf8 ? &table.pair_folds() : nullptr};
}

}  // namespace

Folder::Folder(Host& host, Simd simd)
    : host_(host),
      fold_plain_(plain_fold_kernel(simd)),
      carried_(host),
      unit_(host),
      folded_(host),
      guide_(host),
      anchors_(host) {}

bool Folder::fold_if_plain(const Options& options, const Charset& charset,
                           std::string_view document) {
  folded_.reserve(document.size() + kFoldOverrun);
  guide_.reserve(document.size() + kFoldOverrun);
  folded_.resize(document.size());
  return fold_plain_(plain_fold_for(options, charset, CharTable::of(host_, options)),
                     bytes_of(document), document.size(), false, folded_.data(),
                     guide_.data()) == document.size();
}

void Folder::start(const Options& options, const WordRules& rules, Charset& charset,
                   size_t max_length) {
  table_ = &CharTable::of(host_, options);
  rules_ = &rules;
  charset_ = &charset;
  plain_ = plain_fold_for(options, charset, *table_);
  unit_.configure(*table_, max_length);
  unit_is_open_ = false;
  input_start_ = window_start_ = compound_end_ = 0;
  carried_.clear();
  folded_.clear();
  guide_.clear();
  anchors_.clear();
  anchors_.push_back({0, 0});
}

void Folder::feed(std::string_view piece, bool is_last) {
  input_ = piece;
  if (!carried_.empty()) {
    append(carried_, piece);
    input_ = view_of(carried_);
  }
  size_t until = input_.size();
  if (!is_last) {
    // Leave what may be part of a character for the next piece.
    until -= std::min(until, utf8::kMaxBytes);
    if (plain_.pairs != nullptr && until > 0)
      until = utf8::previous_start(bytes_of(input_), until + 1);
  }

  size_t offset = 0;
  while (offset < until) {
    if (!unit_is_open_) offset = fold_plain_run(offset, until);
    if (offset < until) offset = fold_one_by_one(offset, until);
  }
  if (is_last && unit_is_open_) close_unit(offset);
  if (!carried_.empty()) {
    carried_.drop_front(offset);
  } else if (!is_last) {
    append(carried_, input_.substr(offset));
  }
  input_start_ += offset;
}

size_t Folder::fold_plain_run(size_t from, size_t until) {
  const size_t size = folded_.size();
  folded_.reserve(size + (until - from) + kFoldOverrun);
  guide_.reserve(size + (until - from) + kFoldOverrun);
  const size_t done =
      fold_plain_(plain_, bytes_of(input_) + from, until - from,
                  size > 0 && is_ascii_space(guide_.back()), folded_.end(), guide_.end());
  folded_.resize(size + done);
  guide_.resize(size + done);
  return from + done;
}

// Reads at least one character or closes the open unit, and stops where plain text starts again.
size_t Folder::fold_one_by_one(size_t from, size_t until) {
  size_t offset = from;
  while (offset < until) {
    host_.pace(8);
    const uint8_t lead = input_[offset];
    const Charset::Char next =
        lead < 0x80 ? Charset::Char{lead, 0, 1}
                    : charset_->decode(bytes_of(input_) + offset, input_.size() - offset);
    const CharInfo info = table_->info(next.code);
    if (!unit_is_open_ && !folded_.empty() && (info.extends_unit || info.is_space))
      reopen_last_unit();
    if (unit_is_open_ && unit_.takes(info)) {
      unit_.extend(next.code, info);
    } else {
      if (unit_is_open_) {
        close_unit(offset);
        if (is_plain(offset)) break;
      }
      unit_.start(next.code, info);
      unit_is_open_ = true;
    }
    if (next.second_code != 0) unit_.extend(next.second_code, table_->info(next.second_code));
    offset += next.size;
  }
  return offset;
}

bool Folder::is_plain(size_t offset) const {
  const uint8_t lead = input_[offset];
  return lead < 0x80 || (plain_.pairs != nullptr && offset + 1 < input_.size() &&
                         (*plain_.pairs)[CharTable::pair_index(lead, input_[offset + 1])] != 0);
}

void Folder::reopen_last_unit() {
  const size_t start = utf8::previous_start(guide_.data(), guide_.size());
  const char32_t code = utf8::decode(&guide_[start], guide_.size() - start).code;
  folded_.resize(start);
  guide_.resize(start);
  unit_.start(code, table_->info(code));
  unit_is_open_ = true;
}

void Folder::close_unit(size_t input_offset) {
  unit_is_open_ = false;
  const size_t start = folded_.size();
  // Only a document's first unit can fold to nothing. It still counts for the word test.
  const bool is_matchable = !unit_.is_empty() && !unit_.is_too_long();
  if (is_matchable) {
    unit_.write(folded_);
  } else {
    folded_.push_back(kUnmatchable);
  }

  const size_t size = folded_.size() - start;
  guide_.resize(start + size);
  if (is_matchable && unit_.is_one_to_one() && size == utf8::size_of(unit_.first())) {
    utf8::encode(unit_.first(), &guide_[start]);
  } else {
    const WordClass word_class = rules_->class_of(unit_.first());
    guide_[start] = WordRules::unit_start_code(word_class);
    std::fill_n(&guide_[start] + 1, size - 1, WordRules::unit_inside_code(word_class));
    if (size > 1) compound_end_ = window_start_ + folded_.size();
  }

  const Anchor end{window_start_ + folded_.size(), input_start_ + input_offset};
  if (end.folded - anchors_.back().folded != end.document - anchors_.back().document) {
    anchors_.push_back(end);
  }
}

void Folder::drop_front(size_t size) {
  folded_.drop_front(size);
  guide_.drop_front(size);
  window_start_ += size;
  size_t stale = 0;
  while (stale + 1 < anchors_.size() && anchors_[stale + 1].folded <= window_start_) ++stale;
  anchors_.drop_front(stale);
}

size_t Folder::document_offset(size_t offset) const {
  const size_t folded = window_start_ + offset;
  const Anchor* const after =
      std::partition_point(anchors_.begin() + 1, anchors_.end(),
                           [&](const Anchor& anchor) { return anchor.folded <= folded; });
  return after[-1].document + (folded - after[-1].folded);
}

}  // namespace ac
