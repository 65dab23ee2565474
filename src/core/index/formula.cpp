#include "core/index/formula.h"

#include <array>
#include <cstdio>
#include <cstring>
#include <limits>

#include "core/base/error.h"
#include "core/index/keys.h"

namespace ac::index {
namespace {

void describe_text(std::string_view text, Bytes& out) {
  if (text == kEveryRow) return append(out, "<every row>");
  if (text == kUnreadable) return append(out, "<unreadable>");
  for (const char byte : text) {
    std::array<char, sizeof "\\xFF"> escaped{byte};
    if (byte <= ' ' || byte > '~' || std::strchr("\\*&|()", byte) != nullptr)
      std::snprintf(escaped.data(), escaped.size(), "\\x%02X", static_cast<uint8_t>(byte));
    append(out, escaped.data());
  }
}

}  // namespace

void Formula::describe(Bytes& out) const {
  if (is_term()) {
    if (is_open_at_start()) out.push_back('*');
    describe_text(text(), out);
    if (is_open_at_end()) out.push_back('*');
    return;
  }
  if (is_true() || is_false()) return append(out, is_true() ? "<true>" : "<false>");
  if (kind() == kWalk) append(out, "<walk> ");
  std::string_view separator;
  for_each_operand([&](Formula operand) {
    append(out, separator);
    separator = kind() == kAll ? " & " : " | ";
    if (!operand.is_term()) out.push_back('(');
    operand.describe(out);
    if (!operand.is_term()) out.push_back(')');
  });
}

void FormulaWriter::add_header(Formula::Kind kind, size_t size) {
  const size_t start = bytes_.size();
  bytes_.resize(start + Formula::kHeaderSize);
  bytes_[start] = kind;
  store(&bytes_[start + 1], static_cast<uint32_t>(size));
}

void FormulaWriter::add_term(Formula::Kind kind, std::string_view text) {
  text = text.substr(0, longest_key_like(text));
  add_header(kind, text.size());
  append(bytes_, text);
}

// Takes out constants, merges operands of the group's own kind into it, and unwraps a lone operand.
void FormulaWriter::close_group(size_t start) {
  const Formula::Kind kind = at(start).kind();
  const size_t first = start + Formula::kHeaderSize;
  size_t end = first;
  for (size_t offset = first; offset < bytes_.size();) {
    const Formula operand = at(offset);
    host_.pace(operand.bytes().size() / 8 + 1);
    offset += operand.bytes().size();
    if (kind == Formula::kAll ? operand.is_false() : operand.is_true()) {
      truncate(start);
      return add_constant(kind != Formula::kAll);
    }
    const std::string_view kept = operand.kind() == kind ? operand.text() : operand.bytes();
    std::memmove(bytes_.data() + end, kept.data(), kept.size());
    end += kept.size();
  }
  if (end - first > std::numeric_limits<uint32_t>::max())
    throw Error(Fault::kTooLarge, "the automaton is too large to search an index with");
  store(&bytes_[start + 1], static_cast<uint32_t>(end - first));
  if (kind != Formula::kWalk && end > first && at(first).bytes().size() == end - first) {
    std::memmove(&bytes_[start], &bytes_[first], end - first);
    end -= Formula::kHeaderSize;
  }
  truncate(end);
}

}  // namespace ac::index
