// The property that the index rests on, and random cases for it from a seed or a fuzzer's bytes:
// if an automaton matches a text, the text's keys satisfy one of the automaton's probes.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "core/index/probe.h"
#include "core/index/probe_plan.h"
#include "support/random_words.h"

namespace ac::test {

inline std::string described(index::Formula formula) {
  Bytes text(heap());
  formula.describe(text);
  return std::string(view_of(text));
}

inline bool gives(const index::ProbePlan& plan, const index::Keys& keys) {
  for (size_t i = 0; i < plan.size(); ++i) {
    if (index::satisfies(heap(), keys, index::checked_probe(heap(), plan[i].bytes()))) return true;
  }
  return false;
}

// The sample changes which terms are chosen.
inline index::ProbePlan plan_for(const Automaton& automaton, index::Method method,
                                 std::span<const std::string_view> sample = {}) {
  const index::IndexSize size{.rows = 1e6, .text_bytes = 2e8, .keys = 3e5};
  index::Sample keys(heap(), sample, Charset::loose_utf8());
  return {heap(), automaton, size, [&]() -> index::Sample& { return keys; }, method};
}

// Returns the probes that would lose a matching text, or nothing if none would.
inline std::string probes_that_lose(const Automaton& automaton, std::string_view text,
                                    std::span<const std::string_view> sample = {}) {
  const index::Keys keys(heap(), text, Charset::loose_utf8());
  for (const index::Method method : {index::Method::kLookups, index::Method::kWalk}) {
    const index::ProbePlan plan = plan_for(automaton, method, sample);
    if (gives(plan, keys)) continue;
    std::string probes = "probes:";
    for (size_t i = 0; i < plan.size(); ++i) probes += "\n  " + described(plan[i]);
    return probes;
  }
  return "";
}

// A text, and keywords that are cut from it and then changed in ways that some options allow.
// pick(n) gives a number below n.
template <class Pick>
class RandomIndexCase {
 public:
  explicit RandomIndexCase(Pick pick) : pick_(pick), awkwardness_(1 + pick_(12)) {
    choose_options();
    std::u32string chars;
    for (size_t count = 1 + pick_(options.typos > 0 ? 24 : 12); count > 0; --count)
      chars += piece();
    for (size_t count = 1 + pick_(8) / 6; count > 0; --count) {
      const size_t begin = pick_(2) == 0 ? 0 : pick_(chars.size());
      std::u32string keyword = chars.substr(begin, pick_(2) == 0 ? 200 : 1 + pick_(16));
      for (size_t changes = pick_(4); changes > 0 && !keyword.empty(); --changes) change(keyword);
      keywords.emplace_back(to_utf8(keyword));
    }
    if (pick_(3) == 0) chars += kEndings[pick_(kEndings.size())];
    if (pick_(3) == 0) chars = piece() + chars + piece();
    text = to_utf8(chars);
    if (pick_(3) == 0) extras = random_extras(keywords, pick_);
  }

  Options options;
  Strings keywords;
  Extras extras;
  std::string text;

 private:
  static constexpr std::array kEndings{U"s", U"es", U"ies", U"ING", U"'s", U"을", U"-s"};
  static constexpr std::array kGaps{U" ",       U" ",  U"-", U"- ", U".", U"'",
                                    U"\u00AD ", U", ", U"’", U"&",  U"!", U"_"};
  static constexpr std::u32string_view kMoreChars =
      U"ιΙʼŀ№⼀ㅠ＆％℃…ㇰゝヽ\u3164\u0E33\u0958\u2139";

  void choose_options() {
    using namespace std::string_view_literals;
    options = pick_(3) == 0 ? kWordOptions : options_from_bits(pick_(kOptionCombinations));
    options.whole_words |= pick_(2) == 0;
    options.word_chars = std::array{"_", "", "", "-ⓐ\t™"}[pick_(4)];
    if (pick_(6) == 0) options = with_random_text_options(options, pick_);
    if (pick_(12) == 0) options.char_map = "É\0e\0ヽ\0ゝ\0й\0И\0"sv;
    options.plurals = pick_(4) == 0;
    if (pick_(6) == 0) options.suffixes = "ing\0's\0을\0 s\0"sv;
    options.disguises = pick_(30) == 29;
    options.ignore_punctuation = pick_(3) == 0;
    options.typos = options.whole_words && pick_(4) == 0 ? 1 + pick_(2) : 0;
  }

  std::u32string piece() {
    if (pick_(60) == 59) return std::u32string(20 + pick_(70), U"aж"[pick_(2)]);
    if (pick_(12) < awkwardness_) {
      const std::u32string_view chars = pick_(6) == 0 ? kMoreChars : kAwkwardChars;
      return {chars[pick_(chars.size())]};
    }
    if (pick_(5) == 0) return kGaps[pick_(kGaps.size())];
    return {U"abcdesyhxTI1"[pick_(12)]};
  }

  void change(std::u32string& keyword) {
    const size_t place = pick_(keyword.size());
    switch (pick_(7)) {
      case 0:
        keyword.erase(place, 1 + pick_(2));
        break;
      case 1:
        keyword.insert(place, kGaps[pick_(kGaps.size())]);
        break;
      case 2:
        keyword.replace(place, pick_(2), piece());
        break;
      case 3:
        std::swap(keyword[place], keyword[std::min(place + 1, keyword.size() - 1)]);
        break;
      case 4:
        std::erase_if(keyword, [](char32_t code) {
          return std::u32string_view(U" -.'’\u00AD").find(code) != std::u32string_view::npos;
        });
        break;
      case 5:
        keyword.back() = 'y';
        break;
      default:
        keyword.replace(place, 1, ReferenceText::fold({keyword[place]}, options));
    }
  }

  Pick pick_;
  size_t awkwardness_;
};

}  // namespace ac::test
