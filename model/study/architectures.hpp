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

bool can_light(const std::string& architecture);
bool runs_on_a_card(const std::string& architecture);
/// What `pipelines` comes to for a volume of this size.
int pipelines_for(const Settings& settings, glm::ivec3 size);

/// The options of a rendering that name further files.
struct Extras {
  bool mesh = false;
  bool clip = false;
  bool surface = false;
};

/// Refuses combinations of settings that cannot run, before any file is read.
void check_render(const Settings& settings, Extras extras = {});

struct RendererRequest {
  Settings& settings;  ///< The machine's own are filled in, and are referred to.
  const Series& series;
  Placement placement;
  cube4::MovingMesh* mesh;  ///< A timed machine voxelizes it itself.
  const Mesh* clip;
  const RunContext& context;
};

std::unique_ptr<Renderer> make_renderer(const RendererRequest& request);

}  // namespace cubesim::study
