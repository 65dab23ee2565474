// Format 2.
#include "support/checks.h"
#include "support/forged.h"

namespace ac::test {
namespace {

using namespace std::string_view_literals;

const Strings kKeywords{"he*", "*she", "HE", "he", "süß\\*", "上海", std::nullopt};
const Extras kExtras{.wildcards = true,
                     .exceptions = {"*hers", "he is", "she"},
                     .ids = {7, -1, 0, 300, INT32_MIN, INT32_MAX, 70'000},
                     .case_sensitive = {false, false, true, false, true, false, false}};
constexpr std::string_view kText = "ushers süß* he is HE hem ashe 上海 SÜSS*";

std::string full_value() {
  Options options = kWordOptions;
  options.word_joiners = "'";
  options.char_map = "3\0e\0.\0\0"sv;
  options.locale = "tr";
  return compile_words(kKeywords, kExtras, options, kKeywords);
}

uint32_t format_of(const Extras& extras, const Options& options = {}) {
  return read_header(compile_words({"a", "b"}, extras, options)).format_version;
}

TEST(KeywordList, AValueThatNeedsNothingNewStaysInFormat1) {
  EXPECT_EQ(compile_words({"b", "a"}, {.ids = {2, 1}, .case_sensitive = {false, false}}, {}),
            compile_words({"a", "b"}, {}, {}));
  EXPECT_EQ(format_of({}), 1U);
  EXPECT_EQ(format_of({.wildcards = true}), 2U);
  EXPECT_EQ(format_of({.exceptions = {"c"}}), 2U);
  EXPECT_EQ(format_of({.ids = {1, 3}}), 2U);
  EXPECT_EQ(format_of({.ids = {0, 2}}), 2U);
  EXPECT_EQ(format_of({.case_sensitive = {true, false}}), 2U);
  EXPECT_EQ(format_of({}, {.word_joiners = "'"}), 2U);
  EXPECT_EQ(format_of({}, {.char_map = "a\0b\0"sv}), 2U);
  EXPECT_EQ(format_of({}, {.locale = "tr"}), 2U);
}

TEST(KeywordList, RowOrderLeavesNoTrace) {
  Strings keywords = kKeywords;
  Extras extras = kExtras;
  std::reverse(keywords.begin(), keywords.end());
  std::reverse(extras.ids.begin(), extras.ids.end());
  std::reverse(extras.exceptions.begin(), extras.exceptions.end());
  std::reverse(extras.case_sensitive.begin(), extras.case_sensitive.end());
  EXPECT_EQ(compile_words(keywords, extras, kWordOptions, keywords),
            compile_words(kKeywords, kExtras, kWordOptions, kKeywords));
}

TEST(KeywordList, ABadIdIsNamed) {
  const auto message_for = [](const std::vector<int64_t>& ids) {
    return std::string(error_of([&] {
                         compile_words({"a", "b", "c"}, {.ids = ids}, {});
                       })
                           .value()
                           .what());
  };
  EXPECT_EQ(message_for({-5, 9, -5}), "id -5 is given more than once");
  EXPECT_EQ(message_for({1, 2, 2147483648}), "id 2147483648 is out of range for type integer");
  EXPECT_EQ(message_for({-2147483649, 1, 2}), "id -2147483649 is out of range for type integer");
}

TEST(KeywordList, ACopyOfThePartsSearchesAlike) {
  const Compiled compiled(full_value());
  Automaton::Parts parts = compiled->parts();
  std::vector<std::vector<char>> copies;
  for (std::string_view& part : parts) {
    copies.emplace_back(part.begin(), part.end());
    part = {copies.back().data(), part.size()};
  }
  const Outcome outcome = Observer().observe(Automaton(heap(), parts), kText);
  EXPECT_EQ(outcome, Reference(kKeywords, compiled->options(), kKeywords, kExtras).expect(kText));
  EXPECT_GT(outcome.by_mode[0].match_count, 5U);
}

TEST(KeywordList, EveryForgedBitOfTheSectionAndTheLastColumnsIsHarmless) {
  const std::string value = with_stored_tables(full_value());
  size_t opened = 0;
  size_t refused = 0;
  const auto try_bits = [&](size_t from, size_t until) {
    for (size_t bit = 8 * from; bit < 8 * until; ++bit) {
      std::string forged = value;
      forged[bit / 8] = static_cast<char>(forged[bit / 8] ^ 1 << bit % 8);
      reseal(forged);
      ++(exercise(forged, kText) ? opened : refused);
    }
  };
  try_bits(offsetof(Header, format_version), load<Header>(value.data()).tables_offset());
  try_bits(value.size() - 150, value.size());
  EXPECT_GT(opened, 100U);
  EXPECT_GT(refused, 100U);
}

TEST(KeywordList, AForgedExtensionIsRefused) {
  const std::string value = full_value();
  const size_t ids =
      sizeof(Header) + load<Header>(value.data()).keyword_bytes - 4 * kKeywords.size();
  const auto message_for = [&](size_t offset, char byte) {
    std::string forged = value;
    forged[offset] = byte;
    reseal(forged);
    return std::string(error_of([&] { const Compiled compiled(forged); }).value().what());
  };
  EXPECT_EQ(message_for(ids + 3, 1), "automaton is damaged: its ids are out of order");
  EXPECT_EQ(message_for(ids - 1, kOpenEnd), "automaton is damaged: a keyword's flags are unknown");
  EXPECT_EQ(message_for(value.find("3\0e"sv) + 1, 'x'),
            "automaton is damaged: its char_map is cut short");
  EXPECT_EQ(message_for(offsetof(Header, flags) + 1, 7),
            "automaton is damaged: its options are unknown");
  EXPECT_EQ(message_for(offsetof(Header, format_version), 1),
            "automaton is damaged: its options are unknown");
}

}  // namespace
}  // namespace ac::test
