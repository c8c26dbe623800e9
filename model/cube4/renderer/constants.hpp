// The renderer's latencies, in cycles from taking an entry to offering its result. They are the
// Verilog's, from renderer_pkg.sv.
#pragma once

#include "rtl/renderer_pkg.hpp"

namespace cubesim::cube4::renderer {

using cubesim::renderer::kCutFilterLatency;
using cubesim::renderer::kFetchLatency;
using cubesim::renderer::kIndexBits;
using cubesim::renderer::kInterpolatorLatency;
using cubesim::renderer::kShaderLatency;
using cubesim::renderer::kSliceBufferLatency;
using cubesim::renderer::kValueBits;

}  // namespace cubesim::cube4::renderer
