// The MC slicing paper's experiment: the host's time for proxy geometry alone.
#pragma once

#include "gl/slicer.hpp"

namespace cubesim::gl {

struct ProxyTiming {
  double seconds_a_slice;
  double vertices_a_slice;
};

/// Slices the paper's 512 x 512 x 106 box, 16 times a voxel, from many sides.
ProxyTiming time_proxy_method(ProxyMethod method);

}  // namespace cubesim::gl
