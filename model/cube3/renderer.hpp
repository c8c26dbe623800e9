// Cube-3, as its host runs it: for each frame, set up each base plane, have it projected, warp it.
#pragma once

#include <memory>

#include "cube3/engine.hpp"
#include "cube3/settings.hpp"
#include "scene/renderer.hpp"

namespace cubesim::cube3 {

/// Keeps a reference to the settings.
std::unique_ptr<Renderer> make_renderer(const Settings& settings, std::unique_ptr<Engine> engine);

}  // namespace cubesim::cube3
