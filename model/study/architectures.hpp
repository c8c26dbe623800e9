// The architectures that can render, and what each can be asked for.
#pragma once

#include <memory>

#include "cube4/moving_mesh.hpp"
#include "scene/renderer.hpp"
#include "study/settings.hpp"

namespace cubesim::study {

params::Names architecture_names();

/// Whether the settings' architecture and engine count cycles.
bool is_timed(const Settings& settings);

/// Refuses combinations of settings that cannot run, before any file is read.
void check_render(const Settings& settings, bool with_mesh = false);

/// Fills in the machine's settings that depend on the series, and refers to them. A timed machine
/// voxelizes the mesh itself.
std::unique_ptr<Renderer> make_renderer(Settings& settings, const Series& series,
                                        cube4::MovingMesh* mesh, const RunContext& context);

}  // namespace cubesim::study
