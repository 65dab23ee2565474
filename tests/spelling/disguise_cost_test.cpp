// Whoever writes a post chooses its text, so no text may cost much more than prose does. The cost
// is the work that is reported to the host, less an allowance for each match. That includes the
// matches that an exception then drops.
#include "core/match/queries.h"
#include "support/checks.h"

namespace ac::test {
namespace {

constexpr double kMostTimesProse = 200;
constexpr double kWorkForAMatch = 100;
constexpr double kWorkInAPoll = 32'768;

constexpr std::string_view kProse =
    "The committee met on 12 March, and didn't agree. \"It's a well-known problem,\" said the "
    "chair: \"we can't pay $300 for each of them!\" So the long-awaited report (see page 4) was "
    "sent back, with a note that asked for plain words and fewer tables. Nobody has read it "
    "since.\n";

// The worst texts that hill-climbing on this count has found, before and after each of the limits.
constexpr std::array kHostileTexts{"|*|***",
                                   "$******",
                                   "s*****s ",
                                   "s***|||",
                                   "s**!||",
                                   "|||*",
                                   "|||a*",
                                   "*|||",
                                   "a*",
                                   "a*|",
                                   "s*1|",
                                   "sss*|||*",
                                   "|||111",
                                   "||iii|",
                                   "$|!@",
                                   "|.!-a.",
                                   "|.*.a-",
                                   "1.1.",
                                   ".|.!",
                                   "|_!-s-",
                                   "с*о*",
                                   "сссaaa",
                                   "骗*",
                                   "|***sssq",
                                   "s*a ",
                                   "s******$$$|",
                                   "https://www.s***",
                                   "h*t*s*",
                                   "h****://www.*q "};

// Words whose letters are about as common as in English.
std::string word(Random& random) {
  static const Alphabet kFirst = alphabet_of(U"sssssccccpppmmaabbdtrefghilnouw");
  static const Alphabet kRest = alphabet_of(U"eeeeeiiiissssaaarrrnnntttooollcdugpmhbyfvkw");
  // Two statements fix the order of the draws, so that every compiler makes the same list.
  const std::string first = random.pick(kFirst);
  return first + random.text(kRest, 3, 10);
}

uint64_t matches_in(Host& host, const Automaton& automaton, std::string_view text) {
  Search search(host);
  return count_matches(search, automaton, Document(text, Charset::utf8()), Mode::kOverlapping);
}

void expect_bounded(const Strings& keywords, const Extras& extras = {}, bool has_endings = false) {
  Options options = kWordOptions;
  options.disguises = true;
  options.plurals = has_endings;
  if (has_endings) options.suffixes = std::string_view("ing\0ed\0", 7);
  const Compiled compiled(compile_words(keywords, extras, options));
  std::optional<Compiled> without_exceptions;
  if (!extras.exceptions.empty())
    without_exceptions.emplace(compile_words(keywords, {.wildcards = extras.wildcards}, options));

  const auto work_per_byte = [&](std::string_view part, size_t size) {
    const std::string text = repeat(part, size / part.size());
    WatchedHost host;
    uint64_t matches = matches_in(host, *compiled, text);
    if (without_exceptions) matches = matches_in(heap(), **without_exceptions, text);
    return (kWorkInAPoll * static_cast<double>(host.polls) -
            kWorkForAMatch * static_cast<double>(matches)) /
           static_cast<double>(text.size());
  };
  // The first search also reads Unicode's tables.
  work_per_byte(kProse, kProse.size());
  const double prose = work_per_byte(kProse, 300'000);
  double worst = 0;
  for (const char* const part : kHostileTexts) {
    const double work = work_per_byte(part, 1'500);
    EXPECT_LE(work, kMostTimesProse * prose) << part;
    worst = std::max(worst, work);
  }
  // The count does show the walks.
  EXPECT_GT(worst, 10 * prose);
}

template <class Make>
Strings list_of(size_t count, Make&& make) {
  Random random(31);
  Strings keywords;
  while (keywords.size() < count) keywords.emplace_back(make(random));
  return keywords;
}

TEST(DisguiseCost, Words) {
  expect_bounded(list_of(3'000, word));
  expect_bounded(list_of(100'000, word));
}

TEST(DisguiseCost, PhrasesWithEndingsWildcardsAndExceptions) {
  const auto phrase = [](Random& random) {
    std::string text = word(random);
    if (random.between(0, 3) == 0) text += " " + word(random);
    if (random.between(0, 9) == 0) text += "*";
    return random.between(0, 9) == 0 ? "*" + text : text;
  };
  Strings keywords = list_of(100'000, phrase);
  const Extras extras{.wildcards = true, .exceptions = {keywords.begin() + 90'000, keywords.end()}};
  keywords.resize(90'000);
  expect_bounded(keywords, extras, true);
}

TEST(DisguiseCost, KeywordsThatStartAlike) {
  expect_bounded(list_of(100'000, [](Random& random) {
    const char* const start = random.between(0, 3) == 0 ? "http://" : "https://www.";
    return start + word(random);
  }));
}

}  // namespace
}  // namespace ac::test
