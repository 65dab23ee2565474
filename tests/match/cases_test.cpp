#include <fstream>
#include <nlohmann/json.hpp>

#include "support/checks.h"

namespace ac::test {
namespace {

TEST(Cases, EveryEngineGivesTheWorkedResults) {
  const auto cases = nlohmann::json::parse(std::ifstream(TESTS_DIR "/cases.json")).at("cases");
  ASSERT_FALSE(cases.empty());
  const std::map<std::string, size_t> modes{
      {"overlapping", 0}, {"leftmost_longest", 1}, {"leftmost_first", 2}};
  for (const auto& each : cases) {
    SCOPED_TRACE(each.at("name").get<std::string>());
    Strings keywords;
    for (const auto& keyword : each.at("keywords")) {
      keywords.push_back(keyword.is_null() ? std::nullopt
                                           : std::optional(keyword.get<std::string>()));
    }
    const auto& given = each.at("options");
    const std::string word_chars = given.value("word_chars", "_");
    const Options options{false,
                          given.value("ignore_case", false),
                          given.value("whole_words", false),
                          given.value("ignore_accents", false),
                          given.value("normalize_unicode", false),
                          given.value("collapse_whitespace", false),
                          word_chars};
    const std::string document = each.at("document");

    const Outcome outcome = Reference(keywords, options).expect(document);
    auto matches = nlohmann::json::array();
    for (const Found& found : outcome.by_mode[modes.at(each.at("mode"))].matches) {
      matches.push_back({found.keyword, found.position, found.length});
    }
    EXPECT_EQ(matches, each.at("matches"));
    EXPECT_TRUE(Comparison(keywords, options).agrees(document));
  }
}

}  // namespace
}  // namespace ac::test
