// Every layer's settings, together: what config.toml holds.
#pragma once

#include <cstdint>

#include "cube3/settings.hpp"
#include "io/volume_reader.hpp"
#include "memory/settings.hpp"
#include "params/table.hpp"
#include "reference/ray_caster.hpp"
#include "scene/scene.hpp"
#include "sim/settings.hpp"

namespace cubesim::study {

struct Settings {
  std::string arch = "cube3";
  std::string engine = "systemc";
  sim::Settings sim;
  memory::Settings memory;
  cube3::Settings cube3;
  SceneSettings scene;
  reference::RayCasterSettings ray_caster;
  io::InputSettings input;

  /// The table refers to this object.
  params::Table table();
};

}  // namespace cubesim::study
