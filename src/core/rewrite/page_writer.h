// Writes a page anew, with stretches of its text replaced.
#pragma once

#include "core/markup/byte_reader.h"
#include "core/rewrite/output.h"

namespace ac {

// The text before a replaced stretch may end in "<" or "&am", which was harmless before what stood
// there. If what now follows would make a tag or a reference of it, it is escaped.
class PageWriter {
 public:
  PageWriter(Host& host, Output& out) : host_(host), out_(out) {}

  // Copies part of the page, up to a stretch that is replaced or to the end.
  void keep(std::string_view html);
  // Writes markup from a template, as it is.
  void add_literal(std::string_view html);
  // Writes a keyword or label, which is escaped so that it stays text.
  void add_value(std::string_view text);
  // Writes a stretch of the page's text again. Its character references stay as they are written.
  void add_matched(std::string_view html);
  void finish() { out_.append(loose_end_); }

 private:
  void settle_before(char next);

  Host& host_;
  Output& out_;
  std::string_view loose_end_;  // held back until what follows is known
};

}  // namespace ac
