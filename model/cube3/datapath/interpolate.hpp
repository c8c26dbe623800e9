// TRILIN's arithmetic: four interpolations along the discrete rays, then a bilinear one between.
#pragma once

#include "cube3/datapath/items.hpp"

namespace cubesim::cube3 {

/// `density` needs room for the lanes, rounded up to a vector. Each step rounds down.
void interpolate(const Neighbourhood& voxels, std::uint16_t* density, Samples& samples);

}  // namespace cubesim::cube3
