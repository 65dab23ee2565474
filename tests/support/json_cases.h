// Worked cases kept as JSON: what is compiled, a document, and its matches.
#pragma once

#include <fstream>
#include <nlohmann/json.hpp>

#include "support/checks.h"

namespace ac::test {

inline nlohmann::json read_json(const std::string& path) {
  return nlohmann::json::parse(std::ifstream(TESTS_DIR "/" + path));
}

class JsonCase {
 public:
  explicit JsonCase(const nlohmann::json& json)
      : keywords(strings_of(json.at("keywords"))),
        labels(strings_of(json.value("labels", nlohmann::json::array()))),
        document(json.at("document")),
        matches(json.at("matches")),
        mode_(json.at("mode")),
        options_(json.at("options")),
        word_chars_(options_.value("word_chars", "_")),
        word_joiners_(options_.value("word_joiners", "")),
        locale_(options_.value("locale", "")) {
    extras.wildcards = options_.value("wildcards", false);
    extras.are_rules = json.value("are_rules", false);
    extras.exceptions = strings_of(json.value("exceptions", nlohmann::json::array()));
    extras.ids = json.value("ids", std::vector<int64_t>());
    extras.case_sensitive = json.value("case_sensitive", std::vector<bool>());
    for (const auto& [key, value] :
         options_.value("char_map", std::map<std::string, std::string>()))
      char_map_.append(key).append(1, '\0').append(value).append(1, '\0');
    for (const std::string& suffix : options_.value("suffixes", std::vector<std::string>()))
      suffixes_.append(suffix).append(1, '\0');
  }

  Options options() const {
    const auto is_on = [&](const char* name) { return options_.value(name, false); };
    return {is_on("binary"),
            is_on("ignore_case"),
            is_on("whole_words"),
            is_on("ignore_accents"),
            is_on("normalize_unicode"),
            is_on("collapse_whitespace"),
            is_on("plurals"),
            is_on("disguises"),
            is_on("ignore_punctuation"),
            is_on("evidence"),
            options_.value("typos", uint8_t{0}),
            word_chars_,
            word_joiners_,
            char_map_,
            locale_,
            suffixes_};
  }

  // In the form of `matches`: a list of [keyword_id, start_pos, length].
  nlohmann::json matches_in(const Outcome& outcome) const {
    const std::map<std::string, size_t> modes{
        {"overlapping", 0}, {"leftmost_longest", 1}, {"leftmost_first", 2}};
    auto list = nlohmann::json::array();
    for (const Found& found : outcome.by_mode[modes.at(mode_)].matches)
      list.push_back({found.keyword, found.position, found.length});
    return list;
  }

  Strings keywords;
  Strings labels;
  Extras extras;
  std::string document;
  nlohmann::json matches;

 private:
  static Strings strings_of(const nlohmann::json& list) {
    Strings strings;
    for (const auto& item : list)
      strings.push_back(item.is_null() ? std::nullopt : std::optional(item.get<std::string>()));
    return strings;
  }

  std::string mode_;
  nlohmann::json options_;
  std::string word_chars_;
  std::string word_joiners_;
  std::string char_map_;
  std::string locale_;
  std::string suffixes_;
};

}  // namespace ac::test
