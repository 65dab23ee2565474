#include "pg/lists/list_compiler.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_language_d.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "funcapi.h"
#include "optimizer/optimizer.h"
#include "utils/builtins.h"
#include "utils/catcache.h"
#include "utils/guc.h"
#include "utils/jsonb.h"
#include "utils/syscache.h"
}

namespace ac::pg {
namespace {

constexpr NullableDatum kNull{0, true};

// A user may add a function of the same name to the schema, but not one in C.
HeapTuple own_function(const Installation& installation, const char* name) {
  CatCList* const candidates = SearchSysCacheList1(PROCNAMEARGSNSP, CStringGetDatum(name));
  HeapTuple found = nullptr;
  for (int i = 0; i < candidates->n_members; ++i) {
    HeapTuple tuple = &candidates->members[i]->tuple;
    const auto* const form = reinterpret_cast<Form_pg_proc>(GETSTRUCT(tuple));
    if (form->pronamespace == installation.schema && form->prolang == ClanguageId)
      found = heap_copytuple(tuple);
  }
  ReleaseSysCacheList(candidates);
  if (found == nullptr) elog(ERROR, "function %s is missing from the extension's schema", name);
  return found;
}

[[noreturn]] void refuse_value(const char* option, const char* wanted) {
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("option \"%s\" must be %s", option, wanted));
}

Datum text_in(const JsonbValue& string) {
  return PointerGetDatum(cstring_to_text_with_len(string.val.string.val, string.val.string.len));
}

Datum strings_in(const JsonbValue& value, const char* option) {
  if (value.type != jbvBinary || !JsonContainerIsArray(value.val.binary.data))
    refuse_value(option, "an array of strings");
  ArrayBuildState* const strings = initArrayResult(TEXTOID, CurrentMemoryContext, false);
  for (uint32 i = 0; i < JsonContainerSize(value.val.binary.data); ++i) {
    CHECK_FOR_INTERRUPTS();
    const JsonbValue* const item = getIthJsonbValueFromContainer(value.val.binary.data, i);
    if (item->type != jbvString) refuse_value(option, "an array of strings");
    accumArrayResult(strings, text_in(*item), false, TEXTOID, CurrentMemoryContext);
  }
  return makeArrayResult(strings, CurrentMemoryContext);
}

Datum option_value(JsonbValue& value, const char* option, Oid type) {
  switch (type) {
    case BOOLOID:
      if (value.type != jbvBool) refuse_value(option, "true or false");
      return BoolGetDatum(value.val.boolean);
    case TEXTOID:
      if (value.type != jbvString) refuse_value(option, "a string");
      return text_in(value);
    case TEXTARRAYOID:
      return strings_in(value, option);
    case JSONBOID:
      return JsonbPGetDatum(JsonbValueToJsonb(&value));
    default:
      elog(ERROR, "option \"%s\" has a type that JSON cannot give", option);
  }
}

bool comes_from_column(std::string_view argument) {
  return argument == "keywords" || argument == "rules" || argument == "labels" ||
         argument == "ids" || argument == "case_sensitive";
}

// Until the nest level that it returns ends.
int hide_warnings() {
  const int level = NewGUCNestLevel();
  const auto raise_to_error = [](const char* setting, int value) {
    if (value >= ERROR) return;
    set_config_option(setting, "error", PGC_SUSET, PGC_S_SESSION, GUC_ACTION_SAVE, true, 0, false);
  };
  raise_to_error("client_min_messages", client_min_messages);
  raise_to_error("log_min_messages", log_min_messages == LOG ? ERROR : log_min_messages);
  return level;
}

}  // namespace

ListCompiler::ListCompiler(const Definition& definition)
    : has_labels_(definition.has(Definition::kLabel)),
      has_ids_(definition.has(Definition::kId)),
      has_case_flags_(definition.has(Definition::kCaseSensitive)) {
  const std::string_view kind = definition.kind;
  if (kind != "words" && kind != "exact" && kind != "rules") {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("unknown kind of list \"%s\"", definition.kind),
            errhint("The kinds are words, exact and rules."));
  }
  arguments_ = arguments_of(definition.installation,
                            kind == "rules" ? "ac_compile_rules" : "ac_compile_words", function_);
  if (has_case_flags_ && find("case_sensitive") == nullptr) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("a list of rules cannot have a case_sensitive_column"),
            errhint("In a rule, write = before a keyword that must keep its case."));
  }
  Growing<Argument> known = arguments_;
  if (kind == "exact") {
    // ac_compile takes no ids, which edits need, so its defaults go to ac_compile_words.
    Oid unused = InvalidOid;
    known = arguments_of(definition.installation, "ac_compile", unused);
    for (const Argument& argument : known) find(argument.name)->value = argument.value;
  }
  take_options(definition, known);
}

Growing<ListCompiler::Argument> ListCompiler::arguments_of(const Installation& installation,
                                                           const char* name, Oid& function) {
  HeapTuple tuple = own_function(installation, name);
  function = reinterpret_cast<Form_pg_proc>(GETSTRUCT(tuple))->oid;
  Oid* types = nullptr;
  char** names = nullptr;
  char* modes = nullptr;
  const int count = get_func_arg_info(tuple, &types, &names, &modes);
  bool is_null = false;
  const auto* const defaults = static_cast<List*>(stringToNode(
      TextDatumGetCString(SysCacheGetAttr(PROCOID, tuple, Anum_pg_proc_proargdefaults, &is_null))));
  Growing<Argument> arguments;
  for (int i = 0; i < count; ++i) {
    arguments.push_back({names[i], types[i], kNull});
    const int place = i - (count - list_length(defaults));
    if (place < 0) continue;
    Node* const value =
        eval_const_expressions(nullptr, static_cast<Node*>(list_nth(defaults, place)));
    if (!IsA(value, Const)) elog(ERROR, "the default of \"%s\" is not a constant", names[i]);
    arguments[i].value = {castNode(Const, value)->constvalue, castNode(Const, value)->constisnull};
  }
  return arguments;
}

ListCompiler::Argument* ListCompiler::find(std::string_view name) const {
  Argument* const found = std::find_if(arguments_.begin(), arguments_.end(),
                                       [&](const Argument& each) { return each.name == name; });
  return found == arguments_.end() ? nullptr : found;
}

void ListCompiler::take_options(const Definition& definition, const Growing<Argument>& known) {
  Jsonb* const options =
      DatumGetJsonbP(DirectFunctionCall1(jsonb_in, CStringGetDatum(definition.options)));
  if (!JB_ROOT_IS_OBJECT(options)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("options must be a JSON object"),
            errhint(R"(Name arguments of the compile function, as in {"ignore_accents": true}.)"));
  }
  JsonbIterator* iterator = JsonbIteratorInit(&options->root);
  JsonbValue item;
  while (const JsonbIteratorToken token = JsonbIteratorNext(&iterator, &item, true)) {
    if (token != WJB_KEY) continue;
    const char* const name = pnstrdup(item.val.string.val, item.val.string.len);
    const char* choices = nullptr;
    bool is_known = false;
    for (const Argument& each : known) {
      if (comes_from_column(each.name)) continue;
      is_known = is_known || strcmp(each.name, name) == 0;
      choices = choices == nullptr ? each.name : psprintf("%s, %s", choices, each.name);
    }
    if (!is_known) {
      ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
              errmsg("unknown option \"%s\" for a list of kind %s", name, definition.kind),
              errhint("The options are %s.", choices));
    }
    JsonbIteratorNext(&iterator, &item, true);
    Argument* const argument = find(name);
    argument->value = item.type == jbvNull
                          ? kNull
                          : NullableDatum{option_value(item, name, argument->type), false};
  }
}

varlena* ListCompiler::compile(std::span<const Entry> entries, ArrayType* exceptions, Ids ids,
                               Warnings warnings) const {
  Growing<NullableDatum> values;
  for (const Argument& argument : arguments_) values.push_back(argument.value);
  const auto value_of = [&](const char* name) -> NullableDatum& {
    return values[find(name) - arguments_.begin()];
  };
  const auto given = [](ArrayType* array) { return NullableDatum{PointerGetDatum(array), false}; };
  values[0] = given(text_array(entries, &Entry::keyword));
  if (has_labels_) value_of("labels") = given(text_array(entries, &Entry::label));
  if (ids == Ids::kKeys) {
    value_of("ids") = given(array_of(entries, INT8OID, [](const Entry& entry) {
      return NullableDatum{Int64GetDatum(entry.key), entry.lacks_id};
    }));
  }
  if (has_case_flags_) {
    value_of("case_sensitive") = given(array_of(entries, BOOLOID, [](const Entry& entry) {
      return NullableDatum{BoolGetDatum(entry.is_case_sensitive), false};
    }));
  }
  NullableDatum& all_exceptions = value_of("exceptions");
  all_exceptions = all_exceptions.isnull
                       ? given(exceptions)
                       : given(DatumGetArrayTypeP(DirectFunctionCall2(
                             array_cat, all_exceptions.value, PointerGetDatum(exceptions))));
  if (warnings == Warnings::kShown) return call(values);
  const int level = hide_warnings();
  varlena* volatile automaton = nullptr;
  PG_TRY();
  automaton = call(values);
  PG_FINALLY();
  AtEOXact_GUC(true, level);
  PG_END_TRY();
  return automaton;
}

varlena* ListCompiler::compile(const Contents& contents, Warnings warnings) const {
  return compile(contents.entries, contents.exceptions, has_ids_ ? Ids::kKeys : Ids::kPositions,
                 warnings);
}

varlena* ListCompiler::call(std::span<const NullableDatum> values) const {
  FmgrInfo function;
  fmgr_info(function_, &function);
  auto* const call = static_cast<FunctionCallInfo>(palloc0(SizeForFunctionCallInfo(values.size())));
  InitFunctionCallInfoData(*call, &function, static_cast<short>(values.size()), InvalidOid, nullptr,
                           nullptr);
  std::copy(values.begin(), values.end(), call->args);
  return reinterpret_cast<varlena*>(DatumGetPointer(FunctionCallInvoke(call)));
}

}  // namespace ac::pg
