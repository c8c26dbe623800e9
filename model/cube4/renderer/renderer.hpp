// Cube-4, as its host runs it: for each frame, set up, have the volume projected, and warp.
#pragma once

#include <memory>

#include "cube4/renderer/engine.hpp"
#include "scene/renderer.hpp"

namespace cubesim::cube4::renderer {

std::unique_ptr<Renderer> make_renderer(std::unique_ptr<Engine> engine);

}  // namespace cubesim::cube4::renderer
