#include "core/spelling/approximate_walk.h"

namespace ac {
namespace {

constexpr Endings::Kinds kAddedEndings = Endings::kSuffix | Endings::kS | Endings::kEs;

// The letters that a plural in -ies may stand for.
std::string_view letters_before_ies(const Options& options) {
  return options.ignore_case ? "y" : "yY";
}

}  // namespace

void ApproximateWalk::open(const Automaton& automaton) {
  automaton_ = &automaton;
  trie_ = &automaton.approximate_trie();
  typos_.open(*trie_);
}

void ApproximateWalk::find(uint32_t start, Buffer<Form>& forms, TypoHints hints) {
  needs_at_start_ = needs_to_start(window_, options().whole_words, start);
  if (!automaton_->traits().any_meets(needs_at_start_)) return;
  const Haystack& text = window_.text();
  text_ = view_of(text.bytes, text.size);
  start_ = start;
  limit_ = start + std::min(text.size - start, kLongestApproximate);
  forms_ = &forms;
  hints_ = hints;
  corrections_.clear();
  const CharKind before =
      start == 0 ? CharKind::kSpace : read(utf8::previous_start(text.bytes, start)).kind;
  enter({&trie_->root(), start, before, CharKind::kSpace}, read(start));
}

inline bool ApproximateWalk::step(Path& path, Char next) const {
  path.node = trie_->child(*path.node, next.code);
  path.at += next.size;
  path.before_last = std::exchange(path.last, next.kind);
  path.is_after_typo = false;
  return path.node != nullptr && path.at <= limit_ && path.node->keyword_typos >= path.spent;
}

inline bool ApproximateWalk::may_correct(const Path& path, Char next) const {
  return hints_ != 0 && is_in_word(next.kind) && !are_of_one_word(path.last, next.kind) &&
         path.spent < path.node->keyword_typos;
}

// Reads on from a place where a word of the keyword may start.
void ApproximateWalk::enter(Path path, Char next) {
  if (may_correct(path, next)) correct_word(path, next);
  if (step(path, next)) follow(path);
}

// Reads on from a path that has just taken a character or a word.
void ApproximateWalk::follow(Path path) {
  for (;;) {
    host_.pace(2);
    if (path.node->ends_pattern != 0) accept(path);
    if (path.at >= limit_) return;
    const Char next = read(path.at);
    if (options().plurals && (next.code | 0x20) == 'i') accept_ies(path);
    if (options().ignore_punctuation && !is_break(path.last)) {
      if (is_break(next.kind)) {
        cross_break(path, next);
      } else if (const Node* const space = trie_->child(*path.node, ' ')) {
        Path joined = path;
        joined.node = space;
        joined.has_joined = true;
        enter(joined, next);
      }
    }
    if (may_correct(path, next)) correct_word(path, next);
    if (!step(path, next)) return;
  }
}

// Tries the readings of a break in the text, other than the literal one.
void ApproximateWalk::cross_break(const Path& path, Char first) {
  if (path.node->buckets == 0) return;
  Path after = path;
  size_t spaces = 0;  // runs of white space
  size_t marks = 0;   // of punctuation
  Char next = first;
  for (; is_break(next.kind); next = read(after.at)) {
    host_.pace();
    marks += next.kind == CharKind::kPunctuation ? 1 : 0;
    spaces += next.kind == CharKind::kSpace && after.last != CharKind::kSpace ? 1 : 0;
    after.last = next.kind;
    after.at += next.size;
    if (after.at >= limit_ || marks + spaces > kLongestBreak) return;
  }

  const bool is_literal = first.code == ' ' && after.at == path.at + 1;
  if (const Node* const space = is_literal ? nullptr : trie_->child(*path.node, ' ')) {
    Path spaced = after;
    spaced.node = space;
    enter(spaced, next);
  }
  if (path.last == CharKind::kSign || next.kind == CharKind::kSign) {
    if (marks == 0) enter(after, next);
    return;
  }
  if (!is_letter(path.last) || !is_letter(next.kind) || path.is_after_typo || marks > 1) return;
  const bool is_after_initial = first.code == '.' && !is_word_char(path.before_last);
  const bool splits_word = is_hyphen(first.code) ||
                           (spaces == 0 && (is_apostrophe(first.code) || is_after_initial)) ||
                           (marks == 0 && window_.follows_soft_hyphen(path.at));
  if (splits_word && step(after, next)) follow(after);
}

template <class Visit>
void ApproximateWalk::for_each_correction(const Node& from, uint8_t spent, std::string_view word,
                                          Visit&& visit) {
  const size_t first = corrections_.size();
  // The hints are about the start of a keyword, so they say nothing of its later words.
  typos_.find(from, spent, &from == &trie_->root() ? hints_ : kAnyTypos, word, corrections_);
  for (size_t i = first; i < corrections_.size(); ++i) {
    host_.pace();
    visit(TypoSearch::Correction(corrections_[i]));
  }
  corrections_.resize(first);
}

// Calls visit(stem, size, kinds) for each way in which `word` may be a stem and an ending, or the
// start of one. The ending begins after `size` bytes. A stem before "ies" has its y back.
template <class Visit>
void ApproximateWalk::for_each_stem(std::string_view word, Visit&& visit) {
  const Endings& endings = automaton_->endings();
  const size_t shortest = word.size() - std::min(word.size() - 1, endings.longest());
  for (size_t size = shortest; size < word.size(); ++size) {
    if (utf8::is_continuation(word[size]) || !endings.may_start_with(word[size])) continue;
    bool is_ies = false;
    if (!endings.for_each_in(host_, word.substr(size), [&](uint32_t length, Endings::Kinds kinds) {
          is_ies = size + length == word.size() && (kinds & Endings::kIes) != 0;
        })) {
      continue;
    }
    visit(word.substr(0, size), size, kAddedEndings);
    for (const char letter : is_ies ? letters_before_ies(options()) : "") {
      stem_.clear();
      append(stem_, word.substr(0, size));
      stem_.push_back(letter);
      visit(view_of(stem_), size, Endings::kIes);
    }
  }
}

// Tries the word of the text that starts here as a misspelling.
void ApproximateWalk::correct_word(const Path& path, Char first) {
  uint32_t end = path.at;
  for (Char next = first; are_of_one_word(first.kind, next.kind); next = read(end)) {
    host_.pace();
    end += next.size;
    if (next.kind == CharKind::kDigit || end > limit_) return;
    if (end == text_.size()) break;
  }
  const std::string_view word = text_.substr(path.at, end - path.at);
  const auto corrected = [&](TypoSearch::Correction correction, size_t size) {
    Path after = path;
    after.node = correction.end;
    after.at += size;
    after.last = first.kind;
    after.before_last = CharKind::kLetter;
    after.typos += correction.typos;
    after.spent = correction.spent;
    after.barred |= kCaseSensitive | (path.at == start_ ? kOpenStart : 0);
    after.is_after_typo = true;
    return after;
  };
  for_each_correction(*path.node, path.spent, word, [&](TypoSearch::Correction correction) {
    follow(corrected(correction, word.size()));
  });
  for_each_stem(word, [&](std::string_view stem, size_t size, Endings::Kinds kinds) {
    for_each_correction(*path.node, path.spent, stem, [&](TypoSearch::Correction correction) {
      accept_endings(corrected(correction, size), kinds, end);
    });
  });
}

void ApproximateWalk::accept(const Path& path) {
  if (path.typos == 0 && !options().ignore_punctuation) return;
  add_forms(path, path.at, 0);
  accept_endings(path, kAddedEndings, 0);
}

void ApproximateWalk::accept_ies(const Path& path) {
  for (const char letter : letters_before_ies(options())) {
    Path whole = path;
    whole.node = trie_->child(*path.node, letter);
    if (whole.node != nullptr) accept_endings(whole, Endings::kIes, 0);
  }
}

void ApproximateWalk::accept_endings(const Path& path, Endings::Kinds wanted, uint32_t least_end) {
  if (path.node->ends_pattern == 0 || !options().has_endings()) return;
  automaton_->endings().for_each_in(host_, text_.substr(path.at, limit_ - path.at),
                                    [&](uint32_t size, Endings::Kinds kinds) {
                                      if ((kinds & wanted) != 0 && path.at + size >= least_end)
                                        add_forms(path, path.at + size, kinds & wanted);
                                    });
}

// Adds a form, which ends at `end`, for each pattern of the path's node that allows the path.
void ApproximateWalk::add_forms(const Path& path, uint32_t end, Endings::Kinds ending) {
  const Needs at_end = needs_to_end(window_, options().whole_words, end);
  const Needs needs = needs_at_start_ | at_end;
  if (!automaton_->traits().any_meets(needs) || !window_.is_unit_boundary(path.at)) return;
  trie_->for_each_terminal(*path.node, [&](const ApproximateTrie::Terminal& terminal) {
    host_.pace();
    if (terminal.typos < path.spent || (path.has_joined && !terminal.may_join) ||
        (ending != 0 && (ending & terminal.endings) == 0) || (terminal.is_cut && at_end != 0)) {
      return;
    }
    const EntryFlags barred = path.barred | (path.is_after_typo && !terminal.is_cut ? kOpenEnd : 0);
    forms_->push_back({terminal.leader, end - start_, path.at - start_, needs, ending, false, true,
                       path.typos, barred});
  });
}

}  // namespace ac
