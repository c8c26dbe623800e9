// From the host's numbers to a machine's. Qn is fixed point with n bits of fraction.
#pragma once

#include <glm/vec3.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>

#include "rtl/cube_pkg.hpp"

namespace cubesim::cube {

/// A whole voxel, as an interpolation weight.
inline constexpr int kWeightOne = 1 << kWeightBits;

using Q15Vector = std::array<std::int16_t, 3>;

/// Saturates. Signed values stop short of the most negative, which has no opposite.
template <class T>
T to_fixed(double value, int fraction_bits) {
  constexpr double kMost = std::numeric_limits<T>::max();
  const double scaled =
      std::clamp(value * (1 << fraction_bits), std::is_signed_v<T> ? -kMost : 0, kMost);
  return static_cast<T>(scaled + std::copysign(0.5, scaled));
}

inline Q15Vector to_q15(glm::dvec3 vector) {
  return {to_fixed<std::int16_t>(vector.x, 15), to_fixed<std::int16_t>(vector.y, 15),
          to_fixed<std::int16_t>(vector.z, 15)};
}

}  // namespace cubesim::cube
