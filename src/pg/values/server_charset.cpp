#include "pg/values/server_charset.h"

#include "core/text/options.h"
#include "core/text/utf8.h"
#include "pg/bridge.h"

extern "C" {
#include "catalog/pg_conversion.h"
#include "catalog/pg_namespace.h"
#include "mb/pg_wchar.h"
}

namespace ac::pg {
namespace {

// One of PostgreSQL's own conversions. Not looked up through search_path, on which an immutable
// function must not depend.
class Conversion {
 public:
  Conversion(int from, int to) : from_(from), to_(to) {}

  // With `lenient`, gives nothing rather than raise an error if a character has no equivalent.
  std::optional<std::string_view> convert(std::string_view text, Bytes& out, bool lenient) {
    out.resize(text.size() * MAX_CONVERSION_GROWTH + 1);
    size_t converted = 0;
    call_postgres([&] {
      if (!OidIsValid(function_.fn_oid)) look_up();
      converted = DatumGetInt32(FunctionCall6(
          &function_, Int32GetDatum(from_), Int32GetDatum(to_), CStringGetDatum(text.data()),
          PointerGetDatum(out.data()), Int32GetDatum(text.size()), BoolGetDatum(lenient)));
    });
    if (lenient && converted != text.size()) return std::nullopt;
    return reinterpret_cast<const char*>(out.data());
  }

 private:
  void look_up() {
    const Oid function = FindDefaultConversion(PG_CATALOG_NAMESPACE, from_, to_);
    if (!OidIsValid(function)) {
      ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
              errmsg("there is no conversion from %s to %s", pg_encoding_to_char(from_),
                     pg_encoding_to_char(to_)));
    }
    fmgr_info_cxt(function, &function_, TopMemoryContext);
  }

  int from_;
  int to_;
  FmgrInfo function_{};
};

class ConvertedCharset final : public Charset {
 public:
  ConvertedCharset(Host& host, int encoding)
      : Charset(pg_encoding_max_length(encoding) == 1 ? Kind::kSingleByte : Kind::kMultibyte),
        encoding_(encoding),
        to_utf8_(encoding, PG_UTF8),
        from_utf8_(PG_UTF8, encoding),
        known_(host, kind() == Kind::kSingleByte ? 1 << 7 : 1 << 15, Known{}),
        scratch_(host) {}

  Char decode(const uint8_t* bytes, size_t available) override {
    const uint32_t size =
        kind() == Kind::kSingleByte ? 1 : std::min<size_t>(size_from_lead(bytes[0]), available);
    uint32_t key = 0;
    for (uint32_t i = 0; i < size; ++i) key = key << 8 | bytes[i];
    // Seven bits of each of the last two bytes, and whether there are more.
    Known& known = known_[(key & 0x7F) | (key >> 1 & 0x3F80) | (size > 2 ? 1U << 14 : 0)];
    if (known.key != key) known = {key, convert_char(view_of(bytes, size))};
    return known.decoded;
  }

  std::string_view encode(std::string_view stored) override {
    const std::string_view text = Charset::utf8().encode(stored);
    return utf8::is_ascii(text) ? text : from_utf8_.convert(text, scratch_, false).value_or("");
  }

  std::optional<std::string_view> try_encode(std::string_view text) override {
    return utf8::is_ascii(text) ? text : from_utf8_.convert(text, scratch_, true);
  }

  uint32_t size_from_lead(uint8_t lead) const override {
    // In every server encoding the first byte tells.
    const std::array<char, 2> bytes{static_cast<char>(lead), 0};
    return pg_encoding_mblen(encoding_, bytes.data());
  }

  std::string_view to_utf8(std::string_view text, Bytes& out) {
    return to_utf8_.convert(text, out, false).value_or("");
  }

 private:
  struct Known {
    uint32_t key;
    Char decoded;
  };

  Char convert_char(std::string_view bytes) {
    const auto size = static_cast<uint32_t>(bytes.size());
    std::string_view text = to_utf8_.convert(bytes, scratch_, true).value_or("");
    // A character that Unicode lacks is in no keyword, but must not stop the search.
    if (text.empty()) return {utf8::escape(0), 0, size};
    const utf8::Char first = utf8::decode(bytes_of(text), text.size());
    text.remove_prefix(first.size);
    return {first.code, text.empty() ? 0 : utf8::decode(bytes_of(text), text.size()).code, size};
  }

  int encoding_;
  Conversion to_utf8_;
  Conversion from_utf8_;
  // It outlives errors, so it never grows: a cancel could leave that half done.
  Buffer<Known> known_;
  Bytes scratch_;
};

// Null where text is stored as it is.
ConvertedCharset* converted_charset() {
  static ConvertedCharset* const charset = []() -> ConvertedCharset* {
    const int encoding = GetDatabaseEncoding();
    if (encoding == PG_UTF8 || encoding == PG_SQL_ASCII) return nullptr;
    return make_in<ConvertedCharset>(TopMemoryContext, ContextHost(TopMemoryContext).lasting(),
                                     encoding);
  }();
  return charset;
}

}  // namespace

Charset& server_charset() {
  static Charset& charset = []() -> Charset& {
    if (ConvertedCharset* const converted = converted_charset()) return *converted;
    return GetDatabaseEncoding() == PG_UTF8 ? Charset::utf8() : Charset::loose_utf8();
  }();
  return charset;
}

int quoted_size(std::string_view text) {
  constexpr int kLongestQuote = 64;
  const auto size = static_cast<int>(std::min<size_t>(text.size(), kLongestQuote));
  // The server refuses to send a UTF-8 client anything else from a SQL_ASCII database.
  const int encoding = GetDatabaseEncoding() == PG_SQL_ASCII ? PG_UTF8 : GetDatabaseEncoding();
  return pg_encoding_verifymbstr(encoding, text.data(), size);
}

std::string_view to_stored_text(std::string_view text, Bytes& scratch) {
  ConvertedCharset* const converted = converted_charset();
  // What is too long already is refused as it is.
  if (converted == nullptr || text.size() > kMaxKeywordBytes || utf8::is_ascii(text)) return text;
  return converted->to_utf8(text, scratch);
}

}  // namespace ac::pg
