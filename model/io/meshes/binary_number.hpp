// Numbers in a file's bytes.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstring>

#include "io/sample_type.hpp"

namespace cubesim::io {

inline double load_number(const char* at, const SampleType& type,
                          std::endian order = std::endian::little) {
  std::array<std::byte, sizeof(double)> bytes{};
  const std::size_t size = std::min(type.bytes, bytes.size());
  std::memcpy(bytes.data(), at, size);
  if (order != std::endian::native) std::ranges::reverse(std::span(bytes).first(size));
  double value = 0;
  type.decode(bytes.data(), {&value, 1});
  return value;
}

inline std::uint32_t load_uint32(const char* at, std::endian order = std::endian::little) {
  static const SampleType& type = sample_type("uint32");
  return static_cast<std::uint32_t>(load_number(at, type, order));
}

}  // namespace cubesim::io
