#include "core/document/skimmer.h"

namespace ac {
namespace {

// Candidates in a batch: few, since the first may end the skim.
constexpr uint32_t kRoom = 128;
// A step of a walk costs about what skimming saves on this many bytes.
constexpr size_t kBytesPerStep = 10;
// Walks may take this many more than the bytes passed have paid for.
constexpr size_t kSpareSteps = 128;
// A skim that passes this much may have paid for itself, whatever it then finds.
constexpr size_t kWorthwhile = 256;
// One that has not loses about what this many gain.
constexpr int kLossOfFailure = 3;
constexpr int kMostCredit = 24;
constexpr int kTurnsMissed = 31;

// A mark may change a character of which a screen sees only the first byte.
size_t reach_of(const Automaton& automaton) {
  return automaton.tables().plan().reach() + utf8::kMaxBytes;
}

// Whether the text at `start` is ASCII that leaves the trie within two bytes, or is inside a word.
// Most offsets near a doubt are, and this has no branch to mispredict.
bool is_dead_end(const Automaton& automaton, const Haystack& text, size_t start) {
  if (start == 0 || start + 3 > text.size) return false;
  const uint8_t* const here = text.bytes + start;
  const auto& folds = automaton.word_rules().block_folds().ascii;
  const uint8_t first = folds[here[0] & 0x7F];
  const uint8_t second = folds[here[1] & 0x7F];
  const TrieNodes nodes = automaton.tables().nodes();
  const State child = nodes[kRoot].base(kRoot) + first;
  const TrieNode node = nodes[child];
  const auto bit = [](bool truth) { return truth ? 1U : 0U; };
  const unsigned goes_on = bit(node.holds_match()) | bit(first == ' ') |
                           bit(nodes[node.base(child) + second].byte() == second);
  const unsigned is_inside =
      bit(text.words != nullptr) & bit(is_ascii_letter(here[-1])) & bit(is_ascii_letter(here[0]));
  const unsigned is_beyond_ascii = (here[0] | here[1] | here[2]) >> 7;
  return (((bit(node.byte() == first) & goes_on) | is_beyond_ascii) & ~is_inside) == 0;
}

}  // namespace

inline bool Skimmer::may_match(size_t start) {
  return walk_.may_start(start) &&
         (walk_.steps() > kSpareSteps + (start - from_) / kBytesPerStep || walk_.may_match(start));
}

// The text's size if there is none.
size_t Skimmer::first_doubtful_start(const Automaton& automaton, const Haystack& text,
                                     std::span<const uint16_t> doubts) {
  using Kind = TrialWalk::Kind;
  for (const uint16_t distance : doubts) {
    const size_t doubt = text.from + distance;
    size_t reach = reach_of(automaton);
    if (text.bytes[doubt] < 0x80) {
      reach = automaton.tables().plan().reach() - 1;
      if (!automaton.tables().plan().spaces.may_hold(text.bytes, doubt - 1)) continue;
    } else {
      const Kind kind = walk_.kind_at(doubt);
      if (kind == Kind::kSeen || kind == Kind::kForeign) continue;
      if (kind == Kind::kUnknown) return doubt;
    }
    for (size_t start = std::max(tried_until_, doubt - std::min(doubt, reach)); start <= doubt;
         ++start) {
      if (!is_dead_end(automaton, text, start) && may_match(start)) return start;
    }
    tried_until_ = doubt + 1;
  }
  return text.size;
}

// No match starts before this, but within reach of it. The text's size if there is none at all.
inline size_t Skimmer::first_possible_start(const Automaton& automaton, Haystack& text,
                                            bool is_utf8) {
  while (text.from < text.size) {
    const Batch batch =
        finder_.find(automaton.tables(), text, std::min(text.size - text.from, kBatchReach), kRoom,
                     offsets_.data());
    host_.pace(batch.size);
    const uint16_t* const end = offsets_.data() + batch.candidates;
    const uint16_t* candidate = offsets_.data();
    while (candidate != end && !may_match(text.from + *candidate)) ++candidate;
    const size_t clear = candidate == end ? batch.size : *candidate;

    const size_t count = find_doubts_(automaton, text, clear, is_utf8, offsets_.data());
    const size_t start =
        count == 0 ? text.size : first_doubtful_start(automaton, text, {offsets_.data(), count});
    if (start != text.size || candidate != end) return std::min(start, text.from + clear);
    text.from += batch.size;
  }
  return text.size;
}

size_t Skimmer::skim(const Automaton& automaton, const Document& document, size_t from) {
  // It would stop there again, and have to go back as far.
  if (from != 0 && from < stopped_at_) return from;
  stopped_at_ = 0;
  if (turns_to_miss_ > 0) {
    --turns_to_miss_;
    return from;
  }
  const std::string_view whole = document.read(0);
  const uint8_t* const bytes = bytes_of(whole);
  const auto size = static_cast<uint32_t>(whole.size());
  const bool is_utf8 = document.charset().kind() == Charset::Kind::kUtf8;
  walk_.start(automaton, whole, is_utf8);
  from_ = tried_until_ = from;
  Haystack text{bytes,
                size,
                static_cast<uint32_t>(from),
                size,
                automaton.reading().starts_only_at_words ? bytes : nullptr,
                true};
  size_t offset = first_possible_start(automaton, text, is_utf8);
  host_.pace(walk_.steps());

  const size_t passed = offset - from;
  const bool has_paid =
      (offset == size || passed >= kWorthwhile) && kBytesPerStep * walk_.steps() <= passed;
  credit_ = std::min(credit_ + (has_paid ? 1 : -kLossOfFailure), kMostCredit);
  if (credit_ <= 0) {
    credit_ = 1;
    turns_to_miss_ = kTurnsMissed;
  }
  if (offset == size) return offset;
  stopped_at_ = offset;
  // The folder needs to know nothing of what comes before one of these.
  const BlockFolds& folds = automaton.word_rules().block_folds();
  const auto is_simple = [&](const uint8_t* at) {
    return at[0] < 0x80
               ? at[0] > ' '
               : is_utf8 && (is_plain_han(folds, at[0]) || is_plain_cyrillic(folds, at[0], at[1]));
  };
  offset -= std::min(passed, reach_of(automaton) + 1);
  for (; offset > from && !is_simple(bytes + offset); --offset) host_.pace();
  return offset;
}

}  // namespace ac
