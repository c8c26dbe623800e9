// Waveform signals that several of Cube-3's units have.
#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "base/span.hpp"
#include "sim/channel.hpp"
#include "sim/probe.hpp"

namespace cubesim::cube3 {

inline constexpr std::array kChannelPorts = {"red", "green", "blue", "alpha"};
inline constexpr std::array kCornerPorts = {"upper_left", "upper_right", "lower_left",
                                            "lower_right"};

inline std::uint16_t lane_of(const std::uint16_t* lanes, Span live, int lane) {
  return live.contains(lane) ? lanes[lane] : std::uint16_t{0};
}

/// Which partial ray is on the port.
template <class Item>
void add_ray_probes(sim::ProbeList& probes, const sim::Output<Item>& out) {
  probes.add_field(out, "scanline_o", 16, [](const Item& item) { return item.at.scanline; });
  probes.add_field(out, "ray_o", 16, [](const Item& item) { return item.at.ray; });
  probes.add_field(out, "slice_o", 16, [](const Item& item) { return item.at.slices.begin; });
}

}  // namespace cubesim::cube3
