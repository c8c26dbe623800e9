// The OpenGL paths as architectures.
#pragma once

#include <memory>
#include <vector>

#include "gl/canvas.hpp"
#include "gl/pipeline/texel_banks.hpp"
#include "scene/renderer.hpp"

namespace cubesim::gl {

enum class Path : std::uint8_t { kSlices2d, kSlices3d, kSweepPlanes, kMarchingCubes };

/// Leaves a frame in the canvas's frame buffer. Returns the triangles of a surface, if it has one.
std::uint64_t draw_frame(Path path, const Canvas& canvas);

/// On the emulator. It keeps a reference to the settings.
std::unique_ptr<Renderer> make_renderer(Path path, const Settings& settings, const Banking& banking,
                                        const Series& series, std::vector<Vertex> clip_solid,
                                        int threads);

}  // namespace cubesim::gl
