// Every unit and machine as an ordinary SystemC module, for a testbench with its own sc_clock and
// sc_start. docs/guides/pins.md is the guide.
#pragma once

#include "platform/pins/cube3.hpp"
#include "platform/pins/renderer.hpp"
#include "platform/pins/voxelizer.hpp"

namespace cubesim::pins {

/// An element of a port that has several side by side, with element 0 in its lowest bits.
template <class Value>
std::uint32_t element(const Value& port, int index, int bits) {
  if constexpr (std::is_integral_v<Value>) {
    return static_cast<std::uint32_t>(std::uint64_t{port} >> index * bits &
                                      ((std::uint64_t{1} << bits) - 1));
  } else {
    const int word = index * bits / 32;
    const std::uint64_t high = word + 1 < port.size() ? port.get_word(word + 1) : 0;
    return element((high << 32 | port.get_word(word)) >> index * bits % 32, 0, bits);
  }
}

template <class Value>
void set_element(Value& port, int index, int bits, std::uint32_t value) {
  const auto replace = [&](std::uint64_t in, int shift) {
    const std::uint64_t mask = ((std::uint64_t{1} << bits) - 1) << shift;
    return (in & ~mask) | (std::uint64_t{value} << shift & mask);
  };
  if constexpr (std::is_integral_v<Value>) {
    port = static_cast<Value>(replace(port, index * bits));
  } else {
    const int word = index * bits / 32;
    const bool straddles = index * bits % 32 + bits > 32;
    const std::uint64_t high = straddles ? port.get_word(word + 1) : 0;
    const std::uint64_t both = replace(high << 32 | port.get_word(word), index * bits % 32);
    port.set_word(word, static_cast<std::uint32_t>(both));
    if (straddles) port.set_word(word + 1, static_cast<std::uint32_t>(both >> 32));
  }
}

}  // namespace cubesim::pins
