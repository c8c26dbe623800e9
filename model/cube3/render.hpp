// A frame on Cube-3, as its host runs it: set up each base plane, have it projected, warp it.
#pragma once

#include "base/run_context.hpp"
#include "base/statistics.hpp"
#include "cube3/engine.hpp"
#include "cube3/settings.hpp"
#include "scene/image.hpp"
#include "scene/scene.hpp"

namespace cubesim::cube3 {

/// Adds the frame's figures, and the engine's, to `stats`.
Image render(const Scene& scene, const Settings& settings, Engine& engine,
             const RunContext& context, Statistics& stats);

}  // namespace cubesim::cube3
