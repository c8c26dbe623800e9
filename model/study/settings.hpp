// Every layer's settings, together: what config.toml holds.
#pragma once

#include <string>
#include <vector>

#include "base/statistics.hpp"
#include "cosim/choice.hpp"
#include "cost/settings.hpp"
#include "cube3/settings.hpp"
#include "cube4/settings.hpp"
#include "gl/settings.hpp"
#include "io/volumes/volume_reader.hpp"
#include "memory/settings.hpp"
#include "params/table.hpp"
#include "reference/ray_caster.hpp"
#include "scene/mesh_settings.hpp"
#include "scene/scene.hpp"
#include "sim/settings.hpp"
#include "study/series_settings.hpp"

namespace cubesim::study {

struct Settings {
  Settings() { sim.runs_ahead = true; }

  std::string arch = "cube3";
  std::string engine = "systemc";
  std::string search = "none";  ///< view.search.
  sim::Settings sim;
  memory::Settings memory;
  cube3::Settings cube3;
  cube4::Settings voxelizer;
  cost::Settings cost;
  gl::Settings gl;
  SceneSettings scene;
  MeshSettings mesh;
  SeriesSettings series;
  reference::RayCasterSettings ray_caster;
  io::InputSettings input;

  // --rtl and --check. They change no result, so they are not parameters.
  std::vector<std::string> rtl_units;
  bool check = false;
  hdl::Sources rtl_sources;  ///< --rtl-dir.

  /// --check alone checks the whole machine.
  [[nodiscard]] cosim::Choice rtl_choice() const {
    return {engine == "rtl" || (check && rtl_units.empty()), rtl_units, check, rtl_sources};
  }
  void report_rtl_units(Statistics& stats) const;
  /// Refuses options that the engine has no use for, and a memory that cannot be.
  void check_engine() const;

  /// The table refers to this object.
  params::Table table();
};

}  // namespace cubesim::study
