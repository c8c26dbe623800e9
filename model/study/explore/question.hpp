// What `cubesim explore` is asked.
#pragma once

#include <set>

#include "study/sweep/plan.hpp"

namespace cubesim::study::explore {

enum class Objective : std::uint8_t { kArea, kPower };

struct Question {
  [[nodiscard]] bool renders() const { return job.kind == Job::Kind::kRender; }

  Job job;
  SettingsOnPreset on_preset;
  double rate;  ///< Frames a second, or for the voxelizer meshes.
  Objective objective;
  std::vector<params::Axis> axes;  ///< The user's. One without values asks for the usual ones.
  std::set<std::string> held;      ///< The keys that the user set.
};

}  // namespace cubesim::study::explore
