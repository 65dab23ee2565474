// A list with pending edits must give what a fresh compile gives, in every function and mode.
#include "core/automaton/recompile.h"
#include "core/match/queries.h"
#include "core/rewrite/rewrite.h"
#include "support/checks.h"
#include "support/random_names.h"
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
    EXPECT_EQ(observer.headline(*edited_, text, 2, 2), observer.headline(**fresh_, text, 2, 2));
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

TEST(Edits, KeywordsGiveWhatAFreshCompileDoes) {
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

TEST(Edits, NamesWithPunctuationAndTyposGiveWhatAFreshCompileDoes) {
  Observer observer;
  uint64_t matches = 0;
  for (uint32_t seed = 0; seed < 600 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    RandomNames names([&](size_t count) { return random.between(0, count - 1); });
    EditedList list(random, {names.keywords, Strings(names.keywords.size()), names.extras},
                    names.options);
    matches +=
        list.expect_same_outcome(observer, names.text(seed % 50 == 0 ? 500 : 10), seed % 2 * 7);
  }
  EXPECT_GT(matches, 3'000U);
}

TEST(Edits, RulesGiveWhatAFreshCompileDoes) {
  Observer observer;
  uint64_t matches = 0;
  for (uint32_t seed = 0; seed < 1000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const auto pick = [&](size_t count) { return random.between(0, count - 1); };
    RandomRules rules(pick);
    List all{{}, rules.labels, {.exceptions = rules.extras.exceptions, .are_rules = true}};
    for (const RuleTree& rule : rules.rules) all.keywords.emplace_back(rule.text());
    Options options = random_options(random);
    options.evidence = seed % 3 == 0;
    EditedList list(random, all, options);
    list.expect_same_value();
    matches +=
        list.expect_same_outcome(observer, rules.text(seed % 50 == 0 ? 3000 : 30), pick(2) * 7);
  }
  EXPECT_GT(matches, 10'000U);
}

// Entry 1 would win by its id, but loses to entry 9, which has its length and no typo. Of what is
// left, entry 5 has the lowest id. That takes all three to see, whichever part each is in.
TEST(Edits, FewerTyposWinAcrossThePartsAndWithRules) {
  for (const bool are_rules : {false, true}) {
    Options options = kWordOptions;
    options.typos = 1;
    const Compiled base(
        compile_words({"dominica", are_rules ? "\"dominican rum\"" : "dominican rum"},
                      {.ids = {1, 5}, .are_rules = are_rules}, options));
    const Compiled added(
        compile_words({"dominican"}, {.ids = {9}, .are_rules = are_rules}, options));
    const Edits edits(heap(), *base, {}, *added);
    const Automaton edited(heap(), edits);
    const auto first_id = [](const Automaton& automaton, std::string_view text, size_t mode) {
      return Observer().observe(automaton, text).by_mode[mode].matches.at(0).keyword;
    };
    EXPECT_EQ(first_id(*base, "dominican rum", 2), 1);
    EXPECT_EQ(first_id(edited, "dominican rum", 2), 5);
    EXPECT_EQ(first_id(edited, "dominican", 2), 9);
    EXPECT_EQ(first_id(edited, "dominican", 1), 9);
    EXPECT_EQ(first_id(edited, "dominican", 0), 1);
  }
}

// A list with the entries whose ids are in `removed` taken out, and one keyword added.
class LightlyEdited {
 public:
  LightlyEdited(const Strings& keywords, const Strings& labels, const Options& options,
                const std::vector<int32_t>& removed, const std::string& added, bool are_rules)
      : base_(compile_words(keywords, {.are_rules = are_rules}, options, labels)),
        added_(compile_words({added}, {.ids = {1'000'000}, .are_rules = are_rules}, options)),
        edits_(heap(), *base_, removed, *added_),
        edited_(heap(), edits_) {}

  const Automaton& base() const { return *base_; }
  const Automaton& edited() const { return edited_; }

 private:
  Compiled base_;
  Compiled added_;
  Edits edits_;
  Automaton edited_;
};

// Returns the work that each function takes on `rows` copies of the text, by name.
std::map<std::string, size_t> work_of_each(const Automaton& automaton, std::string_view text,
                                           size_t rows, bool with_all_matches) {
  const Document document(text, Charset::utf8());
  WatchedHost host;
  Search search(host);
  Tally tally(host);
  Tagger tagger(host);
  Bytes bytes(host);
  std::map<std::string, size_t> work;
  const auto measure = [&](const std::string& name, auto function) {
    const size_t before = host.polls;
    for (size_t row = 0; row < rows; ++row) {
      bytes.clear();
      function();
    }
    work[name] = host.polls - before;
  };
  const Output out(bytes, kNoBudget);
  measure("contains", [&] { contains(search, automaton, document); });
  measure("first", [&] { first_occurrence(search, automaton, document, bytes); });
  measure("mask", [&] { mask(search, automaton, document, "*", out); });
  for (const Mode mode : kModes) {
    const std::string in_mode = " in mode " + std::to_string(static_cast<int>(mode));
    measure("count" + in_mode, [&] { count_matches(search, automaton, document, mode); });
    measure("tally" + in_mode, [&] { tally.count(search, automaton, document, mode); });
    measure("tags" + in_mode, [&] { tagger.tags(search, automaton, document, mode); });
    measure("replace" + in_mode, [&] { replace(search, automaton, document, "", mode, out); });
    if (mode == Mode::kOverlapping && !with_all_matches) continue;
    measure("matches" + in_mode, [&] {
      for_each_occurrence(search, automaton, document, mode, [](const Occurrence&) {});
    });
  }
  return work;
}

void expect_within_twice(const LightlyEdited& list, std::string_view text, size_t rows,
                         bool with_all_matches = true) {
  const auto of_base = work_of_each(list.base(), text, rows, with_all_matches);
  EXPECT_GT(of_base.at("mask"), 10U);
  // Two functions may stop partway through a window, which the other part then reads to its end.
  const size_t of_window = std::min(of_base.at("count in mode 0"), rows / 50);
  for (const auto& [name, work] : work_of_each(list.edited(), text, rows, with_all_matches)) {
    const bool stops_early = name == "first" || name == "contains";
    EXPECT_LE(work, 2 * of_base.at(name) + 3 + (stops_early ? of_window : 0)) << name;
  }
}

TEST(Edits, DuplicatesCostNoMoreThanTwiceAsMuch) {
  Strings keywords;
  Strings labels;
  std::vector<int32_t> some_of_one;
  for (int32_t id = 1; id <= 20'000; ++id) {
    keywords.emplace_back("word" + std::to_string(id % 100));
    labels.emplace_back("label " + std::to_string(id));
    if (id % 100 == 7 && id < 3200) some_of_one.push_back(id);
  }
  const std::string text = repeat("a word7 or word12, and ", 10) + "then a new one";
  for (const bool are_rules : {false, true}) {
    for (const auto& removed : {std::vector<int32_t>{}, some_of_one}) {
      SCOPED_TRACE(testing::Message() << are_rules << ' ' << removed.size());
      expect_within_twice({keywords, labels, kWordOptions, removed, "new", are_rules}, text, 1000);
    }
  }
}

TEST(Edits, NestedKeywordsStillTakeOnePass) {
  Strings nested;
  for (size_t length = 1; length <= 300; ++length) nested.emplace_back(repeat("a", length));
  for (const auto& removed : {std::vector<int32_t>{}, std::vector<int32_t>{1, 300}}) {
    expect_within_twice({nested, {}, {}, removed, "b", false}, repeat("a", 100'000) + "b", 3,
                        false);
  }
}

TEST(Edits, AnEarlyMatchInEitherPartEndsTheSearch) {
  for (const bool are_rules : {false, true}) {
    for (const Options& options : {Options{}, kWordOptions}) {
      const LightlyEdited list({"gone", "old"}, {}, options, {1}, "new", are_rules);
      for (const char* const word : {"old", "new"}) {
        const std::string text = std::string("gone ") + word + repeat(" x", 1'000'000);
        Pieces pieces(text, 4096);
        for (const Document& document :
             {Document(text, Charset::utf8()), Document(pieces, text.size(), Charset::utf8())}) {
          WatchedHost host;
          Search search(host);
          Bytes matched(host);
          EXPECT_TRUE(contains(search, list.edited(), document));
          // Which match is first depends on the rules that hold, which takes the whole document.
          if (!are_rules) {
            EXPECT_EQ(first_occurrence(search, list.edited(), document, matched).value().matched,
                      word);
          }
          EXPECT_EQ(host.polls, 0U) << word;
        }
        EXPECT_LE(pieces.furthest(), 10'000U) << word;
      }
    }
  }
}

// Notes how far the reader ever goes back.
class WatchedPieces final : public DocumentSource {
 public:
  explicit WatchedPieces(std::string_view text) : pieces_(text, 4096) {}

  std::string_view read(size_t offset) override {
    longest_way_back = std::max(longest_way_back, std::max(pieces_.furthest(), offset) - offset);
    return pieces_.read(offset);
  }
  size_t longest_way_back = 0;

 private:
  Pieces pieces_;
};

TEST(Edits, ALargeDocumentIsReadInPiecesAndBothPartsKeepInStep) {
  const LightlyEdited list({"gone", "old"}, {}, kWordOptions, {1}, "new", false);
  const std::string text = repeat("gone old ", 300'000) + "new";
  WatchedPieces pieces(text);
  const Document document(pieces, text.size(), Charset::utf8());
  WatchedHost host;
  Search search(host);
  EXPECT_EQ(count_matches(search, list.edited(), document, Mode::kLeftmostLongest), 300'001U);
  EXPECT_LT(pieces.longest_way_back, 32'000U);
  EXPECT_EQ(count_matches(search, list.edited(), document, Mode::kOverlapping), 300'001U);
  EXPECT_LT(host.peak, 300'000U);
}

}  // namespace
}  // namespace ac::test
