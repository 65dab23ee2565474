// Runs of simple characters go through a kernel. Where it stops, its last unit is taken back, since
// what follows may extend it or change its part in the word test, and units are read one by one
// until simple characters come again.
#include "core/text/folder.h"

namespace ac {
namespace {

// Stands for a unit that can be in no match. No folded keyword holds this byte.
constexpr uint8_t kUnmatchable = 0xFF;
constexpr char32_t kSoftHyphen = 0xAD;
// Folding stops this far before the end of a piece: enough for a digit and a keycap after it.
constexpr size_t kLookAhead = 8;
// The boundary map's byte for an offset that WordEdges will decide.
constexpr uint8_t kUndecided = boundary::kCode | boundary::kDecided;

}  // namespace

Folder::Folder(Host& host, SimpleFoldKernel kernel)
    : host_(host),
      fold_simple_(kernel),
      cache_(host),
      carried_(host),
      unit_(host),
      folded_(host),
      boundaries_(host),
      anchors_(host),
      soft_hyphens_(host),
      probe_(host),
      scratch_(host) {}

// The cursor follows each buffer at once, since the next may fail to grow.
void Folder::grow(size_t bytes, size_t anchors) {
  folded_.resize(std::max(bytes, folded_.size()));
  cursor_.folded = folded_.data();
  boundaries_.resize(folded_.size());
  cursor_.boundaries = boundaries_.data();
  anchors_.resize(std::max(anchors, anchors_.size()));
  cursor_.anchors = anchors_.data();
}

size_t Folder::feed_part(std::string_view piece, size_t limit, bool ends_document) {
  const std::string_view taken = piece.substr(0, limit);
  const bool is_last = ends_document && taken.size() == piece.size();
  const size_t held = carried_.size();
  if (held > 0) append(carried_, taken);
  const std::string_view input = held > 0 ? view_of(carried_) : taken;
  size_t until = input.size();
  if (!is_last) {
    until -= std::min(until, kLookAhead);
    if (cursor_.cache != nullptr && until > 0)
      until = utf8::previous_start(bytes_of(input), until + 1);
  }
  fold(input, until, is_last);

  const size_t done = cursor_.in;
  cursor_.origin.document += done;
  if (taken.size() < piece.size() && done > held) {
    // The rest will be offered again, which saves copying the next piece.
    carried_.clear();
    return done - held;
  }
  if (held > 0) {
    carried_.drop_front(done);
  } else {
    append(carried_, input.substr(done));
  }
  return taken.size();
}

// Goes on where the kernel first stopped, or with the open unit.
void Folder::fold_rest(bool is_last) {
  size_t from = 0;
  unit_.configure(rules_->folding(), max_length_);
  probe_.configure(rules_->folding(), Unit::kNoLimit);
  for (;;) {
    // Unless the kernel has only missed the cache.
    if (unit_is_open_ || cursor_.in == cursor_.size || !is_simple(cursor_.in)) {
      if (!unit_is_open_) take_back_last_unit(from);
      fold_one_by_one();
      if (cursor_.in >= cursor_.size) break;
    }
    from = cursor_.in;
    fold_simple_run(cursor_.size - from);
    if (cursor_.in == cursor_.size && is_last) return;
  }
  if (is_last && unit_is_open_) close_unit();
}

void Folder::take_back_last_unit(size_t from) {
  FoldCursor& at = cursor_;
  if (at.in > from) {
    do {
      --at.out;
    } while (at.out > 0 && boundary::is_inside_unit(boundaries_[at.out]));
    const size_t folded = at.origin.folded + at.out;
    while (last_anchor().folded > folded) --at.anchor_count;
    at.in = last_anchor().document + (folded - last_anchor().folded) - at.origin.document;
  }
  edges_.resume(at.out > 0 ? rules_->flags_of(boundaries_[at.out - 1]) : 0);
  boundaries_[at.out] = kUndecided;
}

// This is the slow path. It stops at a simple character, or else leaves the last unit open.
void Folder::fold_one_by_one() {
  CharTable& table = *rules_->folding().table;
  while (cursor_.in < cursor_.size) {
    host_.pace(8);
    const size_t offset = cursor_.in;
    const uint8_t lead = input_[offset];
    const Charset::Char next =
        lead < 0x80 ? Charset::Char{lead, 0, 1}
                    : charset_->decode(bytes_of(input_) + offset, input_.size() - offset);
    const CharInfo info = table.info(next.code);
    if (unit_is_open_ && (unit_.takes(next.code, info) ||
                          (is_format(info.role) && is_format(unit_.role()) &&
                           rules_->folding().groups_formats && edges_.has_had_enough_formats()))) {
      unit_.extend(next.code, info);
    } else {
      if (unit_is_open_) {
        close_unit();
        if (edges_.is_at_rest() && is_simple(offset)) return;
      }
      unit_.start(next.code, info);
      unit_is_open_ = true;
      unit_is_keycap_ = lead <= '9' && starts_keycap(offset);
    }
    if (next.second_code != 0) unit_.extend(next.second_code, table.info(next.second_code));
    cursor_.in += next.size;
  }
}

// Returns true if the character is simple, and puts it in the cache so that the kernel takes it.
bool Folder::is_simple(size_t offset) {
  const BlockFolds& folds = rules_->block_folds();
  const uint8_t* const bytes = cursor_.text + offset;
  if (bytes[0] < 0x80) return folds.ascii[bytes[0]] != BlockFolds::kNotSimple;
  const size_t size = SimpleCharCache::size_from_lead(bytes[0]);
  if (cursor_.cache == nullptr || offset + size > cursor_.size) return false;
  const uint32_t name = SimpleCharCache::name(bytes, size);
  if (const SimpleChar* const known = cache_.find(folds.serial, name)) return known->size != 0;
  host_.pace(32);
  const utf8::Char decoded = utf8::decode(bytes, size);
  const SimpleChar simple =
      decoded.size == size ? rules_->simple_char(decoded.code, probe_, scratch_) : SimpleChar{};
  cache_.put(folds.serial, name, simple);
  return simple.size != 0;
}

bool Folder::starts_keycap(size_t offset) const {
  const char key = input_[offset];
  const std::string_view rest = input_.substr(offset + 1);
  return (key >= '0' || key == '#' || key == '*') &&
         charset_->kind() <= Charset::Kind::kLooseUtf8 &&
         (rest.starts_with("\u20E3") || rest.starts_with("\uFE0F\u20E3"));
}

void Folder::close_unit() {
  unit_is_open_ = false;
  unit_.finish();
  UnitTraits traits = rules_->map_and_describe(unit_);
  if (unit_is_keycap_) traits = {};

  scratch_.clear();
  if (unit_.is_too_long()) {
    scratch_.push_back(kUnmatchable);
  } else if (unit_.write(scratch_) > 1) {
    cursor_.has_compound_units = true;
  }
  const size_t size = scratch_.size();
  reserve(size + 1, 2);
  uint8_t* const place = &boundaries_[cursor_.out];
  const uint8_t flags = rules_->tests_words() ? edges_.add(unit_, traits, place, size) : 0;
  for (size_t i = 0; i < size; ++i) {
    folded_[cursor_.out + i] = scratch_[i];
    place[i] = (i == 0 ? place[0] : boundary::kInside) | flags;
  }
  if (size > 0) place[size] = kUndecided;
  cursor_.out += size;
  if (unit_.last() == kSoftHyphen && size > 0)
    soft_hyphens_.push_back(cursor_.origin.folded + cursor_.out);
  add_anchor(size == 0);
}

// Adds an anchor at the end of a unit, if the unit changed size.
void Folder::add_anchor(bool is_skipped) {
  const Anchor end{cursor_.origin.folded + cursor_.out, cursor_.origin.document + cursor_.in};
  size_t& count = cursor_.anchor_count;
  const Anchor last = last_anchor();
  const size_t in_step = last.document + (end.folded - last.folded);
  if (in_step == end.document) return;
  if (is_skipped && (count == 0 || last.folded != end.folded)) {
    anchors_[count++] = {end.folded, in_step};
  } else if (is_skipped && count > 1 && anchors_[count - 2].folded == end.folded) {
    --count;
  }
  anchors_[count++] = end;
}

// Returns the first anchor past `folded`.
const Anchor* Folder::anchor_after(size_t folded) const {
  return std::partition_point(anchors_.begin(), anchors_.begin() + cursor_.anchor_count,
                              [&](const Anchor& anchor) { return anchor.folded <= folded; });
}

void Folder::drop_front(size_t size) {
  cursor_.out -= size;
  cursor_.origin.folded += size;
  std::memmove(folded_.data(), &folded_[size], cursor_.out);
  std::memmove(boundaries_.data(), &boundaries_[size], cursor_.out + 1);
  cursor_.has_compound_units = cursor_.has_compound_units && keeps_compound_unit();
  soft_hyphens_.drop_front(
      std::lower_bound(soft_hyphens_.begin(), soft_hyphens_.end(), cursor_.origin.folded) -
      soft_hyphens_.begin());
  // The window's start may lie at a pair of anchors.
  const size_t stale =
      std::max<ptrdiff_t>(anchor_after(cursor_.origin.folded) - anchors_.begin() - 2, 0);
  cursor_.anchor_count -= stale;
  std::memmove(anchors_.data(), &anchors_[stale], cursor_.anchor_count * sizeof(Anchor));
}

bool Folder::keeps_compound_unit() const {
  for (size_t i = 0; i < cursor_.out; ++i) {
    if (boundary::is_inside_unit(boundaries_[i]) && !utf8::is_continuation(folded_[i])) return true;
  }
  return false;
}

size_t Folder::document_offset(size_t offset, bool is_end) const {
  const size_t folded = cursor_.origin.folded + offset;
  const Anchor* after = anchor_after(folded);
  if (after == anchors_.begin()) return folded;
  if (is_end && after - anchors_.begin() > 1 && after[-2].folded == folded) --after;
  return after[-1].document + (folded - after[-1].folded);
}

}  // namespace ac
