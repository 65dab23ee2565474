// ac_contains(column, constant) implies column LIKE ANY ('%keyword%', ...) when matching is exact,
// whole words or not. Folding is declined: "file" then matches a ligature, whose trigrams differ.
// Exceptions and the word tests only take matches away, and a wildcard leaves its literal part.
#include "core/compile/wildcards.h"
#include "core/text/utf8.h"
#include "pg/bridge.h"
#include "pg/planner/planner.h"

extern "C" {
#include "catalog/dependency.h"
#include "catalog/pg_am.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_opfamily.h"
#include "catalog/pg_type.h"
#include "commands/extension.h"
#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"
#include "nodes/makefuncs.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
}

namespace ac::pg {
namespace {

// Past this the index never wins, and costing it takes time.
constexpr uint32_t kMostKeywords = 1000;
// Any part of a keyword will do as its pattern.
constexpr int kLongestPattern = 256;

bool is_trigram_gin_index(const SupportRequestIndexCondition* request) {
  const Oid pg_trgm = get_extension_oid("pg_trgm", true);
  return request->index->relam == GIN_AM_OID && OidIsValid(pg_trgm) &&
         getExtensionOfObject(OperatorFamilyRelationId, request->opfamily) == pg_trgm &&
         op_in_opfamily(OID_TEXT_LIKE_OP, request->opfamily) &&
         OidIsValid(request->indexcollation) &&
         get_collation_isdeterministic(request->indexcollation);
}

// The keyword in the database's encoding, where exactly one spelling there matches it.
Field spelled_here(std::string_view keyword) {
  if (keyword.find('\0') != std::string_view::npos || !utf8::is_valid(keyword)) return std::nullopt;
  if (GetDatabaseEncoding() != PG_UTF8 && !utf8::is_ascii(keyword)) return std::nullopt;
  return keyword.substr(
      0, pg_mbcliplen(keyword.data(), static_cast<int>(keyword.size()), kLongestPattern));
}

// Without three word characters in a row, a pattern may make pg_trgm read its whole index.
bool has_trigram(std::string_view keyword) {
  int run = 0;
  for (const char byte : keyword) {
    if (utf8::is_continuation(byte)) continue;
    run = IS_HIGHBIT_SET(byte) || isalnum(static_cast<unsigned char>(byte)) != 0 ? run + 1 : 0;
    if (run == 3) return true;
  }
  return false;
}

Datum like_pattern(std::string_view keyword) {
  StringInfoData pattern;
  initStringInfo(&pattern);
  appendStringInfoChar(&pattern, '%');
  for (const char byte : keyword) {
    if (byte == '%' || byte == '_' || byte == '\\') appendStringInfoChar(&pattern, '\\');
    appendStringInfoChar(&pattern, byte);
  }
  appendStringInfoChar(&pattern, '%');
  return PointerGetDatum(cstring_to_text_with_len(pattern.data, pattern.len));
}

ArrayType* like_patterns(const Automaton& automaton) {
  const KeywordList& keywords = automaton.keywords();
  auto* const patterns = static_cast<Datum*>(palloc(sizeof(Datum) * keywords.keyword_count()));
  int count = 0;
  for (KeywordId id = 1; id <= keywords.keyword_count(); ++id) {
    CHECK_FOR_INTERRUPTS();
    const Spelling spelling = call_core([&] {
      ContextHost host(CurrentMemoryContext);
      return spelling_of(host, keywords, id, automaton.options());
    });
    if (spelling.text.empty() && !spelling.star_follows) continue;
    const Field keyword = spelled_here(spelling.text);
    if (!keyword || !has_trigram(*keyword)) return nullptr;
    patterns[count++] = like_pattern(*keyword);
  }
  return count == 0 ? nullptr : construct_array(patterns, count, TEXTOID, -1, false, TYPALIGN_INT);
}

}  // namespace

List* trigram_index_condition(SupportRequestIndexCondition* request) {
  if (!IsA(request->node, FuncExpr) || request->indexarg != 0 || !is_trigram_gin_index(request))
    return NIL;
  const List* const arguments = castNode(FuncExpr, request->node)->args;
  const Automaton* const automaton = constant_automaton(static_cast<Node*>(lsecond(arguments)));
  if (automaton == nullptr || automaton->options().binary || automaton->options().folds() ||
      !automaton->options().matches_as_written() || automaton->rules() != nullptr ||
      automaton->keywords().keyword_count() > kMostKeywords) {
    return NIL;
  }
  ArrayType* const patterns = like_patterns(*automaton);
  if (patterns == nullptr) return NIL;

  ScalarArrayOpExpr* const like_any = makeNode(ScalarArrayOpExpr);
  like_any->opno = OID_TEXT_LIKE_OP;
  like_any->opfuncid = get_opcode(OID_TEXT_LIKE_OP);
  like_any->useOr = true;
  like_any->inputcollid = request->indexcollation;
  like_any->args = lappend(lappend(NIL, linitial(arguments)),
                           makeConst(TEXTARRAYOID, -1, request->indexcollation, -1,
                                     PointerGetDatum(patterns), false, false));
  like_any->location = -1;
  request->lossy = true;
  return lappend(NIL, like_any);
}

}  // namespace ac::pg
