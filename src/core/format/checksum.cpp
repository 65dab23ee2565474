#include "core/format/checksum.h"

#include <openssl/evp.h>

#include <memory>
#include <new>

namespace ac {

Checksum sha256(Host& host, std::string_view covered) {
  const std::unique_ptr<EVP_MD_CTX, decltype(&EVP_MD_CTX_free)> context(EVP_MD_CTX_new(),
                                                                        &EVP_MD_CTX_free);
  const auto check = [](bool succeeded) {
    if (!succeeded) throw std::bad_alloc();
  };
  check(context && EVP_DigestInit_ex(context.get(), EVP_sha256(), nullptr) == 1);
  host.in_slices(covered.size(), [&](size_t begin, size_t end) {
    check(EVP_DigestUpdate(context.get(), covered.data() + begin, end - begin) == 1);
  });
  Checksum checksum;
  check(EVP_DigestFinal_ex(context.get(), checksum.data(), nullptr) == 1);
  return checksum;
}

}  // namespace ac
