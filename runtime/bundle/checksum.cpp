#include "runtime/bundle/checksum.hpp"

#include <openssl/sha.h>

namespace takt::runtime {

static_assert(checksum_size == SHA256_DIGEST_LENGTH);

std::string checksum(std::string_view bytes) {
  std::string digest(checksum_size, 0);
  SHA256(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(),
         reinterpret_cast<unsigned char*>(digest.data()));
  return digest;
}

}  // namespace takt::runtime
