#pragma once

#include "core/buffer.h"
#include "core/text/charset.h"

namespace ac::pg {

// The database's encoding. Both are for inside call_core().
Charset& server_charset();
// Text of the database as automata store it. The result may lie in `scratch`.
std::string_view to_stored_text(std::string_view text, Bytes& scratch);

}  // namespace ac::pg
