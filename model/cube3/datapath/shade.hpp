// The ABC shader's arithmetic: gradient, classification and light, for each sample of a ray.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "cube3/datapath/abc_planes.hpp"
#include "cube3/datapath/items.hpp"
#include "cube3/host/shading_tables.hpp"

namespace cubesim::cube3 {

/// Writes four rows, `stride` apart, each with room for the lanes rounded up to a vector.
void shade(const ShadingTables& tables, const RayBundle& bundle, std::uint16_t* rgba,
           std::ptrdiff_t stride, Leaves& leaves);

/// The gradient that shade() works from at one lane, along u, v and k: for measuring its error.
std::array<int, 3> gradient_at(const ShadingTables& tables, const RayBundle& bundle, int lane);

}  // namespace cubesim::cube3
