// The work that a netlist is given: volumes, views and meshes that are small enough for gate-level
// simulation. Those that check the fit have other volumes, meshes and views than those that make
// it.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "base/statistics.hpp"
#include "scene/volume.hpp"
#include "study/characterize/design_points.hpp"

namespace cubesim::study {

struct Trial {
  /// In this process, which can then simulate nothing else.
  [[nodiscard]] Statistics run(Settings& settings) const;
  [[nodiscard]] Statistics run_in_child(const Settings& settings) const;

  std::string input;  ///< A built-in mesh, or what the volume is.
  std::string assignments;
  std::shared_ptr<const Volume> volume{};
};

/// Users' volumes, by name.
using Scans = std::map<std::string, std::shared_ptr<const Volume>>;

/// The same for the same point. Only one that is held out gets the scans.
std::vector<Trial> trials_for(const DesignPoint& point, const Scans& scans);

}  // namespace cubesim::study
