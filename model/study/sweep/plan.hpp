// A sweep's points, all validated. Each is named by a fingerprint of this program, of the inputs
// and of every parameter, so a result can be found again and a stale one never is.
#pragma once

#include <map>
#include <set>

#include "base/digest.hpp"
#include "io/file_watch.hpp"
#include "params/sweep_axes.hpp"
#include "study/job.hpp"
#include "study/sweep/input_summary.hpp"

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

/// A point's job, with the table of its parameters. Making a table is most of what it costs to
/// check a point, so each point makes only one.
struct BoundJob {
  BoundJob(const Plan& plan, const Point& point);
  BoundJob(const BoundJob&) = delete;
  BoundJob& operator=(const BoundJob&) = delete;

  Job job;
  params::Table table;  ///< Refers to the job's settings.
};

/// Gives the job's settings as they are when they start from the named preset.
using SettingsOnPreset = std::function<Settings(const std::string&)>;

/// Checks and names points one at a time, for a caller that chooses them as it goes.
class Planner {
 public:
  /// Throws InputError for an axis with a bad value.
  Planner(const Job& job, const std::vector<params::Axis>& axes, const SettingsOnPreset& on_preset,
          const RunContext& context);

  /// It has no points.
  [[nodiscard]] const Plan& plan() const { return plan_; }
  /// Throws InputError, naming the point, if its settings cannot run.
  Point point(const std::vector<std::string>& assignments);
  /// Each set of files is read once.
  const InputSummary& summary_of(const BoundJob& bound);

 private:
  /// Of the file that cost.coefficients names. Throws InputError if it is no such file.
  const std::string& coefficients(const Job& job, const InputSummary& summary);
  void keep_files(const io::FileWatch& watch);

  Plan plan_;
  const RunContext& context_;
  Digest common_;
  std::set<std::filesystem::path> watched_;
  std::map<std::string, InputSummary> summaries_;
  std::map<std::string, std::string> coefficients_;  ///< Fingerprints, by file and machine.
};

/// Throws InputError, naming the point, if the settings of any cannot run.
Plan make_plan(const Job& job, const std::vector<params::Axis>& axes,
               const SettingsOnPreset& on_preset, const RunContext& context);

std::string describe(const Point& point);

}  // namespace cubesim::study
