#include "pg/calls/compile.h"

#include "core/compile/compiler.h"
#include "pg/bridge.h"
#include "pg/settings.h"
#include "pg/values/server_charset.h"

namespace ac::pg {
namespace {

void warn_about_rule(int id, std::string_view rule) {
  ereport(WARNING, errcode(ERRCODE_WARNING),
          errmsg("rule %d (\"%.*s\") has a keyword that looks like an operator", id,
                 quoted_size(rule), rule.data()),
          errdetail("It is searched for as text. Later rules may have such keywords too."),
          errhint("Pass rules that people type through ac_rule, or put the keyword in double "
                  "quotes."));
}

void warn_about_wildcard(int id, std::string_view entry) {
  ereport(WARNING, errcode(ERRCODE_WARNING),
          errmsg("char_map leaves a wildcard on one character in entry %d (\"%.*s\")", id,
                 quoted_size(entry), entry.data()),
          errdetail("It matches every word that has that character there. Later entries may too."),
          errhint("List the word spelled out, and set disguises to find it written with stars."));
}

void warn_about(Compiler::Warning warning, std::string_view keyword) {
  if (warning.cause == Compiler::Warning::kBareWildcard)
    return warn_about_wildcard(static_cast<int>(warning.id), keyword);
  if (warning.cause == Compiler::Warning::kOperator)
    return warn_about_rule(static_cast<int>(warning.id), keyword);
  const bool is_mark = warning.cause == Compiler::Warning::kByteOrderMark;
  if (is_mark) keyword.remove_prefix(3);
  if (keyword.ends_with('\r')) keyword.remove_suffix(1);
  ereport(WARNING, errcode(ERRCODE_WARNING),
          errmsg("keyword %d (\"%.*s\") %s; %u %s such a character", static_cast<int>(warning.id),
                 quoted_size(keyword), keyword.data(),
                 is_mark ? "starts with a byte-order mark" : "ends in a carriage return",
                 warning.count, warning.count == 1 ? "keyword has" : "keywords have"),
          errdetail("It probably comes from a Windows file, and matches only text that has that "
                    "character too."),
          errhint("Remove such characters from the list, set %s, or use ac_compile_words with its "
                  "defaults.",
                  is_mark ? "normalize_unicode" : "collapse_whitespace"));
}

// Holds the options with their text converted to UTF-8, as automata store it. Use it inside
// call_core().
class StoredOptions {
 public:
  StoredOptions(Host& host, const Options& given)
      : options_(given),
        scratch_{Bytes(host), Bytes(host), Bytes(host)},
        char_map_(host),
        suffixes_(host) {
    for_each_mapping(given.char_map, [&](std::string_view key, std::string_view value) {
      for (const std::string_view text : {key, value}) {
        host.pace();
        append(char_map_, to_stored_text(text, scratch_[0]));
        char_map_.push_back(0);
      }
    });
    for_each_suffix(given.suffixes, [&](std::string_view suffix) {
      host.pace();
      append(suffixes_, to_stored_text(suffix, scratch_[0]));
      suffixes_.push_back(0);
    });
    options_.suffixes = view_of(suffixes_);
    options_.char_map = view_of(char_map_);
    options_.word_chars = to_stored_text(given.word_chars, scratch_[0]);
    options_.word_joiners = to_stored_text(given.word_joiners, scratch_[1]);
    options_.locale = to_stored_text(given.locale, scratch_[2]);
  }

  const Options& operator*() const { return options_; }

 private:
  Options options_;
  std::array<Bytes, 3> scratch_;
  Bytes char_map_;
  Bytes suffixes_;
};

// Returns the keyword that the compiler warns of, as it was given. Call it inside call_core().
std::string_view add_entries(Host& host, CompileArguments& given, Compiler& compiler) {
  Bytes keyword_scratch(host);
  Bytes label_scratch(host);
  const auto stored = [&](Field text, Bytes& out) {
    return text && !given.options.binary ? to_stored_text(*text, out) : text;
  };
  std::string_view keyword_warned_of;
  for (int position = 1; position <= given.keywords.count(); ++position) {
    const Field keyword = given.keywords.next_text();
    ListEntry entry{stored(keyword, keyword_scratch)};
    if (given.labels.exist()) entry.label = stored(given.labels.next_text(), label_scratch);
    if (given.ids.exist()) {
      const std::optional<Datum> id = given.ids.next();
      if (!id) refuse_null_id(position);
      entry.id = DatumGetInt64(*id);
    }
    if (given.case_sensitive.exist() && DatumGetBool(given.case_sensitive.next().value_or(0)))
      entry.flags = kCaseSensitive;
    if (compiler.warning().count == 0) keyword_warned_of = keyword.value_or("");
    compiler.add_entry(entry);
  }
  for (int i = 0; i < given.exceptions.count(); ++i) {
    host.pace();
    if (const Field exception = stored(given.exceptions.next_text(), keyword_scratch))
      compiler.add_exception(*exception);
  }
  for_each_suffix(given.exceptions_in_options, [&](std::string_view exception) {
    compiler.add_exception(*stored(exception, keyword_scratch));
  });
  return keyword_warned_of;
}

}  // namespace

varlena* compile(CompileArguments given, Warnings warnings) {
  MemoryContext context =
      AllocSetContextCreate(CurrentMemoryContext, "aho_corasick compile", ALLOCSET_DEFAULT_SIZES);
  varlena* value = nullptr;
  Compiler::Warning warning;
  std::string_view keyword_warned_of;
  call_core([&] {
    ContextHost host(context);
    const StoredOptions options(host, given.options);
    Compiler compiler(host, *options, given.labels.exist(), max_compile_memory(), given.syntax);
    compiler.reserve(given.keywords.packed_size() + given.labels.packed_size());
    keyword_warned_of = add_entries(host, given, compiler);
    warning = compiler.warning();
    compiler.finish([&](size_t size) {
      value = make_varlena(size);
      return reinterpret_cast<uint8_t*>(VARDATA(value));
    });
  });
  MemoryContextDelete(context);
  if (warning.count > 0 && warnings == Warnings::kShown) warn_about(warning, keyword_warned_of);
  return value;
}

}  // namespace ac::pg
