#include <sys/mman.h>
#include <unistd.h>

#include "core/match/queries.h"
#include "support/checks.h"

namespace ac::test {
namespace {

std::vector<std::string> all_strings(std::string_view letters, size_t longest) {
  std::vector<std::string> strings{""};
  for (size_t i = 0; strings[i].size() < longest; ++i) {
    for (const char letter : letters) strings.push_back(strings[i] + letter);
  }
  return strings;
}

TEST(Scanner, HasAVectorKernelHere) {
#if defined(__aarch64__)
  EXPECT_EQ(best_simd(), Simd::kNeon);
#else
  EXPECT_EQ(best_simd() != Simd::kOff, __builtin_cpu_supports("avx2") != 0);
  EXPECT_EQ(best_simd() == Simd::kAvx512,
            __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("gfni"));
#endif
}

TEST(Scanner, EveryPairOfShortKeywordsOnEveryShortText) {
  const std::vector<std::string> keywords = all_strings("ab", 3);
  for (const std::string& first : keywords) {
    for (const std::string& second : keywords) {
      Comparison comparison({first, second});
      for (const std::string& text : all_strings("ab", 6)) ASSERT_TRUE(comparison.agrees(text));
    }
  }
}

TEST(Scanner, EveryTripleOfShortKeywordsOnEveryWindow) {
  // A de Bruijn sequence: each string of six letters is in it.
  const std::string text = "aaaaaabaaaabbaaababaaabbbaabaababbaabbabaabbbbabababbbabbabbbbbbaaaaa";
  const std::vector<std::string> keywords = all_strings("ab", 4);
  for (size_t first = 1; first < keywords.size(); ++first) {
    for (size_t second = 1; second < first; ++second) {
      for (size_t third = 1; third < second; ++third) {
        ASSERT_TRUE(Comparison({keywords[second], keywords[first], keywords[third]}).agrees(text));
      }
    }
  }
}

TEST(Scanner, RandomListsOfEveryShape) {
  const std::vector<Alphabet> alphabets{alphabet_of(U"ab"), alphabet_of(U"ACGT"),
                                        alphabet_of(U"abcdefghijklmnopqrstuvwxyz "),
                                        alphabet_of(U"абвгдежз"), alphabet_of(U"上海天气很好a")};
  Random random(1);
  for (int round = 0; round < 150; ++round) {
    const Alphabet& alphabet = random.pick(alphabets);
    const size_t shortest = random.pick<size_t>({1, 2, 3, 5, 8, 9, 17, 70});
    Strings keywords = random.keywords(random.pick<size_t>({1, 7, 40, 400}), alphabet, shortest,
                                       shortest + random.pick<size_t>({0, 4, 30}));
    for (size_t extra = random.pick<size_t>({0, 0, 3}); extra > 0; --extra)
      keywords.emplace_back(random.text(alphabet, 1, 3));
    Comparison comparison(keywords);
    for (const size_t count : {0, 1, 30})
      ASSERT_TRUE(comparison.agrees(random.text_with(keywords, alphabet, count, 60)));
  }
}

TEST(Scanner, AnyByteIsALetter) {
  Alphabet bytes;
  for (int byte = 0; byte < 256; ++byte) bytes.emplace_back(1, static_cast<char>(byte));
  Random random(2);
  for (const Alphabet& alphabet : {bytes, Alphabet{bytes[0], bytes[1], bytes[128], bytes[255]}}) {
    for (const size_t shortest : {1, 2, 6}) {
      const Strings keywords = random.keywords(700, alphabet, shortest, 9);
      Comparison comparison(keywords, {.binary = true});
      EXPECT_TRUE(comparison.agrees(random.text_with(keywords, alphabet, 100, 5), 0,
                                    Charset::loose_utf8()));
    }
  }
}

TEST(Scanner, MatchesAtEveryVectorAndBatchEdge) {
  for (const std::string& keyword :
       {std::string("k"), std::string("keyword"), repeat("long", 20)}) {
    Comparison comparison({keyword});
    for (const size_t edge : {70U, kBatchReach, 2 * kBatchReach}) {
      const size_t step = edge == 70 ? 1 : 5;
      for (size_t before = edge - 70; before < edge + 70; before += step) {
        for (const size_t after : {0, 1})
          ASSERT_TRUE(comparison.agrees(repeat(".", before) + keyword + repeat(".", after)));
      }
    }
  }
}

TEST(Scanner, ReadsNothingOutsideTheText) {
  const size_t page = sysconf(_SC_PAGESIZE);
  auto* const pages =
      static_cast<char*>(mmap(nullptr, 3 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  ASSERT_EQ(mprotect(pages + page, page, PROT_READ | PROT_WRITE), 0);
  for (const unsigned options : {0U, 2U, 31U}) {
    Comparison comparison({"b", "abab", repeat("ab", 40)}, options_from_bits(options));
    for (const size_t first : {size_t{0}, size_t{kBatchSize}}) {
      for (size_t size = first; size < first + 200; size += first == 0 ? 1 : 7) {
        const std::string text = repeat(size % 2 == 0 ? "ab" : "a ", size).substr(0, size);
        for (char* const place : {pages + page, pages + 2 * page - size}) {
          std::copy(text.begin(), text.end(), place);
          ASSERT_TRUE(comparison.agrees({place, size}));
        }
      }
    }
  }
  munmap(pages, 3 * page);
}

TEST(Scanner, StepsAsideAndComesBackWithoutLosingAMatch) {
  const Strings keywords{repeat("a", 30) + "b", repeat("a", 12), "ab", "needle", repeat("xy", 700)};
  Comparison comparison(keywords);
  Random random(3);
  for (int document = 0; document < 6; ++document) {
    std::string text;
    for (int part = 0; part < 4; ++part) {
      text += repeat(random.pick<std::string>({"a", "xy"}), random.between(0, 1500));
      text += random.text_with({"needle", "ab"}, alphabet_of(U"nedl "), 10, 600);
    }
    ASSERT_TRUE(comparison.agrees(text, document % 2 * 1000));
  }
}

// What happened on earlier rows decides how the next is searched.
TEST(Scanner, StaysRightAsRowsChangeFromDenseToSparse) {
  Random random(4);
  const Alphabet letters = alphabet_of(U"abcdefgh");
  Strings keywords = random.keywords(20, letters, 4, 8);
  keywords.emplace_back(repeat("z", 150) + "y");
  Comparison comparison(keywords);
  for (const size_t gap : {0, 300, 40, 0}) {
    for (int row = 0; row < 300; ++row) {
      const std::string hard_start = repeat("z", row % 10 == 0 ? random.between(100, 200) : 0);
      ASSERT_TRUE(comparison.agrees(
          hard_start + random.text_with(keywords, letters, row % 8 == 0 ? 0 : 1, gap)));
    }
  }
}

TEST(Scanner, WorkIsLinearOnTextThatDefeatsTheFilter) {
  Strings nested;
  for (size_t length = 1; length <= 1000; ++length) nested.emplace_back(repeat("a", length));
  const std::string text = repeat("a", 1'000'000);
  const auto polls_for = [&](const Strings& keywords, Mode mode) {
    WatchedHost host;
    Search search(host);
    Tally(host).count(search, *Compiled(compile(keywords)), Document(text, Charset::utf8()), mode);
    return host.polls;
  };
  const size_t one_pass = polls_for({"b"}, Mode::kOverlapping);
  ASSERT_GT(one_pass, 10U);
  for (const Mode mode : kModes) {
    EXPECT_LT(polls_for(nested, mode), 6 * one_pass);
    EXPECT_LT(polls_for({"a", repeat("a", 50'000) + "b"}, mode), 6 * one_pass);
  }
}

}  // namespace
}  // namespace ac::test
