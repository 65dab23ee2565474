#include "core/spelling/ready_maps.h"

#include <map>

#include "core/match/queries.h"
#include "support/checks.h"

namespace ac::test {
namespace {

using Entries = std::map<std::string, std::string>;

// Of every map, for no name.
Entries entries_of(std::string_view name = {}) {
  Entries entries;
  for (const ReadyMap& map : kReadyMaps) {
    if (!name.empty() && map.name != name) continue;
    map.for_each_entry(heap(), [&](std::string_view key, std::string_view value) {
      EXPECT_TRUE(entries.emplace(key, value).second) << key << " is a key twice";
    });
  }
  return entries;
}

std::string as_option(const Entries& entries) {
  std::string option;
  for (const auto& [key, value] : entries) option.append(key + '\0').append(value + '\0');
  return option;
}

size_t matches_in(const Automaton& automaton, std::string_view text) {
  Search search(heap());
  return count_matches(search, automaton, Document(text, Charset::utf8()), Mode::kOverlapping);
}

TEST(ReadyMaps, LookalikesKeepTheirCase) {
  const Entries entries = entries_of("lookalikes");
  for (const auto& [key, value] :
       Entries{{"а", "a"}, {"В", "B"}, {"Н", "H"}, {"ǀ", "l"}, {"ν", "v"}}) {
    EXPECT_EQ(entries.at(key), value) << key;
  }
  for (const char* key : {"I", "m", "ſ", "þ", "ё", "ｓ", "Ν"})
    EXPECT_FALSE(entries.contains(key)) << key;
}

TEST(ReadyMaps, EveryLookalikeMatchesItsOwnValue) {
  const Entries entries = entries_of("lookalikes");
  const std::string map = as_option(entries);
  Strings letters;
  for (char letter = 'a'; letter <= 'z'; ++letter) letters.emplace_back(std::string(1, letter));
  for (Options options : {Options{.ignore_case = true}, kWordOptions}) {
    options.char_map = map;
    const Compiled compiled(compile(letters, options));
    for (const auto& [key, value] : entries) {
      const std::optional<Found> found = Observer().observe(*compiled, key).first;
      EXPECT_EQ(found.value_or(Found{}).keyword, (value[0] | 0x20) - 'a' + 1) << key;
    }
  }
  EXPECT_GT(entries.size(), 200U);
}

TEST(ReadyMaps, WorkUnderEveryOption) {
  const std::string all = as_option(entries_of());
  for (unsigned bits = 0; bits < 2 * kOptionCombinations; ++bits) {
    Options options = options_from_bits(bits);
    options.char_map = all;
    options.locale = bits < kOptionCombinations ? "" : "tr";
    const Compiled compiled(compile({"scam", "BET", "ばかぱん"}, options));
    for (const char* text : {"$c4m", "s.c-a_m", "s–c–a–m", "ѕсаm", "ВЕТ", "ΒΕΤ", "バカパン"}) {
      EXPECT_EQ(matches_in(*compiled, text), 1) << text << " under " << bits;
    }
  }
}

// A key that folded to an ASCII letter would rewrite that letter everywhere.
TEST(ReadyMaps, KeepAsciiLettersApart) {
  const std::string all = as_option(entries_of());
  const std::string letters = "a b c d e f g h i j k l m n o p q r s t u v w x y z";
  Strings keywords;
  for (char letter = 'a'; letter <= 'z'; ++letter) keywords.emplace_back(std::string(1, letter));
  for (unsigned bits = 0; bits < kOptionCombinations; ++bits) {
    Options options = options_from_bits(bits);
    options.char_map = all;
    EXPECT_EQ(matches_in(*Compiled(compile(keywords, options)), letters), 26) << bits;
  }
}

}  // namespace
}  // namespace ac::test
