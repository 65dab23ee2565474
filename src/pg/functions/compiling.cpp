// The SQL functions that make an automaton.
#include "core/compile/compiler.h"
#include "pg/arguments.h"
#include "pg/bridge.h"
#include "pg/cache/compile_memo.h"
#include "pg/server_charset.h"
#include "pg/settings.h"

extern "C" {
#include "utils/array.h"
}

namespace ac::pg {
namespace {

// The elements of a one-dimensional array argument. NULL has none.
class Elements {
 public:
  Elements() = default;
  Elements(FunctionCallInfo fcinfo, int index, const char* name) {
    if (PG_ARGISNULL(index)) return;
    ArrayType* const array = PG_GETARG_ARRAYTYPE_P(index);
    if (ARR_NDIM(array) > 1) {
      ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
              errmsg("%s must be an array of one dimension, not %d", name, ARR_NDIM(array)));
    }
    count_ = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
    iterator_ = array_create_iterator(array, 0, nullptr);
  }

  bool exist() const { return iterator_ != nullptr; }
  int count() const { return count_; }

  // Never raises.
  Field next() {
    Datum value = 0;
    bool is_null = true;
    if (!exist() || !array_iterate(iterator_, &value, &is_null) || is_null) return std::nullopt;
    return contents_of(reinterpret_cast<varlena*>(DatumGetPointer(value)));
  }

 private:
  ArrayIterator iterator_ = nullptr;
  int count_ = 0;
};

void warn_about(Compiler::Suspect suspect, std::string_view keyword) {
  const bool is_mark = suspect.trace == Compiler::Suspect::kByteOrderMark;
  if (is_mark) keyword.remove_prefix(3);
  if (keyword.ends_with('\r')) keyword.remove_suffix(1);
  ereport(WARNING, errcode(ERRCODE_WARNING),
          errmsg("keyword %u (\"%.*s\") %s", suspect.id, quoted_size(keyword), keyword.data(),
                 is_mark ? "starts with a byte-order mark" : "ends in a carriage return"),
          errdetail("It probably comes from a Windows file, and matches only text that has that "
                    "character too."),
          errhint("Remove such characters from the list, or set %s.",
                  is_mark ? "normalize_unicode" : "collapse_whitespace"));
}

varlena* compile(Elements keywords, Elements labels, Options options) {
  MemoryContext context =
      AllocSetContextCreate(CurrentMemoryContext, "aho_corasick compile", ALLOCSET_DEFAULT_SIZES);
  varlena* value = nullptr;
  std::optional<Compiler::Suspect> suspect;
  std::string_view suspect_keyword;
  call_core([&] {
    ContextHost host(context);
    std::array<Bytes, 3> scratch{Bytes(host), Bytes(host), Bytes(host)};
    const auto stored = [&](Field text, Bytes& out) {
      return text && !options.binary ? to_stored_text(*text, out) : text;
    };
    options.word_chars = to_stored_text(options.word_chars, scratch[0]);
    Compiler compiler(host, options, labels.exist(), max_compile_memory());
    for (int i = 0; i < keywords.count(); ++i) {
      const Field keyword = keywords.next();
      compiler.add(stored(keyword, scratch[1]), stored(labels.next(), scratch[2]));
      if (suspect) continue;
      suspect = compiler.first_suspect();
      suspect_keyword = keyword.value_or("");
    }
    compiler.finish([&](size_t size) {
      value = make_varlena(size);
      return reinterpret_cast<uint8_t*>(VARDATA(value));
    });
  });
  MemoryContextDelete(context);
  if (suspect) warn_about(*suspect, suspect_keyword);
  return value;
}

varlena* compile_text(FunctionCallInfo fcinfo) {
  const Options options{.ignore_case = bool_argument(fcinfo, 2, "ignore_case"),
                        .whole_words = bool_argument(fcinfo, 3, "whole_words"),
                        .ignore_accents = bool_argument(fcinfo, 4, "ignore_accents"),
                        .normalize_unicode = bool_argument(fcinfo, 5, "normalize_unicode"),
                        .collapse_whitespace = bool_argument(fcinfo, 6, "collapse_whitespace"),
                        .word_chars = text_argument(fcinfo, 7, "word_chars")};
  const Elements keywords(fcinfo, 0, "keywords");
  const Elements labels(fcinfo, 1, "labels");
  if (labels.exist() && labels.count() != keywords.count()) {
    ereport(
        ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
        errmsg("labels must be as many as keywords: %d, not %d", keywords.count(), labels.count()));
  }
  return compile(keywords, labels, options);
}

varlena* compile_binary(FunctionCallInfo fcinfo) {
  return compile(Elements(fcinfo, 0, "keywords"), Elements(), {.binary = true, .word_chars = ""});
}

}  // namespace

AC_SQL_FUNCTION(ac_compile) {
  using enum Passing;
  constexpr std::array kArguments{kVarlena, kVarlena, kBoolean, kBoolean,
                                  kBoolean, kBoolean, kBoolean, kVarlena};
  PG_RETURN_POINTER(compile_unless_known(fcinfo, kArguments, compile_text));
}

AC_SQL_FUNCTION(ac_compile_binary) {
  PG_RETURN_POINTER(compile_unless_known(fcinfo, std::array{Passing::kVarlena}, compile_binary));
}

}  // namespace ac::pg
