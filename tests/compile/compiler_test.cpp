#include "core/compile/compiler.h"

#include "support/checks.h"

namespace ac::test {
namespace {

// How many, and the id and trace of the first.
std::array<int64_t, 3> warning_of(const Strings& keywords, const Options& options = {}) {
  Compiler compiler(heap(), options, false, kNoBudget);
  for (const auto& keyword : keywords) compiler.add(keyword);
  return {compiler.warning().count, compiler.warning().id, compiler.warning().cause};
}

TEST(Compiler, KeepsKeywordsAndLabelsAsGiven) {
  const std::string long_one = repeat("é", 10'000);
  const Compiled compiled(compile({"A", std::nullopt, "", long_one},
                                  {.ignore_case = true, .word_chars = "-"},
                                  {std::nullopt, "x", "", "y"}));
  const KeywordList& list = compiled->keywords();
  ASSERT_EQ(list.size(), 4U);
  EXPECT_EQ(compiled->options().word_chars, "-");
  EXPECT_EQ((std::array{list.keyword(1), list.keyword(2), list.keyword(3), list.keyword(4)}),
            (std::array<Field, 4>{"A", std::nullopt, "", long_one}));
  EXPECT_EQ((std::array{list.label(1), list.label(2), list.label(3), list.label(4)}),
            (std::array<Field, 4>{"A", "x", "", "y"}));
}

TEST(Compiler, CountsTheKeywordsFromAWindowsFileAndNamesTheFirst) {
  using Seen = std::array<int64_t, 3>;
  const Strings keywords{"a", "b\r", "\uFEFFc", "\uFEFFd\r"};
  EXPECT_EQ(warning_of(keywords), (Seen{3, 2, Compiler::Warning::kCarriageReturn}));
  EXPECT_EQ(warning_of(keywords, {.collapse_whitespace = true}),
            (Seen{2, 3, Compiler::Warning::kByteOrderMark}));
  EXPECT_EQ(warning_of(keywords, kWordOptions)[0], 0);
  EXPECT_EQ(warning_of(keywords, {.binary = true})[0], 0);
}

TEST(Compiler, OnlyALongerListStoresItsTables) {
  EXPECT_LT(compile_words({"keyword"}, {}, {}).size(), 100U);
  for (const size_t length : {8188, 8189}) {
    const std::string keyword(length, 'a');
    const Compiled compiled(compile_words({keyword}, {}, {}));
    EXPECT_EQ(compiled->header().tables_bytes != 0, length == 8189);
    EXPECT_FALSE(compiled->was_rebuilt());
    EXPECT_TRUE(Observer().observe(*compiled, keyword).contains);
  }
}

TEST(Compiler, KeywordMayReachTheLimitButNotPassIt) {
  const std::string longest(kMaxKeywordBytes, 'a');
  EXPECT_EQ(Observer()
                .observe(*Compiled(compile({longest}, {}, {longest})), longest + "a")
                .by_mode[0]
                .match_count,
            2U);
  EXPECT_STREQ(error_of([&] {
                 compile({"a", longest + "a"});
               })
                   .value()
                   .what(),
               "keyword 2 is 1048577 bytes long, over the limit of 1048576");
  EXPECT_STREQ(error_of([&] { compile({"a"}, {}, {longest + "a"}); }).value().what(),
               "label 1 is 1048577 bytes long, over the limit of 1048576");
}

TEST(Compiler, StaysWithinItsMemoryBudget) {
  constexpr size_t kBudget = 200'000;
  WatchedHost host;
  EXPECT_EQ(
      fault_of([&] {
        Compiler compiler(host, {}, false, kBudget);
        for (int i = 0; i < 10'000; ++i) compiler.add(std::to_string(i));
        compiler.finish([](size_t /*size*/) -> uint8_t* { throw std::logic_error("it fitted"); });
      }),
      Fault::kOverMemoryBudget);
  EXPECT_LE(host.peak, kBudget);
  EXPECT_EQ(host.held, 0U);
}

TEST(Compiler, LabelsChosenToCollideAreLinkedWithoutQuadraticWork) {
  constexpr size_t kDistinct = 4096;
  const auto polls_for = [](size_t hash_bits_that_are_zero) {
    Strings labels;
    for (size_t i = 0; labels.size() < kDistinct; ++i) {
      const std::string label = std::to_string(i);
      if ((std::hash<std::string_view>()(label) & hash_bits_that_are_zero) == 0)
        labels.emplace_back(label);
    }
    while (labels.size() < 3 * kDistinct) labels.push_back(labels[labels.size() - kDistinct]);
    WatchedHost host;
    const Compiled compiled(compile(Strings(labels.size(), "keyword"), {}, labels, host));
    for (KeywordId id = 1; id <= labels.size(); ++id)
      EXPECT_EQ(compiled->tables().first_with_label(id), (id - 1) % kDistinct + 1);
    return host.polls;
  };
  EXPECT_LT(polls_for(0x7E00), 20 * polls_for(0));
}

}  // namespace
}  // namespace ac::test
