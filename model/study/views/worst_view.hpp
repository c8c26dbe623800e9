// --worst-view: the search, on the machine that some settings describe.
#pragma once

#include <string>

#include "study/render_run.hpp"

namespace cubesim::study {

struct WorstView {
  Statistics stats;
  std::string views_csv;  ///< Each direction that was simulated.
  std::string map_csv;    ///< A regular grid, interpolated between those.
};

/// Sets the settings' azimuth and elevation. Each direction runs in a process of its own,
/// `context.threads` at once, so this process must not have used threads or SystemC.
WorstView turn_to_worst_view(VolumeSource& source, const Meshes& meshes, Settings& settings,
                             const RunContext& context);

}  // namespace cubesim::study
