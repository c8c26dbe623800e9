// Hot voxels and fill values. In the range that maps onto 16 bits, they would squeeze the data into
// a few codes, and a high fill value would be drawn as the densest matter.
#pragma once

#include <optional>

#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

/// Bounds that hold the data, if some values lie far beyond it.
std::optional<ValueRange> bounds_without_strays(const ValueSummary& values);

}  // namespace cubesim::io
