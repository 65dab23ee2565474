#include <sys/mman.h>
#include <unistd.h>

#include <set>

#include "support/checks.h"
#include "support/emulated_avx512.h"

namespace ac::test {
namespace {

const Alphabet kLetters = alphabet_of(U"abcdefghijklmnopqrstuvwxyz");
const Alphabet kCapitals = alphabet_of(U"ACGT");

// Lists that take each screen, with no filter and with one of each size, alone or with keywords
// that go around it.
std::vector<Strings> lists_for_every_plan() {
  Random random(1);
  std::vector<Strings> lists{{"Q"}, {"QC"}, {"QCAT"}, {random.text(kCapitals, 40, 40)}};
  // Too many or too short for every other gram.
  lists.push_back(random.keywords(200, kLetters, 1, 4));
  lists.push_back(random.keywords(2700, kLetters, 9, 9));
  // The register screen takes more hashes for more keywords.
  lists.push_back(random.keywords(900, kLetters, 8, 12));
  lists.push_back(random.keywords(1300, kLetters, 8, 12));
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

const ScanSettings kScalarRegisters{Simd::kOff, true, &scalar_wide_screens()};

// The AVX-512 kernels, as this CPU can run them.
std::vector<ScanSettings> avx512_engines() {
  std::vector<ScanSettings> engines{emulated_avx512()};
  if (is_supported(Simd::kAvx512)) engines.push_back({Simd::kAvx512});
  return engines;
}

std::vector<uint32_t> candidates_of(const Tables& tables, std::string_view text,
                                    const ScanSettings& settings, uint32_t room = kBatchSize) {
  const auto size = static_cast<uint32_t>(text.size());
  const uint32_t until = size - std::min(size, tables.min_length() - 1);
  std::vector<uint32_t> all;
  std::vector<uint16_t> found(room + kCandidateOverrun);
  for (Haystack rest{bytes_of(text), size, 0, size}; rest.from < until;) {
    const Batch batch = CandidateFinder(settings).find(
        tables, rest, std::min(until - rest.from, kBatchReach), room, found.data());
    EXPECT_LE(batch.candidates, room);
    for (const uint16_t offset : std::span(found).first(batch.candidates))
      all.push_back(rest.from + offset);
    rest.from += batch.size;
  }
  return all;
}

TEST(Candidates, TheTestListsTakeEveryPlan) {
  std::set<std::tuple<ScreenKind, size_t, bool>> plans;
  std::set<size_t> hashes;
  for (const Strings& keywords : lists_for_every_plan()) {
    const ScanPlan plan = Compiled(compile(keywords))->tables().plan();
    plans.emplace(plan.screen, plan.filter.piece_count(),
                  plan.filter.exists() && plan.filter.short_buckets != 0);
    hashes.insert(plan.registers.hashes);
  }
  EXPECT_EQ(plans.size(), 21U);
  EXPECT_EQ(hashes.size(), RegisterScreen::kMostHashes + 1);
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
  EXPECT_EQ(screen_of(random.keywords(100, kLetters, 2, 9)), ScreenKind::kEvenGrams);
  EXPECT_EQ(screen_of(random.keywords(1000, kLetters, 2, 9)), ScreenKind::kGrams);
  EXPECT_EQ(screen_of(random.keywords(100, alphabet_of(U"абвгдежзиклмнопрст"), 2, 6)),
            ScreenKind::kEvenGrams);
}

TEST(Candidates, ShortKeywordsDoNotSpoilTheScreenForTheRest) {
  Random random(3);
  Strings keywords = random.keywords(400, kLetters, 4, 12);
  keywords.insert(keywords.end(), {"#", "qx", "zzz"});
  const Compiled compiled(compile(keywords));
  const std::string text = random.text(kLetters, 1000, 1000);
  for (const ScanSettings settings : all_engines())
    EXPECT_LT(candidates_of(compiled->tables(), text, settings).size(), 15U);
}

TEST(Candidates, TheFilterTellsApartWhatTheScreenCannot) {
  Random random(4);
  const Compiled compiled(compile(random.keywords(5000, kCapitals, 20, 20)));
  const std::string text = random.text(kCapitals, 1000, 1000);
  for (const ScanSettings settings : all_engines())
    EXPECT_LT(candidates_of(compiled->tables(), text, settings).size(), 30U);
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
    const size_t count = candidates_of(compiled->tables(), text, settings).size();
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
      // A long list is slow in the reference.
      for (size_t size = 0; size<140; size += keywords.size()> 200 ? 7 : size < 80 ? 1 : 3) {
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
      EXPECT_GT(comparison.matches(), keywords.size() > 200 ? 10U : 90U);
    }
  }
  munmap(pages, 3 * page);
}

TEST(Candidates, OneKeywordIsFoundAnywhereInALongTextAndNothingOutsideIsRead) {
  const size_t page = sysconf(_SC_PAGESIZE);
  auto* const pages =
      static_cast<char*>(mmap(nullptr, 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  ASSERT_EQ(mprotect(pages, page, PROT_READ | PROT_WRITE), 0);
  for (const std::string& keyword : {std::string("Q"), "Q" + repeat("e", 38) + "Z"}) {
    const Compiled compiled(compile({keyword}));
    for (uint32_t size = 505; size < 650; ++size) {
      char* const text = pages + page - size;
      for (const uint32_t start : {size * 7 % 450, size - static_cast<uint32_t>(keyword.size())}) {
        std::fill_n(text, size, '.');
        keyword.copy(text + start, keyword.size());
        for (const ScanSettings& settings : avx512_engines())
          ASSERT_EQ(candidates_of(compiled->tables(), {text, size}, settings), std::vector{start});
      }
    }
  }
  munmap(pages, 2 * page);
}

TEST(Candidates, TheAvx512KernelsAgreeWithTheirScalarTwins) {
  Alphabet bytes;
  for (int byte = 0; byte < 256; ++byte) bytes.emplace_back(1, static_cast<char>(byte));
  Random random(8);
  size_t candidates = 0;
  for (const Strings& keywords : lists_for_every_plan()) {
    for (const bool ignore_case : {false, true}) {
      const Compiled compiled(compile(keywords, {.ignore_case = ignore_case}));
      const Tables& tables = compiled->tables();
      if (tables.plan().grams.exists() && !tables.plan().registers.exists()) continue;
      for (const auto& [count, gap] : {std::pair{0, 70}, {1, 70}, {3, 30}, {150, 0}, {12, 700}}) {
        const std::string text =
            random.text_with(keywords, count % 2 == 0 ? bytes : kLetters, count, gap);
        const std::vector<uint32_t> expected = candidates_of(tables, text, kScalarRegisters);
        candidates += expected.size();
        for (const ScanSettings& settings : avx512_engines())
          ASSERT_EQ(candidates_of(tables, text, settings, count == 150 ? 32 : kBatchSize),
                    expected);
      }
    }
  }
  EXPECT_GT(candidates, 2000U);
}

TEST(Candidates, TheRegisterScreensTwinFindsEveryMatch) {
  Random random(9);
  for (const Strings& keywords : lists_for_every_plan()) {
    const Options options{.ignore_case = random.between(0, 1) == 1};
    const std::string text = random.text_with(keywords, kLetters, 8, 20);
    EXPECT_EQ(Observer(kScalarRegisters)
                  .observe(*Compiled(compile(keywords, options)), text, Charset::utf8(), 0),
              Reference(keywords, options).expect(text, false));
  }
}

TEST(Candidates, TheRegisterScreenPassesLittle) {
  Random random(10);
  const std::string text = random.text(kLetters, 20'000, 20'000);
  for (const size_t count : {60, 400, 1000}) {
    const Compiled compiled(compile(random.keywords(count, kLetters, 5, 14)));
    ASSERT_TRUE(compiled->tables().plan().registers.exists());
    EXPECT_LT(candidates_of(compiled->tables(), text, kScalarRegisters).size(), text.size() / 80);
  }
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
