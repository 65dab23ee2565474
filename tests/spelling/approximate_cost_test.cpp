// What ignore_punctuation and typos may cost, in counted work and in memory.
#include "core/match/queries.h"
#include "support/checks.h"

namespace ac::test {
namespace {

constexpr size_t kTextSize = 100'000;

Options with(bool punctuation, uint8_t typos) {
  Options options = kWordOptions;
  options.ignore_punctuation = punctuation;
  options.typos = typos;
  options.plurals = true;
  return options;
}

// Makes words of few syllables, so that they lie closer together than those of a real language.
std::string random_word(Random& random, size_t fewest_syllables, size_t most_syllables) {
  static const Alphabet kConsonants = alphabet_of(U"bcdlmnprst");
  static const Alphabet kVowels = alphabet_of(U"aeiou");
  std::string word;
  for (size_t count = random.between(fewest_syllables, most_syllables); count > 0; --count)
    word += random.pick(kConsonants) + random.pick(kVowels);
  return word;
}

Strings random_names(Random& random, size_t count) {
  Strings names;
  while (names.size() < count) {
    const size_t kind = random.between(0, 3);
    std::string name = kind == 0   ? "international "
                       : kind == 1 ? random_word(random, 1, 5) + " "
                                   : "";
    names.emplace_back(name + random_word(random, 3, 8));
  }
  return names;
}

template <class Piece>
std::string text_of(Piece&& piece) {
  std::string text;
  while (text.size() < kTextSize) text += piece();
  return text;
}

size_t work_of(const Automaton& automaton, const std::string& text) {
  WatchedHost host;
  Search search(host);
  count_matches(search, automaton, Document(text, Charset::utf8()), Mode::kOverlapping);
  return host.polls;
}

TEST(ApproximateCost, NoTextCostsOver200TimesWhatProseDoes) {
  const std::string prose = text_of([] {
    return "The committee met again on Thursday, and after a long day it agreed that the new "
           "bridge should be built further up the river. ";
  });
  for (const size_t count : {100, 100'000}) {
    Random random(1);
    const Strings names = random_names(random, count);
    // These start as a name does, so that they pass the filter, and are all different.
    const auto near_miss = [&] {
      return random.pick(names)->substr(0, 8) + random_word(random, 1, 3) + "s ";
    };
    const std::vector<std::string> texts{
        text_of(near_miss),
        text_of([&] { return "internatonal " + near_miss(); }),
        text_of([&] { return random_word(random, 4, 7) + " "; }),
        text_of([&] { return random_word(random, 1, 1) + "-"; }),
        text_of([&] { return random_word(random, 1, 1).insert(1, ".") + "."; }),
        text_of([&] { return random_word(random, 1, 1) + "\u00AD "; }),
        text_of([&] { return random_word(random, 1, 1) + "\u200B"; }),
        text_of([] { return "international" + repeat(" .", 30); }),
        text_of([&] { return random_word(random, 1, 1); })};
    for (const Options& options : {with(true, 0), with(false, 2), with(true, 2)}) {
      const Compiled compiled(compile_words(names, {}, options));
      const size_t of_prose = work_of(*compiled, prose);
      EXPECT_GT(of_prose, 5U);
      for (const std::string& text : texts) {
        EXPECT_LT(work_of(*compiled, text), 200 * of_prose) << count << ": " << text.substr(0, 40);
      }
    }
  }
}

TEST(ApproximateCost, LoadingKeepsToTheMemoryBudget) {
  Random random(2);
  const Strings names = random_names(random, 5000);
  const auto fault_with = [&](const Options& options, size_t budget) {
    const std::string value = compile_words(names, {}, options);
    return fault_of([&] { const Automaton automaton(heap(), value, budget); });
  };
  EXPECT_EQ(fault_with(kWordOptions, 200'000), std::nullopt);
  EXPECT_NE(fault_with(with(true, 2), 200'000), std::nullopt);
  EXPECT_EQ(fault_with(with(true, 2), 8'000'000), std::nullopt);
}

TEST(ApproximateCost, ASearchThatWasCancelledOrOutOfMemoryCanRunAgain) {
  Random random(3);
  const Strings names = random_names(random, 2000);
  const Compiled compiled(compile_words(names, {}, with(true, 2)));
  const std::string text = text_of([&] { return *random.pick(names) + "x "; }).substr(0, 30'000);
  const auto count = [&](Search& search) {
    return count_matches(search, *compiled, Document(text, Charset::utf8()), Mode::kOverlapping);
  };
  Search fresh(heap());
  const uint64_t expected = count(fresh);
  EXPECT_GT(expected, 1000U);
  for (size_t step = 1; step <= 12; ++step) {
    WatchedHost host;
    Search search(host);
    host.cancelling_poll = step;
    EXPECT_THROW(count(search), WatchedHost::Cancelled);
    host.failing_allocation = host.allocations + 1;
    try {
      count(search);
    } catch (const std::bad_alloc&) {
      host.failing_allocation = 0;
    }
    EXPECT_EQ(count(search), expected);
  }
}

}  // namespace
}  // namespace ac::test
