#include "study/sweep/execution.hpp"

#include "study/sweep/local_executor.hpp"

namespace cubesim::study {

Unfinished execute(const Plan& plan, const std::vector<Point>& points, const Execution& execution,
                   const std::filesystem::path& folder, const RunContext& context) {
  std::vector<const Point*> open;
  std::set<std::string> ids;
  for (const Point& point : points) {
    if (!PointFolder(folder, point).results() && ids.insert(point.id).second)
      open.push_back(&point);
  }
  if (execution.slurm)
    return run_on_slurm(plan, open, folder, *execution.slurm, execution.jobs, context);
  return {run_locally(plan, open, folder, execution.jobs, execution.shares_spare_cores, context),
          {}};
}

}  // namespace cubesim::study
