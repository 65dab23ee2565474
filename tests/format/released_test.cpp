// Values written by earlier releases. Every later release must open them whole and search them
// alike. To write those of the present format and tables version, before their release:
//
//   AC_WRITE_VALUES=1 scripts/test core -- --gtest_filter='Released.*'
#include <fstream>
#include <sstream>

#include "support/json_cases.h"

namespace ac::test {
namespace {

// A format's cases have a value for each tables version that it was released with.
struct Release {
  const char* cases;
  const char* directory;
  uint32_t tables_version;
};
constexpr std::array kReleases{Release{"format/v1/values.json", "format/v1", 1},
                               Release{"format/v1/values.json", "format/v1/tables2", 2},
                               Release{"format/v2/values.json", "format/v2/tables3", 3},
                               Release{"format/v1/values.json", "format/v1/tables4", 4},
                               Release{"format/v2/values.json", "format/v2/tables4", 4},
                               Release{"format/v3/values.json", "format/v3/tables4", 4},
                               Release{"format/v1/values.json", "format/v1/tables5", 5},
                               Release{"format/v2/values.json", "format/v2/tables5", 5},
                               Release{"format/v3/values.json", "format/v3/tables5", 5},
                               Release{"format/v4/values.json", "format/v4/tables5", 5}};

std::string compile_case(const JsonCase& given) {
  return compile_words(given.keywords, given.extras, given.options(), given.labels);
}

void for_each_released(const std::function<void(const JsonCase&, const std::string&)>& check) {
  for (const Release& release : kReleases) {
    const auto values = read_json(release.cases).at("values");
    ASSERT_FALSE(values.empty());
    for (const auto& each : values) {
      const JsonCase given(each);
      const std::string path = std::string(TESTS_DIR "/") + release.directory + "/" +
                               each.at("name").get<std::string>() + ".bin";
      SCOPED_TRACE(path);
      if (release.tables_version == kTablesVersion && std::getenv("AC_WRITE_VALUES") != nullptr) {
        const std::string value = compile_case(given);
        std::ofstream(path, std::ios::binary)
            << (each.value("with_tables", false) ? with_stored_tables(value) : value);
      }
      const std::ifstream file(path, std::ios::binary);
      ASSERT_TRUE(file.is_open());
      check(given, (std::ostringstream() << file.rdbuf()).str());
    }
  }
}

// The cases list their keywords by id, and their exceptions in order.
void expect_whole(const JsonCase& expected, const Automaton& automaton) {
  const KeywordList& list = automaton.keywords();
  const Extras& extras = expected.extras;
  ASSERT_EQ(list.keyword_count(), expected.keywords.size());
  ASSERT_EQ(list.size(), expected.keywords.size() + extras.exceptions.size());
  for (KeywordId id = 1; id <= list.keyword_count(); ++id) {
    const bool has_label = !expected.labels.empty() && expected.labels[id - 1];
    EXPECT_EQ(list.keyword(id), expected.keywords[id - 1]);
    EXPECT_EQ(list.label(id), (has_label ? expected.labels : expected.keywords)[id - 1]);
    EXPECT_EQ(list.reported_id(id), extras.ids.empty() ? id : extras.ids[id - 1]);
    EXPECT_EQ(list.flags(id) == kCaseSensitive,
              !extras.case_sensitive.empty() && extras.case_sensitive[id - 1]);
  }
  for (KeywordId id = list.keyword_count() + 1; id <= list.size(); ++id)
    EXPECT_EQ(list.keyword(id), extras.exceptions[id - list.keyword_count() - 1]);
  for (const auto option : kExtendedOptions)
    EXPECT_EQ(automaton.options().*option, expected.options().*option);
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
    const auto then = load<Header>(value.data());
    const std::string again =
        then.tables_bytes == 0 ? compile_case(given) : with_stored_tables(compile_case(given));
    const auto now = load<Header>(again.data());
    const bool same_versions = then.format_version == now.format_version &&
                               then.tables_version == now.tables_version &&
                               then.unicode_version == now.unicode_version;
    EXPECT_EQ(again == value, same_versions);
  });
}

}  // namespace
}  // namespace ac::test
