#include "core/rewrite/snippets.h"

#include <unicode/brkiter.h>

#include "support/checks.h"

namespace ac::test {
namespace {

using Context = std::pair<std::string, std::string>;

std::vector<Context> contexts(const Automaton& automaton, std::string_view text, size_t context,
                              Mode mode = Mode::kLeftmostLongest,
                              Charset& charset = Charset::utf8()) {
  std::vector<Context> found;
  Search search(heap());
  for_each_snippet(
      search, automaton, Document(text, charset), mode, context,
      [&](const Snippet& snippet) { found.emplace_back(snippet.before, snippet.after); });
  return found;
}

Context around_x(std::string_view text, size_t context, const Options& options = {}) {
  return contexts(*Compiled(compile({"X"}, options)), text, context).at(0);
}

// The slow definition of where text may be cut, from ICU's own segmentation.
class Cuts {
 public:
  explicit Cuts(std::string_view text) : text_(icu::UnicodeString::fromUTF8(text)) {
    UErrorCode status = U_ZERO_ERROR;
    const icu::Locale& root = icu::Locale::getRoot();
    characters_.reset(icu::BreakIterator::createCharacterInstance(root, status));
    words_.reset(icu::BreakIterator::createWordInstance(root, status));
    characters_->setText(text_);
    words_->setText(text_);
  }

  size_t length() const { return text_.countChar32(); }
  bool is_between_characters(size_t position) const {
    return characters_->isBoundary(index_of(position)) != 0;
  }
  // ICU keeps a run of spaces together, and of Han what its dictionary knows.
  bool is_clean(size_t position) const {
    const int32_t index = index_of(position);
    const UChar next = text_[index];
    return is_between_characters(position) &&
           (words_->isBoundary(index) != 0 || next == u' ' || next == u'東');
  }
  std::string between(size_t from, size_t to) const {
    std::string part;
    return text_.tempSubStringBetween(index_of(from), index_of(to)).toUTF8String(part);
  }

  Context around(const Occurrence& match, size_t context) const {
    const size_t begin = match.position - 1;
    const size_t end = begin + match.length;
    size_t from = begin - std::min(begin, context);
    while (from < begin && !is_clean(from)) ++from;
    size_t to = std::min(length(), end + context);
    while (to > end && !is_clean(to)) --to;
    return {between(from, begin), between(end, to)};
  }

 private:
  int32_t index_of(size_t position) const {
    return text_.moveIndex32(0, static_cast<int32_t>(position));
  }

  icu::UnicodeString text_;
  std::unique_ptr<icu::BreakIterator> characters_;
  std::unique_ptr<icu::BreakIterator> words_;
};

TEST(Snippets, AreTheLongestThatCutCleanly) {
  const Alphabet alphabet{"a",        "b",  "a",     "ж",    "e\u0301",
                          "7",        " ",  " ",     "'",    ".",
                          ",",        "-",  "東",    "\r\n", "👩‍👩‍👧",
                          "👍🏽", "🇫🇷", "⚠️"};
  Random random(1);
  size_t compared = 0;
  for (int round = 0; round < 400; ++round) {
    const Strings keywords = random.keywords(4, alphabet, 1, 3);
    const Compiled compiled(compile(keywords, options_from_bits(round % kOptionCombinations)));
    const std::string text = random.text_with(keywords, alphabet, 4, round % 3 == 0 ? 60 : 5);
    const size_t context = random.between(0, 12);
    const Mode mode = kModes[round % 7 % kModes.size()];
    const Cuts cuts(text);
    std::vector<Context> expected;
    Search search(heap());
    for_each_occurrence(
        search, *compiled, Document(text, Charset::utf8()), mode,
        [&](const Occurrence& match) { expected.push_back(cuts.around(match, context)); });
    ASSERT_EQ(contexts(*compiled, text, context, mode), expected) << text << ", " << context;
    compared += expected.size();
  }
  EXPECT_GT(compared, 2000);
}

TEST(Snippets, NeverEndInsideWhatReadsAsOneCharacter) {
  Alphabet alphabet = alphabet_of(kAwkwardChars);
  for (const char* part : {"\u200D", "👩", "🏽", "🇫", "🇷", "\u20E3", "\u0600", "ำ", "\U000E0067"})
    alphabet.insert(alphabet.end(), 4, part);
  const Compiled compiled(compile({"X"}));
  Random random(2);
  for (int round = 0; round < 1000; ++round) {
    const std::string before = random.text(alphabet, 0, 12);
    const std::string text = before + "X" + random.text(alphabet, 0, 12);
    const auto length = [](std::string_view part) {
      return Charset::utf8().count_characters(heap(), part);
    };
    const Context found = contexts(*compiled, text, random.between(1, 8)).at(0);
    const Cuts cuts(text);
    ASSERT_TRUE(found.first.empty() ||
                cuts.is_between_characters(length(before) - length(found.first)))
        << text;
    ASSERT_TRUE(found.second.empty() ||
                cuts.is_between_characters(length(before) + 1 + length(found.second)))
        << text;
  }
}

TEST(Snippets, UnspacedScriptsGetContext) {
  EXPECT_EQ(around_x("東京都にXがあります", 3), Context("京都に", "があり"));
  EXPECT_EQ(around_x("ภาษาไทยXที่นี่", 4), Context("าไทย", "ที่"));
  EXPECT_EQ(around_x("ภาษาไทยX", 2), Context("ย", ""));
}

TEST(Snippets, WordsAreTheAutomatonsToo) {
  EXPECT_EQ(around_x("e-mail X a_b", 6), Context("-mail ", " a_b"));
  EXPECT_EQ(around_x("e-mail X a_b", 3), Context(" ", " "));
  EXPECT_EQ(around_x("e-mail X a_b", 6, {.word_chars = "-"}), Context(" ", " a_b"));
  EXPECT_EQ(around_x("e–mail X a_b", 6, {.word_chars = "–"}), Context(" ", " a_b"));
}

TEST(Snippets, LooseTextCountsBytesAndKeepsCharactersWhole) {
  EXPECT_EQ(contexts(*Compiled(compile({"X"})), "東京\xFFX東京", 5, Mode::kOverlapping,
                     Charset::loose_utf8()),
            std::vector{Context("京\xFF", "東")});
}

// Each context is empty, and looking for its ends afresh would read the whole document.
TEST(Snippets, WorkIsLinearInOneLongWord) {
  const Compiled compiled(compile({"a", "aaaa"}));
  const auto polls_for = [&](size_t size) {
    WatchedHost host;
    Search search(host);
    const std::string text(size, 'a');
    size_t count = 0;
    for_each_snippet(search, *compiled, Document(text, Charset::utf8()), Mode::kOverlapping,
                     size / 8, [&](const Snippet& /*snippet*/) { ++count; });
    EXPECT_EQ(count, 2 * size - 3);
    return host.polls;
  };
  EXPECT_LT(polls_for(80'000), 5 * polls_for(20'000));
}

}  // namespace
}  // namespace ac::test
