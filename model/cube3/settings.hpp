// Cube-3's own parameters.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "cube3/constants.hpp"
#include "params/table.hpp"

namespace cubesim::cube3 {

enum class Interpolation : std::uint8_t { kSheared, kExact };

struct Settings {
  int gradient = 12;
  Interpolation interpolation = Interpolation::kSheared;
  std::optional<double> offset;
  std::optional<double> bus_mhz;
  int bus_cycles_per_beam = 1;
  std::string buffer_mapping = "skewed";
  int buffers = kSkewedBuffers;
  int gradient_levels = kMostGradientLevels;  ///< Cube-4's renderer has the same shader.

  void bind(params::Table& table);
};

}  // namespace cubesim::cube3
