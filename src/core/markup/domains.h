// Decides whether a name with dots in it is a domain. Many top-level domains are also words or file
// types, so a name that stands alone is tested more strictly than one in an address or with a path.
#pragma once

#include <string_view>

#include "core/base/host.h"

namespace ac {

// Tests a name that follows "@". Its last label must be longer than a letter, and not a number.
bool could_be_domain(Host& host, std::string_view name);
// Tests a name that stands alone, or before a slash.
bool is_surely_domain(Host& host, std::string_view name, bool has_path);

}  // namespace ac
