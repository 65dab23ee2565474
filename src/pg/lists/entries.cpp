#include "pg/lists/entries.h"

#include "pg/interrupts.h"
#include "pg/lists/row_scan.h"

extern "C" {
#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
}

namespace ac::pg {
namespace {

// The two texts follow this. A size of -1 stands for NULL.
struct Packed {
  int64 key;
  int32 keyword_size;
  int32 label_size;
  int32 lacks_id;
  int32 is_case_sensitive;
};

text* text_of(const Definition& definition, Datum value, Oid type) {
  switch (type) {
    case ANYENUMOID:
      return cstring_to_text(NameStr(definition.enum_label(DatumGetObjectId(value)).name));
    case BPCHAROID:
      return DatumGetTextP(DirectFunctionCall1(rtrim1, value));
    case INT2OID:
    case INT4OID:
    case INT8OID:
    case NAMEOID:
    case UUIDOID: {
      Oid output = InvalidOid;
      bool is_varlena = false;
      getTypeOutputInfo(type, &output, &is_varlena);
      return cstring_to_text(OidOutputFunctionCall(output, value));
    }
    default:
      return DatumGetTextPCopy(value);
  }
}

int64 integer_of(Datum value, Oid type) {
  if (type == INT2OID) return DatumGetInt16(value);
  return type == INT4OID ? DatumGetInt32(value) : DatumGetInt64(value);
}

int32 size_of(const text* value) {
  return value == nullptr ? -1 : static_cast<int32>(VARSIZE(value) - VARHDRSZ);
}

int compare(const text* left, const text* right) {
  if (left == nullptr || right == nullptr) return (left != nullptr) - (right != nullptr);
  return contents_of(left).compare(contents_of(right));
}

const text* label_of(const Entry& entry) {
  return entry.label != nullptr ? entry.label : entry.keyword;
}

}  // namespace

Entry Entry::of_row(const Definition& definition, TupleTableSlot* row) {
  using enum Definition::Column;
  const auto value = [&](Definition::Column column) -> std::optional<Datum> {
    bool is_null = true;
    const Datum datum =
        definition.has(column) ? slot_getattr(row, definition.numbers[column], &is_null) : 0;
    return is_null ? std::nullopt : std::optional(datum);
  };
  const auto text_in = [&](Definition::Column column) {
    const std::optional<Datum> datum = value(column);
    return datum ? text_of(definition, *datum, definition.types[column]) : nullptr;
  };
  const std::optional<Datum> id = value(kId);
  Entry entry{.key = id ? integer_of(*id, definition.types[kId]) : 0,
              .keyword = text_in(kKeyword),
              .label = text_in(kLabel),
              .lacks_id = definition.has(kId) && !id,
              .is_exception = DatumGetBool(value(kException).value_or(0)),
              .is_case_sensitive = DatumGetBool(value(kCaseSensitive).value_or(0))};
  if (!definition.has(kId)) entry.take_key_from_keyword();
  return entry;
}

void Entry::take_key_from_keyword() {
  const std::string_view bytes = keyword == nullptr ? "" : contents_of(keyword);
  key = 0;
  // Seven bytes keep the key positive.
  for (size_t i = 0; i < 7; ++i) key = key << 8 | (i < bytes.size() ? uint8_t(bytes[i]) : 0);
}

void Entry::pack(StringInfo bytes) const {
  const Packed head{key, size_of(keyword), size_of(label), lacks_id, is_case_sensitive};
  appendBinaryStringInfo(bytes, reinterpret_cast<const char*>(&head), sizeof head);
  for (const text* part : {keyword, label}) {
    if (part != nullptr) appendBinaryStringInfo(bytes, VARDATA(part), size_of(part));
  }
}

Entry Entry::unpack(std::string_view& bytes) {
  Packed head;
  memcpy(&head, take_bytes(bytes, sizeof head), sizeof head);
  const auto take_text = [&](int32 size) {
    return size < 0 ? nullptr : cstring_to_text_with_len(take_bytes(bytes, size), size);
  };
  return {.key = head.key,
          .keyword = take_text(head.keyword_size),
          .label = take_text(head.label_size),
          .lacks_id = head.lacks_id != 0,
          .is_exception = false,
          .is_case_sensitive = head.is_case_sensitive != 0};
}

Entry Entry::copy() const {
  Entry other = *this;
  for (text** part : {&other.keyword, &other.label}) {
    if (*part != nullptr) *part = pg_detoast_datum_copy(*part);
  }
  return other;
}

const char* take_bytes(std::string_view& bytes, size_t size) {
  if (size > bytes.size()) elog(ERROR, "a row of ac_list_cache is damaged");
  bytes.remove_prefix(size);
  return bytes.data() - size;
}

int compare(const Entry& left, const Entry& right) {
  if (left.key != right.key) return left.key < right.key ? -1 : 1;
  if (const int order = compare(left.keyword, right.keyword)) return order;
  if (const int order = compare(label_of(left), label_of(right))) return order;
  const auto flags = [](const Entry& entry) {
    return 4 * entry.lacks_id + 2 * entry.is_exception + entry.is_case_sensitive;
  };
  return flags(left) - flags(right);
}

void sort_entries(std::span<Entry> entries) {
  size_t comparisons = 0;
  const auto precedes = [&](const Entry& left, const Entry& right) {
    if (++comparisons % 256 == 0) check_for_interrupts();
    return left.key != right.key ? left.key < right.key : compare(left, right) < 0;
  };
  if (!std::is_sorted(entries.begin(), entries.end(), precedes))
    std::sort(entries.begin(), entries.end(), precedes);
}

ArrayType* text_array(std::span<const Entry> entries, text* Entry::*member) {
  return array_of(entries, TEXTOID, [&](const Entry& entry) {
    return NullableDatum{PointerGetDatum(entry.*member), entry.*member == nullptr};
  });
}

Contents Contents::of(const Definition& definition, Relation table, Snapshot snapshot) {
  Growing<Entry> rows;
  for (RowScan scan(table, snapshot); scan.next_visible();)
    rows.push_back(Entry::of_row(definition, scan.slot()));
  return of(rows);
}

Contents Contents::of(Growing<Entry> rows) {
  Growing<Entry> exceptions;
  size_t kept = 0;
  for (const Entry& row : rows) {
    if (row.is_exception) {
      exceptions.push_back(row);
    } else {
      rows[kept++] = row;
    }
  }
  while (rows.size() > kept) rows.pop_back();
  sort_entries(rows);
  sort_entries(exceptions);
  return {rows, text_array(exceptions, &Entry::keyword)};
}

}  // namespace ac::pg
