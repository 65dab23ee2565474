// Maps for the char_map option. Each is valid whatever the other options are, and no two share a
// key.
#pragma once

#include <array>
#include <functional>
#include <string_view>

#include "core/base/host.h"

namespace ac {

struct ReadyMap {
  // Takes a key and its value, in UTF-8.
  using Visit = std::function<void(std::string_view, std::string_view)>;

  std::string_view name;
  void (*for_each_entry)(Host& host, const Visit& visit);
};

extern const std::array<ReadyMap, 4> kReadyMaps;

}  // namespace ac
