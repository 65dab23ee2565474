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

  // Part of the page, up to a stretch that is replaced or to the end.
  void keep(std::string_view html);
  void add_literal(std::string_view html);
  void add_value(std::string_view text);
  // A stretch of the page's text. Its references stay as they are written.
  void add_matched(std::string_view html);
  void finish() { out_.append(loose_end_); }

 private:
  void settle_before(char next);

  Host& host_;
  Output& out_;
  std::string_view loose_end_;  // held back until what follows is known
};

}  // namespace ac
