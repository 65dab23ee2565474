#include <sys/mman.h>
#include <unistd.h>

#include <set>

#include "support/checks.h"

namespace ac::test {
namespace {

const Alphabet kLetters = alphabet_of(U"abcdefghijklmnopqrstuvwxyz");
const Alphabet kCapitals = alphabet_of(U"ACGT");

// Lists that take each screen, with no filter and with one of each size, alone or with keywords
// that go around it.
std::vector<Strings> lists_for_every_plan() {
  Random random(1);
  std::vector<Strings> lists{{"Q"}, {"QC"}, {"QCAT"}, {random.text(kCapitals, 40, 40)}};
  for (const Alphabet& alphabet : {kLetters, kCapitals}) {
    lists.push_back(random.keywords(150, alphabet, 3, 9));
    for (const size_t width : {6, 13, 24, 32}) {
      const Strings stems = random.keywords(40, alphabet, width - 3, width - 3);
      Strings keywords = random.keywords(150, alphabet, 3, 6);
      for (auto& keyword : keywords)
        keyword = random.pick(stems).value_or("") + keyword.value_or("");
      lists.push_back(keywords);
      keywords.insert(keywords.end(), {random.text(alphabet, 3, 3), random.text(alphabet, 5, 5),
                                       random.text(alphabet, width - 2, width - 2),
                                       random.text(alphabet, width / 2 + 3, width / 2 + 3)});
      lists.push_back(keywords);
    }
  }
  return lists;
}

std::vector<uint16_t> candidates_of(const Tables& tables, std::string_view text, Simd simd) {
  const auto size = static_cast<uint32_t>(text.size());
  std::vector<uint16_t> candidates(kBatchSize + kCandidateOverrun);
  const Batch batch = candidate_kernels(simd)[static_cast<size_t>(tables.plan().screen)](
      tables, {bytes_of(text), size, 0, size}, size + 1 - tables.min_length(), kBatchSize,
      candidates.data());
  candidates.resize(batch.candidates);
  return candidates;
}

TEST(Candidates, TheTestListsTakeEveryPlan) {
  std::set<std::tuple<ScreenKind, size_t, bool>> plans;
  for (const Strings& keywords : lists_for_every_plan()) {
    const ScanPlan plan = Compiled(compile(keywords))->tables().plan();
    plans.emplace(plan.screen, plan.filter.piece_count(),
                  plan.filter.exists() && plan.filter.short_buckets != 0);
  }
  EXPECT_EQ(plans.size(), 19U);
}

TEST(Candidates, FewOrRareKeywordsTakeAQuickerScreen) {
  const auto screen_of = [](const Strings& keywords) {
    return Compiled(compile(keywords))->tables().plan().screen;
  };
  Random random(2);
  EXPECT_EQ(screen_of({"возврат"}), ScreenKind::kBytes);
  EXPECT_EQ(screen_of({"e"}), ScreenKind::kBytes);
  EXPECT_EQ(screen_of({"refund", "invoice", "timeout"}), ScreenKind::kNibbles);
  EXPECT_EQ(screen_of({"a", "the"}), ScreenKind::kNibbles);
  Strings emoji = random.keywords(500, alphabet_of(U"🍵🚀😀🧪❤⚠〰©"), 1, 4);
  emoji.insert(emoji.end(), {"#️⃣", "0️⃣", "1️⃣", "7️⃣"});
  EXPECT_EQ(screen_of(emoji), ScreenKind::kNibbles);
  EXPECT_EQ(screen_of(random.keywords(100, kLetters, 2, 9)), ScreenKind::kGrams);
  EXPECT_EQ(screen_of(random.keywords(100, alphabet_of(U"абвгдежзиклмнопрст"), 2, 6)),
            ScreenKind::kGrams);
}

TEST(Candidates, ShortKeywordsDoNotSpoilTheScreenForTheRest) {
  Random random(3);
  Strings keywords = random.keywords(400, kLetters, 4, 12);
  keywords.insert(keywords.end(), {"#", "qx", "zzz"});
  const Compiled compiled(compile(keywords));
  const std::string text = random.text(kLetters, 1000, 1000);
  for (const ScanSettings settings : all_engines())
    EXPECT_LT(candidates_of(compiled->tables(), text, settings.simd).size(), 15U);
}

TEST(Candidates, TheFilterTellsApartWhatTheScreenCannot) {
  Random random(4);
  const Compiled compiled(compile(random.keywords(5000, kCapitals, 20, 20)));
  const std::string text = random.text(kCapitals, 1000, 1000);
  for (const ScanSettings settings : all_engines())
    EXPECT_LT(candidates_of(compiled->tables(), text, settings.simd).size(), 30U);
}

TEST(Candidates, TheFilterHoldsShorterKeywordsToo) {
  Random random(7);
  const auto address = [&](size_t site, size_t path) {
    return "https://www." + random.text(kLetters, site, site) + "/" +
           random.text(kLetters, path, path);
  };
  Strings keywords{address(4, 0), address(9, 4)};
  for (size_t site = 0; site < 100; ++site) {
    const std::string stem = address(15, 0);
    for (size_t page = 0; page < 3; ++page)
      keywords.emplace_back(stem + random.text(kLetters, 9, 9));
  }
  std::string text;
  while (text.size() < 900) text += address(9, 9) + " ";
  text += *keywords[0] + " " + *keywords[1] + repeat(" ", 30);
  const Compiled compiled(compile(keywords));
  ASSERT_EQ(compiled->tables().plan().filter.width, 32U);
  for (const ScanSettings settings : all_engines()) {
    const size_t count = candidates_of(compiled->tables(), text, settings.simd).size();
    EXPECT_GE(count, 2U);
    EXPECT_LT(count, 5U);
  }
}

TEST(Candidates, EveryPlanFindsKeywordsAtBothEndsAndReadsNothingOutside) {
  const size_t page = sysconf(_SC_PAGESIZE);
  auto* const pages =
      static_cast<char*>(mmap(nullptr, 3 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  ASSERT_EQ(mprotect(pages + page, page, PROT_READ | PROT_WRITE), 0);
  Random random(5);
  for (const Strings& keywords : lists_for_every_plan()) {
    for (const bool whole_words : {false, true}) {
      Comparison comparison(keywords, {.whole_words = whole_words});
      for (size_t size = 0; size < 110; ++size) {
        const std::string last =
            " " + (size % 2 == 0 ? keywords.back() : random.pick(keywords)).value_or("");
        const std::string text = (random.pick(keywords).value_or("") + repeat(".", size))
                                     .substr(0, size - std::min(size, last.size())) +
                                 last.substr(0, size);
        for (char* const place : {pages + page, pages + 2 * page - size}) {
          std::copy(text.begin(), text.end(), place);
          ASSERT_TRUE(comparison.agrees({place, size}));
        }
      }
      EXPECT_GT(comparison.matches(), 100U);
    }
  }
  munmap(pages, 3 * page);
}

TEST(Candidates, EveryPlanOnTextOfSeveralBatches) {
  Random random(6);
  for (const Strings& keywords : lists_for_every_plan()) {
    Comparison comparison(keywords);
    ASSERT_TRUE(comparison.agrees(random.text_with(keywords, kCapitals, 100, 3) +
                                  random.text_with(keywords, {"."}, 12, 900)));
  }
}

}  // namespace
}  // namespace ac::test
