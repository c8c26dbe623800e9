// The area, the energy and the highest clock of a timed run's machine.
#pragma once

#include <glm/vec3.hpp>
#include <optional>
#include <string>

#include "base/run_context.hpp"
#include "base/statistics.hpp"
#include "scene/volume.hpp"
#include "study/settings.hpp"

namespace cubesim::study {

/// What is known of a machine without a simulation.
struct ChipCost {
  double area_mm2;  ///< Logic and SRAM.
  double max_mhz;   ///< For clock.mhz.
  std::optional<double> bus_max_mhz;
  /// At the settings' clock, with nothing to do. No run of this machine takes less.
  double idle_watts;
};

/// `machine` is cube3, cube4 or voxelizer. The settings must have their `pipelines`.
ChipCost chip_cost(const std::string& machine, const Settings& settings, glm::ivec3 size);

/// The value that cost.activity takes for this volume.
double measure_activity(const Volume& volume);

}  // namespace cubesim::study
