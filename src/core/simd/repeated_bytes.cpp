#include "core/simd/repeated_bytes.h"

namespace ac {

alignas(32) constinit const RepeatedBytes kRepeatedBytes = [] {
  RepeatedBytes vectors{};
  for (unsigned byte = 0; byte < vectors.size(); ++byte) vectors[byte].fill(byte);
  return vectors;
}();

}  // namespace ac
