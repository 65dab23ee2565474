// Values written by earlier releases. Every later release must open them whole and search them
// alike.
#include <fstream>
#include <sstream>

#include "support/json_cases.h"

namespace ac::test {
namespace {

// Each case has a value for each tables version.
void for_each_released(const std::function<void(const JsonCase&, const std::string&)>& check) {
  const auto values = read_json("format/v1/values.json").at("values");
  ASSERT_FALSE(values.empty());
  for (const auto& each : values) {
    for (uint32_t version = 1; version <= 2; ++version) {
      const std::string directory = version == 1 ? "" : "tables" + std::to_string(version) + "/";
      const std::string path = directory + each.at("name").get<std::string>() + ".bin";
      SCOPED_TRACE(path);
      const std::ifstream file(TESTS_DIR "/format/v1/" + path, std::ios::binary);
      ASSERT_TRUE(file.is_open());
      check(JsonCase(each), (std::ostringstream() << file.rdbuf()).str());
    }
  }
}

void expect_whole(const JsonCase& expected, const Automaton& automaton) {
  const KeywordList& list = automaton.keywords();
  ASSERT_EQ(list.size(), expected.keywords.size());
  for (KeywordId id = 1; id <= list.size(); ++id) {
    const bool has_label = !expected.labels.empty() && expected.labels[id - 1];
    EXPECT_EQ(list.keyword(id), expected.keywords[id - 1]);
    EXPECT_EQ(list.label(id), (has_label ? expected.labels : expected.keywords)[id - 1]);
  }
  Charset& charset = automaton.options().binary ? Charset::loose_utf8() : Charset::utf8();
  for (const ScanSettings settings : all_engines()) {
    EXPECT_EQ(
        expected.matches_in(Observer(settings).observe(automaton, expected.document, charset)),
        expected.matches);
  }
}

TEST(Released, ValuesOpenWhole) {
  for_each_released([](const JsonCase& expected, const std::string& value) {
    expect_whole(expected, *Compiled(value));
  });
}

TEST(Released, ValuesOpenWithoutTheirTables) {
  for_each_released([](const JsonCase& expected, std::string value) {
    const size_t tables = load<Header>(value.data()).tables_offset();
    std::fill(value.begin() + static_cast<ptrdiff_t>(tables), value.end(), '?');
    store(&value[offsetof(Header, tables_version)], ~uint32_t{0});
    reseal(value);
    expect_whole(expected, *Compiled(value));
  });
}

// On every CPU. If this fails after a change to the tables, raise kTablesVersion.
TEST(Released, SameVersionsGiveTheSameBytes) {
  for_each_released([](const JsonCase& given, const std::string& value) {
    const std::string again = compile(given.keywords, given.options(), given.labels);
    const auto then = load<Header>(value.data());
    const auto now = load<Header>(again.data());
    const bool same_versions = then.format_version == now.format_version &&
                               then.tables_version == now.tables_version &&
                               then.unicode_version == now.unicode_version;
    EXPECT_EQ(again == value, same_versions);
  });
}

}  // namespace
}  // namespace ac::test
