// Shares a pass among host threads.
#pragma once

#include <vector>

#include "base/span.hpp"
#include "cube4/host/triangle_setup.hpp"

namespace cubesim::cube4 {

/// Cuts the volume's slices into at most `count` runs, none empty, that hold about as much work
/// each.
std::vector<Span> balanced_slabs(const Pass& pass, int count);

}  // namespace cubesim::cube4
