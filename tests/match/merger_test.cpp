// A list with pending edits must give what a fresh compile gives, in every function and mode.
#include "core/automaton/recompile.h"
#include "support/checks.h"
#include "support/random_rules.h"
#include "support/random_words.h"

namespace ac::test {
namespace {

struct List {
  Strings keywords;
  Strings labels = {};
  Extras extras = {};

  List without_entries() const {
    return {{},
            {},
            {.wildcards = extras.wildcards,
             .exceptions = extras.exceptions,
             .are_rules = extras.are_rules}};
  }
  void add(const List& from, size_t index, int64_t id) {
    keywords.push_back(from.keywords[index]);
    labels.push_back(from.labels[index]);
    extras.ids.push_back(id);
    if (!from.extras.case_sensitive.empty())
      extras.case_sensitive.push_back(from.extras.case_sensitive[index]);
  }
  std::string compiled(const Options& options) const {
    return compile_words(keywords, extras, options, labels);
  }
};

// Deals the entries out: kept, removed, added, and added in place of a removed one.
class EditedList {
 public:
  EditedList(Random& random, const List& all, const Options& options) {
    List base = all.without_entries();
    List added = base;
    List fresh = base;
    std::vector<int32_t> removed;
    std::vector<int32_t> free_ids;
    for (size_t index = 0; index < all.keywords.size(); ++index) {
      auto id = static_cast<int32_t>(random.between(0, 8) * 100 + index) - 400;
      const size_t fate = random.between(0, 4);
      if (fate == 4 && !free_ids.empty()) {
        id = free_ids.back();
        free_ids.pop_back();
      }
      (fate < 3 ? base : added).add(all, index, id);
      if (fate != 2) {
        fresh.add(all, index, id);
      } else {
        removed.push_back(id);
        free_ids.push_back(id);
      }
    }
    fresh_value_ = fresh.compiled(options);
    fresh_.emplace(fresh_value_);
    base_.emplace(base.compiled(options));
    added_.emplace(added.compiled(options));
    edits_.emplace(heap(), **base_, removed, **added_);
    edited_.emplace(heap(), *edits_);
  }

  void expect_same_value() const {
    std::string value;
    recompile(heap(), *edits_, kNoBudget, [&](size_t size) {
      value.resize(size);
      return reinterpret_cast<uint8_t*>(value.data());
    });
    // An empty list has no labels, though its base had.
    EXPECT_TRUE(value == fresh_value_ || (*fresh_)->keywords().keyword_count() == 0);
  }

  // Returns the number of matches.
  uint64_t expect_same_outcome(Observer& observer, const std::string& text, size_t piece_size) {
    const Outcome expected = observer.observe(**fresh_, text);
    EXPECT_EQ(observer.observe(*edited_, text, Charset::utf8(), piece_size), expected) << text;
    return expected.by_mode[0].match_count;
  }

 private:
  std::string fresh_value_;
  std::optional<Compiled> fresh_;
  std::optional<Compiled> base_;
  std::optional<Compiled> added_;
  std::optional<Edits> edits_;
  std::optional<Automaton> edited_;
};

Options random_options(Random& random) {
  Options options = options_from_bits(random.between(0, kOptionCombinations - 1));
  options.plurals = random.between(0, 3) == 0;
  options.disguises = random.between(0, 3) == 0;
  return options;
}

TEST(Merger, KeywordsGiveWhatAFreshCompileDoes) {
  const Alphabet letters = alphabet_of(U"aaabsA4 ß’'.é\u0301\u00AD上");
  Observer observer;
  uint64_t matches = 0;
  for (uint32_t seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto pick = [&](size_t count) { return random.between(0, count - 1); };
    const Strings words = random.keywords(random.between(1, 14), letters, 1, 3);
    List all{words};
    all.extras = random_extras(all.keywords, pick);
    while (all.labels.size() < all.keywords.size())
      all.labels.push_back(pick(3) == 0 ? std::nullopt : std::optional(std::to_string(pick(4))));
    const Options options = random_options(random);
    EditedList list(random, all, pick(3) == 0 ? with_random_text_options(options, pick) : options);
    list.expect_same_value();
    const std::string text = random.text_with(words, letters, seed % 50 == 0 ? 3000 : 10, 3);
    matches += list.expect_same_outcome(observer, text, pick(2) * 7);
  }
  EXPECT_GT(matches, 20'000U);
}

TEST(Merger, RulesGiveWhatAFreshCompileDoes) {
  Observer observer;
  uint64_t matches = 0;
  for (uint32_t seed = 0; seed < 1000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto pick = [&](size_t count) { return random.between(0, count - 1); };
    RandomRules rules(pick);
    List all{{}, rules.labels, {.exceptions = rules.extras.exceptions, .are_rules = true}};
    for (const RuleTree& rule : rules.rules) all.keywords.emplace_back(rule.text());
    EditedList list(random, all, random_options(random));
    list.expect_same_value();
    matches +=
        list.expect_same_outcome(observer, rules.text(seed % 50 == 0 ? 3000 : 30), pick(2) * 7);
  }
  EXPECT_GT(matches, 10'000U);
}

}  // namespace
}  // namespace ac::test
