#include "wires/wire.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "base/error.hpp"

namespace cubesim::wires {
namespace {

static_assert(std::endian::native == std::endian::little, "signals are read as strings of bytes");

void write_bits(void* signal, int first, int bits, std::uint32_t value) {
  auto* bytes = static_cast<std::uint8_t*>(signal);
  if (bits == 16) {  // Most are.
    std::memcpy(bytes + first / 8, &value, 2);
    return;
  }
  std::uint64_t mask = ((std::uint64_t{1} << bits) - 1) << first % 8;
  std::uint64_t window = std::uint64_t{value} << first % 8 & mask;
  for (int byte = first / 8; mask != 0; ++byte, mask >>= 8, window >>= 8) {
    bytes[byte] = static_cast<std::uint8_t>((bytes[byte] & ~mask) | window);
  }
}

}  // namespace

std::uint32_t read_bits(const void* signal, int first, int bits) {
  const auto* bytes = static_cast<const std::uint8_t*>(signal);
  std::uint64_t window = 0;
  for (int byte = (first + bits - 1) / 8; byte >= first / 8; --byte) {
    window = window << 8 | bytes[byte];
  }
  return static_cast<std::uint32_t>(window >> first % 8 & ((std::uint64_t{1} << bits) - 1));
}

void Wire::require(int element) const {
  if (element < 0 || element >= elements_) [[unlikely]] {
    throw RunError("the Verilog's signal {} is too narrow: the simulator needs {} bits of it",
                   name_, sliced_ ? bits_ : (element + 1) * bits_);
  }
}

std::uint32_t Wire::get_bits(int element) const {
  require(element);
  return sliced_ ? read_bits(slices_[element], 0, bits_)
                 : read_bits(slices_.front(), element * bits_, bits_);
}

void Wire::set_bits(int element, std::uint32_t value) const {
  require(element);
  if (sliced_) {
    write_bits(slices_[element], 0, bits_, value);
    return;
  }
  for (void* slice : slices_) write_bits(slice, element * bits_, bits_, value);
}

bool Wire::any() const {
  return std::ranges::any_of(slices_,
                             [](const void* slice) { return read_bits(slice, 0, 1) != 0; });
}

}  // namespace cubesim::wires
