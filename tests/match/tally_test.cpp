#include "core/match/queries.h"
#include "support/checks.h"

namespace ac::test {
namespace {

TEST(Tally, CountsBillionsOfNestedMatches) {
  Strings nested;
  for (size_t length = 1; length <= 1000; ++length) nested.emplace_back(repeat("a", length));
  const std::string text = repeat("a", 5'000'000);
  const Document document(text, Charset::utf8());
  for (const unsigned options : {0U, 1U}) {
    const Compiled compiled(compile(nested, options_from_bits(options)));
    Search search(heap());
    Tally tally(heap());
    const auto counts = tally.count(search, *compiled, document, Mode::kOverlapping);
    ASSERT_EQ(counts.size(), nested.size());
    for (const KeywordCount& count : counts) ASSERT_EQ(count.count, text.size() - count.entry + 1);
    EXPECT_EQ(count_matches(search, *compiled, document, Mode::kOverlapping), 4'999'500'500U);
  }
}

TEST(Tally, NestedKeywordsCostOnePassForTagsAndAfterACompoundUnit) {
  Strings nested;
  for (size_t length = 1; length <= 2000; ++length) nested.emplace_back(repeat("a", length));
  const Compiled compiled(compile(nested, {.ignore_case = true}, Strings(nested.size(), "label")));
  const auto polls_tagging = [&](const std::string& text) {
    WatchedHost host;
    Search search(host);
    EXPECT_EQ(Tagger(host)
                  .tags(search, *compiled, Document(text, Charset::utf8()), Mode::kOverlapping)
                  .size(),
              1U);
    return host.polls;
  };
  const std::string dots = repeat(".", 200'000);
  const size_t one_pass = polls_tagging(dots + "a");
  EXPECT_LT(polls_tagging(dots + repeat("a", 2000)), 2 * one_pass);
  EXPECT_LT(polls_tagging("ß" + dots + repeat("a", 2000)), 2 * one_pass);
}

TEST(Tally, ScratchDoesNotGrowWithTheList) {
  const auto peak_under = [](size_t count) {
    Strings keywords;
    for (size_t i = 0; i < count; ++i) keywords.emplace_back("<" + std::to_string(i) + ">");
    const Compiled compiled(compile(keywords));
    WatchedHost host;
    EXPECT_EQ(Observer({}, host).observe(*compiled, "<7> and <12>").by_mode[0].counts.size(), 2U);
    return host.peak;
  };
  EXPECT_EQ(peak_under(100'000), peak_under(100));
}

TEST(Tally, EqualKeywordsAndSharedLabels) {
  Comparison comparison({"ab", "a", "ab", std::nullopt, "b", "ab", ""}, {},
                        {"x", std::nullopt, "y", "z", "x", "a", "w"});
  EXPECT_TRUE(comparison.agrees("bab ab"));
  EXPECT_EQ(Observer().observe(comparison.automaton(), "bab").by_mode[0].tags,
            (std::vector<std::string>{"x", "a", "y"}));
}

TEST(Tally, KeywordsThatFoldAlikeAreDistinctLabels) {
  const Compiled compiled(compile({"Ab", "c", "ab", "Ab", "c"}, {.ignore_case = true}));
  EXPECT_EQ(Observer().observe(*compiled, "c AB c").by_mode[0].tags,
            (std::vector<std::string>{"c", "Ab", "ab"}));
}

TEST(Tally, ALabelOfAKeywordThatCannotMatchIsStillGiven) {
  const Compiled compiled(compile({"", std::nullopt, "a", "b"}, {}, {"x", "", "x", ""}));
  EXPECT_EQ(Observer().observe(*compiled, "ba").by_mode[0].tags,
            (std::vector<std::string>{"", "x"}));
}

TEST(Tally, AnyNumberOfTagsAndRepeats) {
  const Alphabet letters = alphabet_of(U"abcd");
  Random random(7);
  for (const size_t label_count : {1, 4, 5, 40, 300}) {
    const Strings keywords = random.keywords(300, letters, 3, 6);
    Strings choices = random.keywords(label_count, letters, 3, 4);
    choices.emplace_back(std::nullopt);
    Strings labels;
    while (labels.size() < keywords.size()) labels.push_back(random.pick(choices));
    Comparison comparison(keywords, {}, labels);
    for (const size_t count : {200, 1, 3, 4, 5, 6, 20})
      ASSERT_TRUE(comparison.agrees(random.text_with(keywords, {" "}, count, 2)));
  }
}

}  // namespace
}  // namespace ac::test
