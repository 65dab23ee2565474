#include "core/format/checksum.h"

// OpenSSL would have these functions give way to EVP, which reads the host's configuration,
// allocates on first use and never recovers if that fails. These run the same assembly code, and
// do none of that.
#define OPENSSL_SUPPRESS_DEPRECATED
#include <openssl/sha.h>

namespace ac {

Checksum sha256(Host& host, std::string_view covered) {
  SHA256_CTX context;
  SHA256_Init(&context);
  host.in_slices(covered.size(), [&](size_t begin, size_t end) {
    SHA256_Update(&context, covered.data() + begin, end - begin);
  });
  Checksum checksum;
  SHA256_Final(checksum.data(), &context);
  return checksum;
}

}  // namespace ac
