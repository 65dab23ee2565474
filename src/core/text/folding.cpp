#include "core/text/folding.h"

#include <cstdio>
#include <tuple>

#include "core/base/error.h"
#include "core/text/unit.h"

namespace ac {
namespace {

// A window of text grows by this factor at worst.
constexpr size_t kLongestValue = 256;

// Folds the keys and values of a char_map, with a Folding that has no map yet.
class MapReader {
 public:
  MapReader(Host& host, const Folding& folding) : folding_(folding), unit_(host), fold_(host) {
    unit_.configure(folding, Unit::kNoLimit);
  }

  // Valid until the next call.
  std::span<const Element> fold(std::string_view text) {
    fold_.clear();
    units_ = 0;
    unit_.read_each(text, [&] {
      fold_.append(unit_.fold().data(), unit_.fold().size());
      units_ += unit_.fold().empty() ? 0 : 1;
    });
    return {fold_.data(), fold_.size()};
  }

  // All zeros unless the text folds to one character, with or without marks.
  FoldKey key(std::string_view text) {
    const std::span<const Element> folded = fold(text);
    const auto is_attached = [&](Element element) {
      const CharInfo info = folding_.table->info(element.code);
      return info.extends_unit || info.role == Role::kMark;
    };
    if (units_ != 1 || !std::all_of(folded.begin() + 1, folded.end(), is_attached)) return {};
    return key_of(folded);
  }

 private:
  const Folding& folding_;
  Unit unit_;
  Buffer<Element> fold_;
  size_t units_ = 0;
};

std::string_view take_field(std::string_view& fields) {
  const size_t size = fields.find('\0');
  if (size == std::string_view::npos) throw Error(Fault::kInvalidArgument, "char_map is malformed");
  const std::string_view field = fields.substr(0, size);
  fields.remove_prefix(size + 1);
  return field;
}

// Case-sensitive keywords are checked under the same map with ignore_case off.
bool is_key_ignoring_case(Host& host, Options options, std::string_view key) {
  options.ignore_case = true;
  options.char_map = {};
  const Folding folding(host, options);
  return MapReader(host, folding).key(key) != FoldKey{};
}

// Names a key by its code points: a message must be valid in every encoding.
[[noreturn]] void refuse(Host& host, Fault fault, std::string_view key, const char* problem) {
  std::array<char, 80> name{};
  size_t size = 0;
  for_each_char(host, key, [&](char32_t code) {
    const char* const format = code >= ' ' && code <= '~' ? "%c" : "<U+%04X>";
    if (size + sizeof "<U+10FFFF>" <= name.size())
      size += std::snprintf(&name[size], name.size() - size, format, static_cast<unsigned>(code));
  });
  throw Error(fault, "char_map key \"%s\" %s", name.data(), problem);
}

bool is_own_fold(Host& host, std::string_view text, FoldKey key) {
  char32_t composed = key[0];
  for (size_t i = 1; i < key.size() && key[i] != 0; ++i) composed = compose(composed, key[i]);
  FoldKey written{};
  size_t size = 0;
  for_each_char(host, text, [&](char32_t code) {
    if (size++ < written.size()) written[size - 1] = code;
  });
  return size <= written.size() && (written == key || written == FoldKey{composed});
}

CharMap read_map(Host& host, const Options& options, const Folding& folding) {
  CharMap map(host);
  MapReader reader(host, folding);
  for (std::string_view fields = options.char_map; !fields.empty();) {
    const std::string_view written = take_field(fields);
    const FoldKey key = reader.key(written);
    const std::span<const Element> value = reader.fold(take_field(fields));
    if (value.size() > kLongestValue)
      refuse(host, Fault::kTooLarge, written, "has a value that folds to over 256 characters");
    if (key != FoldKey{}) {
      map.add(key, is_own_fold(host, written, key), value);
    } else if (!is_key_ignoring_case(host, options, written)) {
      refuse(host, Fault::kInvalidArgument, written, "does not fold to one character");
    }
  }
  map.sort();
  return map;
}

}  // namespace

FoldKey key_of(std::span<const Element> fold) {
  FoldKey key{};
  if (fold.size() > key.size()) return key;
  for (size_t i = 0; i < fold.size(); ++i) key[i] = fold[i].code;
  return key;
}

void CharMap::add(FoldKey key, bool is_preferred, std::span<const Element> value) {
  const auto rank = static_cast<uint32_t>(entries_.size()) | (is_preferred ? 0 : 1U << 31);
  entries_.push_back(
      {key, rank, static_cast<uint32_t>(values_.size()), static_cast<uint32_t>(value.size())});
  values_.append(value.data(), value.size());
}

void CharMap::sort() {
  std::sort(entries_.begin(), entries_.end(), [](const Entry& left, const Entry& right) {
    return std::tie(left.key, left.rank) < std::tie(right.key, right.rank);
  });
}

const CharMap::Entry* CharMap::find(FoldKey key) const {
  const Entry* const found = std::partition_point(
      entries_.begin(), entries_.end(), [&](const Entry& entry) { return entry.key < key; });
  return found != entries_.end() && found->key == key ? found : nullptr;
}

Folding::Folding(Host& host, const Options& options)
    : table(&CharTable::of(host, options)),
      ignore_case(options.ignore_case),
      ignore_accents(options.ignore_accents),
      collapse_whitespace(options.collapse_whitespace),
      dotless_i(has_dotless_i(options.locale) && !options.ignore_accents),
      groups_formats(options.whole_words),
      map(host) {
  if (options.char_map.empty()) return;
  map = read_map(host, options, *this);
  for (const CharMap::Entry& entry : map.entries()) {
    if (entry.value_size > 0 && map.value(entry)[0].order != 0) maps_to_marks = true;
  }
}

}  // namespace ac
