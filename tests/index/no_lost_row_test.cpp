// Whenever the matcher finds a match, the document's keys satisfy the automaton's probes.
#include <gtest/gtest.h>
#include <unicode/uchar.h>

#include <cstdlib>
#include <random>

#include "core/index/keyword_terms.h"
#include "core/match/queries.h"
#include "core/text/unit.h"
#include "support/index_checks.h"
#include "support/random_names.h"
#include "support/random_rules.h"

namespace ac::test {
namespace {

// AC_RANDOM_LISTS makes a run longer.
unsigned rounds(unsigned usual) {
  const char* const wanted = std::getenv("AC_RANDOM_LISTS");
  return wanted == nullptr ? usual : std::strtoul(wanted, nullptr, 10);
}

auto picker(std::minstd_rand& random) {
  return [&random](size_t count) { return (random() >> 4) % count; };
}

bool matches(const Automaton& automaton, std::string_view text) {
  Search search(heap());
  return contains(search, automaton, {text, Charset::loose_utf8()});
}

bool is_narrowed(const Automaton& automaton) {
  return !gives(plan_for(automaton, index::Method::kLookups),
                index::Keys(heap(), "", Charset::utf8()));
}

TEST(NoLostRow, RandomKeywords) {
  std::minstd_rand random(1);
  unsigned narrowed_matches = 0;
  for (unsigned round = 0; round < rounds(10000); ++round) {
    const RandomIndexCase given(picker(random));
    const Compiled compiled(compile_words(given.keywords, given.extras, given.options));
    if (!matches(*compiled, given.text)) continue;
    narrowed_matches += is_narrowed(*compiled) ? 1 : 0;
    ASSERT_EQ(probes_that_lose(*compiled, given.text), "")
        << "round " << round << ": " << testing::PrintToString(given.keywords) << " in "
        << testing::PrintToString(given.text);
  }
  EXPECT_GT(narrowed_matches, rounds(10000) / 6);
}

// Random texts seldom have these.
TEST(NoLostRow, LettersAsTheMatcherCountsThem) {
  const Options options{
      .ignore_case = true, .whole_words = true, .ignore_punctuation = true, .typos = 1};
  for (const auto& [keyword, text] : {std::pair{"xbcade", "xbc\u00ADa.de"},
                                      {"ŉabcdef", "ŉabxdef"},
                                      {"a1ιιb", "a1ι-ι-b"},
                                      {"hewlett packard", "hewlatt\u00ADpackard"}}) {
    const Compiled compiled(compile({keyword}, options));
    EXPECT_TRUE(matches(*compiled, text)) << keyword;
    EXPECT_EQ(probes_that_lose(*compiled, text), "") << keyword;
  }
}

// Each name is compiled alone, since another's probes could hide a fault.
TEST(NoLostRow, RandomNames) {
  std::minstd_rand random(3);
  unsigned narrowed_matches = 0;
  for (unsigned round = 0; round < rounds(10000) / 10; ++round) {
    RandomNames given(picker(random));
    const std::array texts{given.text(1), given.text(1), given.text(2), given.text(3)};
    for (const auto& name : given.keywords) {
      const Compiled compiled(
          compile_words({name}, {.wildcards = given.extras.wildcards}, given.options));
      const bool narrows = is_narrowed(*compiled);
      for (const std::string& text : texts) {
        if (!matches(*compiled, text)) continue;
        narrowed_matches += narrows ? 1 : 0;
        ASSERT_EQ(probes_that_lose(*compiled, text), "")
            << "round " << round << ": " << name.value_or("") << " in " << text;
      }
    }
  }
  EXPECT_GT(narrowed_matches, rounds(10000) / 10);
}

TEST(NoLostRow, RandomRules) {
  std::minstd_rand random(2);
  unsigned narrowed_matches = 0;
  for (unsigned round = 0; round < rounds(10000) / 5; ++round) {
    const Options options = RandomIndexCase(picker(random)).options;
    RandomRules given(picker(random));
    Strings rules = texts_of(given.rules);
    rules.resize(std::min<size_t>(rules.size(), 1 + round % 2));
    const Compiled compiled(compile_rules(rules, {.exceptions = given.extras.exceptions}, options));
    const std::array texts{given.text(4), given.text(8), given.text(16)};
    const std::array<std::string_view, 3> sample{texts[0], texts[1], texts[2]};
    for (const std::string& text : texts) {
      if (!matches(*compiled, text)) continue;
      narrowed_matches += is_narrowed(*compiled) ? 1 : 0;
      ASSERT_EQ(probes_that_lose(*compiled, text, std::span(sample).first(round % 4)), "")
          << testing::PrintToString(rules) << " in " << text;
    }
  }
  EXPECT_GT(narrowed_matches, rounds(10000) / 20);
}

// Searches texts that have each character in several places, for keywords that end before it, start
// after it, hold it, hold its fold, or have nothing or a separator in its place.
class Sweep {
 public:
  explicit Sweep(const Options& options) : options_(options) {}

  void run(std::span<const std::string> characters) {
    // Characters that fold alike match each other's keywords, so a few are taken at a time.
    constexpr size_t kBatch = 8;
    for (size_t first = 0; first < characters.size(); first += kBatch)
      run_batch(characters.subspan(first, std::min(kBatch, characters.size() - first)));
  }

  size_t checked = 0;

 private:
  void run_batch(std::span<const std::string> characters) {
    Strings keywords{"qa", "zb", "qazb", "qa zb", "qa-zb", "qa'zb", "가", "나", "가나", "가 나"};
    KeywordFolder folder(heap(), options_);
    for (const std::string& each : characters) {
      Bytes folded(heap());
      folder.append("qa" + each + "zb", folded);
      keywords.insert(keywords.end(), {"qa" + each, each + "zb", std::string(view_of(folded))});
    }
    const Compiled compiled(compile(keywords, options_));
    for (const std::string& each : characters) {
      for (const std::string& text :
           {"qa" + each + "zb", "qa " + each + "zb", "qa" + each + " zb", "가" + each + "나"})
        check(*compiled, keywords, text);
    }
  }

  void check(const Automaton& automaton, const Strings& keywords, const std::string& text) {
    const index::Keys keys(heap(), text, Charset::utf8());
    if (keys[keys.size() - 1] == index::kUnreadable) return;
    const auto check_match = [&](const Occurrence& match) {
      const std::string keyword = keywords[match.entry - 1].value_or("");
      requirement_.truncate(0);
      terms_.add_keyword(keyword, 0);
      ++checked;
      if (index::satisfies(heap(), keys, requirement_.at())) return;
      ADD_FAILURE() << testing::PrintToString(keyword) << " in " << testing::PrintToString(text);
    };
    for_each_occurrence(search_, automaton, {text, Charset::utf8()}, Mode::kOverlapping,
                        check_match);
  }

  Options options_;
  Search search_{heap()};
  index::FormulaWriter requirement_{heap()};
  index::KeywordTerms terms_{heap(), options_, requirement_};
};

// Ideographs and Hangul's syllables are many and alike, so they have a test of their own.
void sweep(Options options, bool takes_ideographs = false) {
  std::vector<std::string> characters;
  for (UChar32 code = 1; code <= UCHAR_MAX_VALUE; ++code) {
    if ((U_GET_GC_MASK(code) & (U_GC_CN_MASK | U_GC_CO_MASK | U_GC_CS_MASK)) != 0) continue;
    const bool is_ideograph =
        u_hasBinaryProperty(code, UCHAR_UNIFIED_IDEOGRAPH) != 0 ||
        u_getIntPropertyValue(code, UCHAR_HANGUL_SYLLABLE_TYPE) == U_HST_LVT_SYLLABLE;
    if (is_ideograph == takes_ideographs) characters.push_back(to_utf8(std::u32string(1, code)));
  }
  options.whole_words = true;
  options.word_chars = "";
  Sweep sweep(options);
  sweep.run(characters);
  EXPECT_GT(sweep.checked, 3 * characters.size());
}

// A failure after an upgrade of ICU must be put right in the probes, since keys cannot change.
TEST(EveryCharacter, AsWritten) { sweep({}); }
TEST(EveryCharacter, WithoutAccents) {
  sweep({.ignore_accents = true, .collapse_whitespace = true});
}
TEST(EveryCharacter, WithoutCaseOrPunctuation) {
  sweep({.ignore_case = true, .ignore_punctuation = true, .locale = "tr"});
}
TEST(EveryCharacter, NormalizedWithoutPunctuation) {
  sweep({.normalize_unicode = true, .collapse_whitespace = true, .ignore_punctuation = true});
}
TEST(EveryCharacter, WithEveryFold) { sweep(options_from_bits(kOptionCombinations - 1)); }
TEST(EveryCharacter, Ideographs) { sweep(options_from_bits(kOptionCombinations - 1), true); }

}  // namespace
}  // namespace ac::test
