#include "core/base/error.h"

#include <cstdarg>
#include <cstdio>

namespace ac {

Error::Error(Fault fault, const char* format, ...) : fault_(fault) {
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(message_.data(), message_.size(), format, arguments);
  va_end(arguments);
}

}  // namespace ac
