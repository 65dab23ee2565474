#pragma once

#include "core/base/buffer.h"
#include "core/text/charset.h"

namespace ac::pg {

// The database's encoding. Both are for inside call_core().
Charset& server_charset();
// Text of the database as automata store it. The result may lie in `scratch`.
std::string_view to_stored_text(std::string_view text, Bytes& scratch);

// How many bytes of a user's text a message may quote: a few dozen, in whole characters.
int quoted_size(std::string_view text);

}  // namespace ac::pg
