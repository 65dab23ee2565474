#pragma once

#include "core/base/buffer.h"
#include "core/text/charset.h"

namespace ac::pg {

// Returns the database's encoding. Call this and to_stored_text() inside call_core().
Charset& server_charset();
// Converts the database's text to the form that automata store. The result may lie in `scratch`.
std::string_view to_stored_text(std::string_view text, Bytes& scratch);

// Returns how many bytes of a user's text a message may quote: a few dozen, in whole characters.
int quoted_size(std::string_view text);

}  // namespace ac::pg
