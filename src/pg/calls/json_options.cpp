#include "pg/calls/json_options.h"

#include "pg/values/server_charset.h"

extern "C" {
#include "lib/stringinfo.h"
#include "utils/builtins.h"
}

namespace ac::pg {
namespace {

enum Kind : uint8_t { kExact = 1, kWords = 2, kRules = 4 };

// One member of the JSON object. Each accessor raises unless the value has that type.
class Member {
 public:
  Member(const char* name, JsonbValue* value) : name_(name), value_(value) {}

  bool is_null() const { return value_->type == jbvNull; }

  bool boolean() const {
    require(value_->type == jbvBool, "true or false");
    return value_->val.boolean;
  }

  std::string_view string() const {
    require(value_->type == jbvString, "a string");
    return {value_->val.string.val, static_cast<size_t>(value_->val.string.len)};
  }

  // Returns an array's strings, each ended by a zero byte. Null counts as an empty array.
  std::string_view strings(bool keeps_empty) const {
    if (is_null()) return "";
    constexpr const char* kWanted = "an array of strings";
    require(value_->type == jbvBinary && JsonContainerIsArray(value_->val.binary.data), kWanted);
    StringInfoData joined;
    initStringInfo(&joined);
    for (uint32 i = 0; i < JsonContainerSize(value_->val.binary.data); ++i) {
      CHECK_FOR_INTERRUPTS();
      const JsonbValue* const item = getIthJsonbValueFromContainer(value_->val.binary.data, i);
      require(item->type == jbvString, kWanted);
      if (item->val.string.len == 0 && !keeps_empty) continue;
      appendBinaryStringInfo(&joined, item->val.string.val, item->val.string.len);
      appendStringInfoChar(&joined, '\0');
    }
    return {joined.data, static_cast<size_t>(joined.len)};
  }

  std::string_view char_map() const {
    return is_null() ? "" : char_map_of(JsonbValueToJsonb(value_));
  }

  uint8_t typos() const {
    for (uint8_t count = 0; count <= kMostTypos && value_->type == jbvNumeric; ++count) {
      if (DatumGetBool(DirectFunctionCall2(numeric_eq, NumericGetDatum(value_->val.numeric),
                                           NumericGetDatum(int64_to_numeric(count))))) {
        return count;
      }
    }
    refuse("0, 1 or 2");
  }

 private:
  void require(bool holds, const char* wanted) const {
    if (!holds) refuse(wanted);
  }

  [[noreturn]] void refuse(const char* wanted) const {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            is_null() ? errmsg("%s must not be null", name_)
                      : errmsg("option \"%s\" must be %s", name_, wanted));
  }

  const char* name_;
  JsonbValue* value_;
};

// Each reader stores a member in `given`, and returns whether that changed anything.
using Reader = bool (*)(const Member& member, CompileArguments& given);

template <class T>
bool assign(T& option, T value) {
  return std::exchange(option, value) != value;
}

template <bool Options::*kOption>
bool read_boolean(const Member& member, CompileArguments& given) {
  return assign(given.options.*kOption, member.boolean());
}

template <std::string_view Options::*kOption>
bool read_string(const Member& member, CompileArguments& given) {
  return assign(given.options.*kOption, member.string());
}

bool read_exceptions(const Member& member, CompileArguments& given) {
  return assign(given.exceptions_in_options, member.strings(true));
}

bool read_wildcards(const Member& member, CompileArguments& given) {
  if (member.boolean() && given.syntax == Syntax::kRules) return false;
  return assign(given.syntax, member.boolean() ? Syntax::kWildcards : Syntax::kLiteral);
}

bool read_char_map(const Member& member, CompileArguments& given) {
  return assign(given.options.char_map, member.char_map());
}

bool read_locale(const Member& member, CompileArguments& given) {
  return !member.is_null() && assign(given.options.locale, member.string());
}

bool read_suffixes(const Member& member, CompileArguments& given) {
  return assign(given.options.suffixes, member.strings(false));
}

bool read_typos(const Member& member, CompileArguments& given) {
  return assign(given.options.typos, member.typos());
}

struct Option {
  const char* name;
  uint8_t kinds;  // those that have this option
  Reader read;
};

constexpr uint8_t kWordsAndRules = kWords | kRules;
constexpr uint8_t kAll = kExact | kWordsAndRules;

constexpr std::array kOptions{
    Option{"exceptions", kWordsAndRules, read_exceptions},
    Option{"wildcards", kWords, read_wildcards},
    Option{"ignore_case", kAll, read_boolean<&Options::ignore_case>},
    Option{"whole_words", kAll, read_boolean<&Options::whole_words>},
    Option{"ignore_accents", kAll, read_boolean<&Options::ignore_accents>},
    Option{"normalize_unicode", kAll, read_boolean<&Options::normalize_unicode>},
    Option{"collapse_whitespace", kAll, read_boolean<&Options::collapse_whitespace>},
    Option{"word_chars", kAll, read_string<&Options::word_chars>},
    Option{"word_joiners", kWordsAndRules, read_string<&Options::word_joiners>},
    Option{"char_map", kWordsAndRules, read_char_map},
    Option{"locale", kWordsAndRules, read_locale},
    Option{"plurals", kWordsAndRules, read_boolean<&Options::plurals>},
    Option{"suffixes", kWordsAndRules, read_suffixes},
    Option{"disguises", kWordsAndRules, read_boolean<&Options::disguises>},
    Option{"ignore_punctuation", kWordsAndRules, read_boolean<&Options::ignore_punctuation>},
    Option{"typos", kWordsAndRules, read_typos},
    Option{"evidence", kRules, read_boolean<&Options::evidence>},
};

Kind kind_named(std::string_view name) {
  if (name == "words") return kWords;
  if (name == "exact") return kExact;
  if (name == "rules") return kRules;
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("unknown kind of list \"%.*s\"", quoted_size(name), name.data()),
          errhint("The kinds are words, exact and rules."));
}

CompileArguments defaults_of(Kind kind) {
  CompileArguments given;
  if (kind == kRules) given.syntax = Syntax::kRules;
  if (kind != kExact) {
    given.options = {.ignore_case = true,
                     .whole_words = true,
                     .normalize_unicode = true,
                     .collapse_whitespace = true};
  }
  return given;
}

[[noreturn]] void refuse_option(std::string_view name, std::string_view kind) {
  const char* choices = nullptr;
  for (const Option& option : kOptions) {
    if ((option.kinds & kind_named(kind)) == 0) continue;
    choices = choices == nullptr ? option.name : psprintf("%s, %s", choices, option.name);
  }
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("unknown option \"%.*s\" for a list of kind %.*s", quoted_size(name), name.data(),
                 quoted_size(kind), kind.data()),
          errhint("The options are %s.", choices));
}

}  // namespace

CompileArguments read_json_options(std::string_view kind, Jsonb* json) {
  CompileArguments given = defaults_of(kind_named(kind));
  if (!JB_ROOT_IS_OBJECT(json)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("options must be a JSON object"),
            errhint(R"(Name arguments of the compile function, as in {"ignore_accents": true}.)"));
  }
  JsonbIterator* iterator = JsonbIteratorInit(&json->root);
  JsonbValue item;
  while (const JsonbIteratorToken token = JsonbIteratorNext(&iterator, &item, true)) {
    if (token != WJB_KEY) continue;
    const std::string_view name = Member("", &item).string();
    const auto* const option = std::find_if(kOptions.begin(), kOptions.end(),
                                            [&](const Option& each) { return each.name == name; });
    if (option == kOptions.end()) refuse_option(name, kind);
    JsonbIteratorNext(&iterator, &item, true);
    // ac_info lists every option for every kind. So a kind accepts an option that it lacks, as long
    // as the value changes nothing.
    const bool has_changed = option->read(Member(option->name, &item), given);
    if (has_changed && (option->kinds & kind_named(kind)) == 0) refuse_option(name, kind);
  }
  return given;
}

}  // namespace ac::pg
