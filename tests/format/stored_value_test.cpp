#include "support/checks.h"
#include "support/forged.h"

namespace ac::test {
namespace {

const Strings kKeywords{"he", "she", "hers", "he", "süß", "上海", "ssh", "s"};
constexpr std::string_view kText = "ushers süße sshe 上海 SÜSS";

std::optional<Fault> fault_opening(std::string_view value) {
  // A copy of its own size, for the sanitizers to guard.
  const std::vector<char> copy(value.begin(), value.end());
  return fault_of([&] { Automaton(heap(), {copy.data(), copy.size()}, kNoBudget); });
}

TEST(StoredValue, EveryTruncationIsRefused) {
  const std::string value = compile(kKeywords);
  for (const size_t size : offsets_to_damage(value))
    ASSERT_EQ(fault_opening(value.substr(0, size)), Fault::kDamaged) << size;
  EXPECT_EQ(fault_opening(value + "x"), Fault::kDamaged);
}

TEST(StoredValue, EveryFlippedBitIsRefused) {
  // Each bit costs a checksum, and so few keywords have small tables.
  const std::string value = compile({"süßholz", "hers"});
  ASSERT_LT(value.size(), 8192U);
  for (size_t bit = 0; bit < 8 * value.size(); ++bit) {
    std::string damaged = value;
    damaged[bit / 8] = static_cast<char>(damaged[bit / 8] ^ 1 << bit % 8);
    const bool raises_version = load<Header>(damaged.data()).format_version > kFormatVersion;
    ASSERT_EQ(fault_opening(damaged), raises_version ? Fault::kLaterFormat : Fault::kDamaged)
        << bit;
  }
}

TEST(StoredValue, EveryForgedByteIsHarmless) {
  for (const unsigned options : {0U, 31U}) {
    const std::string value = compile(kKeywords, options_from_bits(options));
    size_t opened = 0;
    Random random(9);
    for (const size_t offset : offsets_to_damage(value, offsetof(Header, flags))) {
      std::string forged = value;
      forged[offset] = static_cast<char>(forged[offset] ^ random.between(1, 255));
      reseal(forged);
      opened += exercise(forged, kText) ? 1 : 0;
    }
    EXPECT_GT(opened, 100U);
  }
}

// Bits of the header, the tails and what leads to them, with each screen and a filter.
TEST(StoredValue, AForgedPlanOrTailIsHarmless) {
  const std::string text = "süßholz " + repeat("long", 40) + "! 上海";
  for (const bool takes_grams : {false, true}) {
    Strings keywords{"süßholz", "上海", repeat("long", 10), repeat("long", 9) + "!"};
    for (char letter = 'A'; letter < 'A' + 30; ++letter)
      keywords.push_back(letter + std::string("LONGER"));
    if (takes_grams) keywords.emplace_back("e");
    const std::string value = compile(keywords);
    const size_t tables = load<Header>(value.data()).tables_offset();
    const auto header = load<TablesHeader>(&value[tables]);
    ASSERT_EQ(header.plan.grams.exists(), takes_grams);
    ASSERT_TRUE(header.plan.filter.exists());
    const TablesLayout layout(header, keywords.size());
    size_t refused = 0;
    for (const auto& [start, end] :
         {std::pair(size_t{0}, layout.nodes), std::pair(layout.tails, layout.level_starts),
          std::pair(layout.columns[kLongest], layout.columns[kLength])}) {
      for (size_t bit = 8 * (tables + start); bit < 8 * (tables + end);
           bit += takes_grams ? 5 : 1) {
        std::string forged = value;
        forged[bit / 8] = static_cast<char>(forged[bit / 8] ^ 1 << bit % 8);
        reseal(forged);
        refused += exercise(forged, text) ? 0 : 1;
      }
    }
    EXPECT_GT(refused, 50U);
  }
}

TEST(StoredValue, ATailThatRunsPastTheTablesIsRefused) {
  const std::string keyword = "x" + repeat("long", 10);
  std::string value = compile({keyword});
  ++value[value.rfind(keyword.substr(1)) - 1];
  reseal(value);
  EXPECT_EQ(fault_opening(value), Fault::kDamaged);
}

TEST(StoredValue, ALabelLinkToALaterKeywordIsRefused) {
  const Strings keywords{"a", "b", "c", "d", "e"};
  std::string value = compile(keywords, {}, {"1", "2", "3", "4", "4"});
  const size_t tables = load<Header>(value.data()).tables_offset();
  const auto header = load<TablesHeader>(&value[tables]);
  const std::array<uint32_t, 6> links{0, 0, 0, 0, 0, 6};
  Column::write(heap(), links, header.columns[kSameLabel],
                reinterpret_cast<uint8_t*>(&value[tables]) +
                    TablesLayout(header, keywords.size()).columns[kSameLabel]);
  reseal(value);
  EXPECT_EQ(fault_opening(value), Fault::kDamaged);
}

TEST(StoredValue, OpensAtAnyAlignment) {
  const std::string value = compile(kKeywords);
  for (size_t shift = 1; shift < 8; ++shift) {
    const std::string shifted = repeat(" ", shift) + value;
    const Automaton automaton(heap(), std::string_view(shifted).substr(shift), kNoBudget);
    EXPECT_EQ(Observer().observe(automaton, kText), Reference(kKeywords).expect(kText));
  }
}

TEST(StoredValue, UnknownTablesAreRebuiltFromTheKeywords) {
  const Options options = options_from_bits(3);
  std::string value = compile(kKeywords, options);
  auto header = load<Header>(value.data());
  header.tables_version = kTablesVersion + 1;
  header.tables_bytes = 5;
  value.resize(header.tables_offset());
  value += "other";
  store(value.data(), header);
  reseal(value);

  const Compiled compiled(value);
  EXPECT_TRUE(compiled->was_rebuilt());
  EXPECT_EQ(Observer().observe(*compiled, kText), Reference(kKeywords, options).expect(kText));
  EXPECT_EQ(fault_of([&] { Automaton(heap(), value, 1000); }), Fault::kOverMemoryBudget);
}

TEST(StoredValue, AnotherUnicodeVersionRebuildsOnlyFoldedTables) {
  for (const unsigned bits : {0U, 2U, 1U, 8U}) {
    const Options options = options_from_bits(bits);
    std::string value = compile(kKeywords, options);
    store(&value[offsetof(Header, unicode_version)], uint32_t{9} << 16);
    reseal(value);
    const Compiled compiled(value);
    EXPECT_EQ(compiled->was_rebuilt(), options.folds());
    EXPECT_EQ(Observer().observe(*compiled, kText), Reference(kKeywords, options).expect(kText));
  }
}

}  // namespace
}  // namespace ac::test
