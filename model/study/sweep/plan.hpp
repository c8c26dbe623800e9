// A sweep's points, all validated. Each is named by a fingerprint of this program, of the inputs
// and of every parameter, so a result can be found again and a stale one never is.
#pragma once

#include <map>

#include "io/file_watch.hpp"
#include "params/sweep_axes.hpp"
#include "study/job.hpp"

namespace cubesim::study {

struct Point {
  std::string id;
  std::vector<std::string> assignments;
  double bytes = 0;  ///< Of this computer's memory, at a guess.
};

struct Plan {
  /// The job with a point's preset, input and parameters.
  [[nodiscard]] Job job_for(const Point& point) const;

  Job job;
  std::vector<params::Axis> axes;
  std::map<std::string, Settings> presets;  ///< The job's settings on each preset that is varied.
  std::vector<Point> points;                ///< The last axis varies fastest.
  std::vector<io::FileState> files;         ///< As they were when their fingerprint was taken.
};

/// Gives the job's settings as they are when they start from the named preset.
using SettingsOnPreset = std::function<Settings(const std::string&)>;

/// Throws InputError, naming the point, if the settings of any cannot run.
Plan make_plan(const Job& job, const std::vector<params::Axis>& axes,
               const SettingsOnPreset& on_preset, const RunContext& context);

std::string describe(const Point& point);

}  // namespace cubesim::study
