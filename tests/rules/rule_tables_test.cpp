#include "support/checks.h"
#include "support/forged.h"

namespace ac::test {
namespace {

const Strings kRules{"he (she OR =Süß) -x", std::nullopt, "(h* OR 上) NEAR/2 *海", "NOT (x y)",
                     "he OR (she x) OR (hers he)"};
constexpr std::string_view kText = "he she Süß 上海 hers he";

std::string stored_rules(const Options& options = kWordOptions) {
  return with_stored_tables(compile_rules(kRules, {.exceptions = {"her*"}}, options));
}

// Opens the value with one element of an array replaced.
template <class T>
std::optional<Fault> fault_with(RuleTablesHeader::Array array, size_t index, T element) {
  std::string value = stored_rules();
  size_t offset = load<Header>(value.data()).tables_offset();
  const auto header = load<RuleTablesHeader>(&value[offset]);
  offset += sizeof header;
  for (size_t before = 0; before < array; ++before) offset += header.bytes[before];
  EXPECT_LT(index * sizeof element, header.bytes[array]);
  store(&value[offset + index * sizeof element], element);
  reseal(value);
  return fault_of([&] { Automaton(heap(), value, kNoBudget); });
}

TEST(RuleTables, WhatWouldLoopOrLeaveThemIsRefused) {
  using enum RuleTablesHeader::Array;
  constexpr uint32_t kFirstTerm = 1 << Step::kFlagBits;
  ASSERT_EQ(fault_with(kSteps, 2, Step{kFirstTerm, 3}), std::nullopt);
  const std::vector<std::optional<Fault>> faults{
      fault_with(kSteps, 2, Step{kFirstTerm, 2}),
      fault_with(kSteps, 2, Step{kFirstTerm, 99}),
      fault_with(kSteps, 2, Step{99 * kFirstTerm, 3}),
      fault_with(kSteps, 2, Step{kFirstTerm | Step::kIsNear, 3}),
      fault_with(kSteps, 2, Step::end(6)),
      fault_with(kSteps, 0, Step{kFirstTerm, 0}),
      fault_with(kSteps, 16, Step{kFirstTerm, 0}),
      fault_with(kWatches, 0, Watch{0, 17}),
      fault_with(kFirstWatches, 1, uint32_t{99}),
      fault_with(kNears, 0, Near{2, 0, 2, 4}),
      fault_with(kNears, 0, Near{2, 2, 2, 3}),
      fault_with(kSideTerms, 0, TermId{99}),
      fault_with(kShownTerms, 0, TermId{0}),
      fault_with(kShownTerms, 1, Shown{1, Shown::kIsRepeat | 1, kNoSide}),
      fault_with(kShownTerms, 1, Shown{1, 1, 3}),
      fault_with(kBranches, 0, Branch{8, 8, 12, 14, 16}),
      fault_with(kBranches, 0, Branch{7, 9, 12, 18, 16}),
      fault_with(kFirstShown, 2, uint32_t{99}),
  };
  for (size_t i = 0; i < faults.size(); ++i) EXPECT_EQ(faults[i], Fault::kDamaged) << i;
}

TEST(RuleTables, EveryForgedBitIsHarmless) {
  const std::string value = stored_rules();
  const Compiled honest(value);
  const size_t start = honest->header().tables_offset();
  const size_t size =
      honest->rules()->stored_size() + sizeof(TermsHeader) + honest->searched().section().size();
  size_t opened = 0;
  for (size_t bit = 0; bit < 8 * size; ++bit) {
    std::string forged = value;
    forged[start + bit / 8] = static_cast<char>(forged[start + bit / 8] ^ 1 << bit % 8);
    reseal(forged);
    opened += exercise(forged, kText) ? 1 : 0;
  }
  EXPECT_GT(opened, 300U);
}

TEST(RuleTables, EveryForgedByteOfTheValueIsHarmless) {
  for (const Options& options : {Options(), kWordOptions}) {
    const std::string value = stored_rules(options);
    Random random(4);
    size_t opened = 0;
    for (const size_t offset : offsets_to_damage(value, offsetof(Header, flags))) {
      std::string forged = value;
      forged[offset] = static_cast<char>(forged[offset] ^ random.between(1, 255));
      reseal(forged);
      opened += exercise(forged, kText) ? 1 : 0;
    }
    EXPECT_GT(opened, 100U);
  }
}

TEST(RuleTables, AreRebuiltFromTheRulesAndSharedAsParts) {
  std::string value = stored_rules();
  const Outcome expected = Observer().observe(*Compiled(value), kText);
  ASSERT_EQ(expected.holding, (std::vector<int64_t>{1, 3, 4, 5}));
  for (const bool is_stale : {false, true}) {
    if (is_stale) store(&value[offsetof(Header, tables_version)], kTablesVersion + 1);
    reseal(value);
    std::array<std::vector<char>, std::tuple_size_v<Automaton::Parts>> copies;
    Automaton::Parts parts;
    {
      const Compiled compiled(value);
      EXPECT_EQ(compiled->was_rebuilt(), is_stale);
      parts = compiled->parts();
      for (size_t i = 0; i < parts.size(); ++i) {
        copies[i].assign(parts[i].begin(), parts[i].end());
        parts[i] = {copies[i].data(), copies[i].size()};
      }
    }
    EXPECT_EQ(Observer().observe(Automaton(heap(), parts), kText), expected);
  }
}

}  // namespace
}  // namespace ac::test
