// What the GoogleTest files share.
#pragma once

#include <gtest/gtest.h>

#include <memory>
#include <random>

#include "core/base/error.h"
#include "support/reference.h"

namespace ac::test {

// Compares every engine with the reference matcher, on document after document.
class Comparison {
 public:
  explicit Comparison(const Strings& keywords, const Options& options = {},
                      const Strings& labels = {}, const Extras& extras = {})
      : keywords_(keywords),
        exceptions_(extras.exceptions),
        reference_(keywords, options, labels, extras),
        compiled_(compile_words(keywords, extras, options, labels)) {
    for (const ScanSettings settings : all_engines())
      observers_.push_back(std::make_unique<Observer>(settings));
  }

  testing::AssertionResult agrees(std::string_view text, size_t piece_size = 0,
                                  Charset& charset = Charset::utf8()) {
    const Outcome expected = reference_.expect(text, charset.kind() == Charset::Kind::kLooseUtf8);
    matches_ += expected.by_mode[0].match_count;
    for (size_t engine = 0; engine < observers_.size(); ++engine) {
      const Outcome actual = observers_[engine]->observe(*compiled_, text, charset, piece_size);
      if (actual == expected) continue;
      return testing::AssertionFailure()
             << "engine " << engine << ", keywords " << testing::PrintToString(keywords_)
             << ", exceptions " << testing::PrintToString(exceptions_) << ", text "
             << testing::PrintToString(text) << "\nexpected:" << expected << "\nactual:" << actual;
    }
    return testing::AssertionSuccess();
  }

  // So that a test can check that its documents were not all misses.
  uint64_t matches() const { return matches_; }
  const Automaton& automaton() const { return *compiled_; }

 private:
  Strings keywords_;
  Strings exceptions_;
  Reference reference_;
  Compiled compiled_;
  std::vector<std::unique_ptr<Observer>> observers_;
  uint64_t matches_ = 0;
};

using Alphabet = std::vector<std::string>;

inline Alphabet alphabet_of(std::u32string_view chars) {
  Alphabet alphabet;
  for (const char32_t code : chars) alphabet.push_back(to_utf8({&code, 1}));
  return alphabet;
}

// The same numbers from a seed with any standard library.
class Random {
 public:
  explicit Random(uint32_t seed) : engine_(seed) {}

  size_t between(size_t least, size_t most) { return least + engine_() % (most - least + 1); }

  template <class T>
  const T& pick(const std::vector<T>& items) {
    return items[between(0, items.size() - 1)];
  }

  std::string text(const Alphabet& alphabet, size_t shortest, size_t longest) {
    std::string text;
    for (size_t count = between(shortest, longest); count > 0; --count) text += pick(alphabet);
    return text;
  }

  Strings keywords(size_t count, const Alphabet& alphabet, size_t shortest, size_t longest) {
    Strings keywords;
    while (keywords.size() < count) keywords.emplace_back(text(alphabet, shortest, longest));
    return keywords;
  }

  // Keywords with noise between them.
  std::string text_with(const Strings& keywords, const Alphabet& noise, size_t count,
                        size_t longest_gap) {
    std::string result = text(noise, 0, longest_gap);
    for (; count > 0; --count) {
      result += pick(keywords).value_or("");
      result += text(noise, 0, longest_gap);
    }
    return result;
  }

 private:
  std::mt19937 engine_;
};

inline std::string repeat(std::string_view text, size_t count) {
  std::string result;
  for (; count > 0; --count) result += text;
  return result;
}

// The Error that `work` throws, if it throws one.
template <class Work>
std::optional<Error> error_of(Work work) {
  try {
    work();
  } catch (const Error& error) {
    return error;
  }
  return std::nullopt;
}

template <class Work>
std::optional<Fault> fault_of(Work work) {
  const std::optional<Error> error = error_of(work);
  return error ? std::optional(error->fault()) : std::nullopt;
}

// Counts memory and work, and fails where it is told to.
class WatchedHost final : public HeapHost {
 public:
  struct Cancelled {};

  void* allocate(size_t size) override {
    if (++allocations == failing_allocation) throw std::bad_alloc();
    held += size;
    peak = std::max(peak, held);
    return HeapHost::allocate(size);
  }
  void release(void* memory, size_t size) noexcept override {
    held -= size;
    HeapHost::release(memory, size);
  }
  void poll() override {
    if (++polls == cancelling_poll) throw Cancelled();
  }

  size_t allocations = 0;
  size_t failing_allocation = 0;
  size_t held = 0;
  size_t peak = 0;
  // A poll follows a fixed amount of reported work, so this measures work without a clock.
  size_t polls = 0;
  size_t cancelling_poll = 0;
};

}  // namespace ac::test
