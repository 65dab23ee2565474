#include "core/format/checksum.h"

#include <gtest/gtest.h>
#include <openssl/evp.h>

#include <string>

namespace ac {
namespace {

// FIPS 180-2's example of a million letters, which takes many slices.
TEST(Checksum, IsSha256WhateverOpenSslIsConfiguredToAllow) {
  constexpr Checksum kExpected{0xcd, 0xc7, 0x6e, 0x5c, 0x99, 0x14, 0xfb, 0x92, 0x81, 0xa1, 0xc7,
                               0xe2, 0x84, 0xd7, 0x3e, 0x67, 0xf1, 0x80, 0x9a, 0x48, 0xa4, 0x97,
                               0x20, 0x0e, 0x04, 0x6d, 0x39, 0xcc, 0xc7, 0x11, 0x2c, 0xd0};
  HeapHost host;
  ASSERT_EQ(EVP_set_default_properties(nullptr, "provider=absent"), 1);
  EXPECT_EQ(EVP_MD_fetch(nullptr, "SHA256", nullptr), nullptr);
  EXPECT_EQ(sha256(host, std::string(1'000'000, 'a')), kExpected);
  EVP_set_default_properties(nullptr, "");
}

}  // namespace
}  // namespace ac
