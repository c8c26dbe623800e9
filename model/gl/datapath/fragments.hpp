// All that happens to a fragment: the tests, the texture, the colour table and the blend.
#pragma once

#include <cstdint>

#include "gl/pipeline/frame_buffer.hpp"
#include "gl/pipeline/texel_banks.hpp"
#include "gl/pipeline/triangle.hpp"

namespace cubesim::gl {

struct FragmentCounts {
  std::uint64_t covered = 0;
  std::uint64_t shaded = 0;  ///< Those that passed the stencil and the depth test.
};

/// Draws some rows of a triangle. `banks` may be null. Every instruction set gives the same bits.
FragmentCounts rasterize(const State& state, const WindowTriangle& triangle, Span rows,
                         FrameBuffer& buffer, TexelBanks* banks);

}  // namespace cubesim::gl
