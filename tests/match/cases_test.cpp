#include "support/json_cases.h"

namespace ac::test {
namespace {

TEST(Cases, EveryEngineGivesTheWorkedResults) {
  const auto cases = read_json("cases.json").at("cases");
  ASSERT_FALSE(cases.empty());
  for (const auto& each : cases) {
    SCOPED_TRACE(each.at("name").get<std::string>());
    const JsonCase given(each);
    EXPECT_EQ(given.matches_in(Reference(given.keywords, given.options()).expect(given.document)),
              given.matches);
    EXPECT_TRUE(Comparison(given.keywords, given.options()).agrees(given.document));
  }
}

}  // namespace
}  // namespace ac::test
