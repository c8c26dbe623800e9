#include "base/digest.hpp"

#include <fmt/format.h>
#include <xxhash.h>

namespace cubesim {

Digest& Digest::add(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  hashes_.append(reinterpret_cast<const char*>(&hash), sizeof hash);
  return *this;
}

std::string Digest::text() const {
  const XXH128_hash_t hash = XXH3_128bits(hashes_.data(), hashes_.size());
  return fmt::format("{:016x}{:04x}", hash.high64, hash.low64 >> 48);
}

}  // namespace cubesim
