// Whether a name with dots in it is a domain. Many endings of domains are also words or the endings
// of files, so this asks for more the less else there is to go by.
#pragma once

#include <string_view>

#include "core/base/host.h"

namespace ac {

// For a name after "@": its last label is no number, and longer than a letter.
bool could_be_domain(Host& host, std::string_view name);
// For a name that stands alone, or before a slash.
bool is_surely_domain(Host& host, std::string_view name, bool has_path);

}  // namespace ac
