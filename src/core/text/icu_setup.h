// ICU loads its data on first use. If memory runs out just then, it remembers the failure for the
// life of the process, and some of its functions go on to give wrong answers without an error.
#pragma once

namespace ac {

// Returns true if there is memory to spare for any such first use. Ask right before it.
bool has_room_for_setup() noexcept;

// Loads all that folding and word boundaries use. Returns false if ICU could not.
bool set_up_icu() noexcept;

}  // namespace ac
