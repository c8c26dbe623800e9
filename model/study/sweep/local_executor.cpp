#include "study/sweep/local_executor.hpp"

#include <set>

#include "base/child_pool.hpp"
#include "base/error.hpp"
#include "base/interrupt_hold.hpp"
#include "base/memory_limit.hpp"
#include "base/parallel.hpp"

namespace cubesim::study {

Failures run_locally(const Plan& plan, const std::vector<const Point*>& points,
                     const std::filesystem::path& folder, std::optional<int> jobs,
                     bool shares_spare_cores, const RunContext& context) {
  const int cores = available_threads();
  const int count = static_cast<int>(points.size());
  const auto work = [&](std::size_t index) {
    // The shares add up to `cores`.
    const int share = shares_spare_cores ? (cores + static_cast<int>(index)) / count : 0;
    const PointFolder results(folder, *points[index]);
    results.clear();
    Child::Parts warnings;
    results.run(plan, {.threads = std::max(share, context.threads),
                       .warn = [&](const std::string& text) { warnings.push_back(text); }});
    return warnings;
  };

  double free_bytes = 0;     // When no point last ran.
  double underestimate = 1;  // The most that a point has needed, over its guess.
  const auto has_room = [&](std::size_t index, const std::vector<std::size_t>& running) {
    if (running.empty()) free_bytes = free_memory();
    double bytes = points[index]->bytes;
    for (const std::size_t other : running) bytes += points[other]->bytes;
    return bytes * underestimate <= free_bytes;
  };

  Failures failures;
  std::vector<std::size_t> interrupted;
  std::set<std::string> warned;
  double ended = 0;
  const auto on_end = [&](std::size_t index, Child& child) {
    const Point& point = *points[index];
    try {
      for (const std::string& warning : child.result()) {
        if (warned.insert(warning).second) context.warn(warning);
      }
    } catch (const std::runtime_error& error) {
      // The interrupt reached the point too, which is no failure.
      if (InterruptHold::pending()) return interrupted.push_back(index);
      failures[point.id] = error.what();
      PointFolder(folder, point).note_failure(error.what());
    }
    underestimate = std::max(underestimate, child.peak_bytes() / point.bytes);
    context.progress(++ended / count);
  };

  context.progress(0);
  const ChildPool pool{jobs.value_or(std::max(cores / context.threads, 1)), work, on_end, has_room,
                       InterruptHold::pending};
  for (const std::size_t index : pool.run(points.size())) interrupted.push_back(index);
  for (const std::size_t index : interrupted) {
    const PointFolder point(folder, *points[index]);
    if (!point.results()) point.clear();  // It may have finished just in time.
  }
  return failures;
}

}  // namespace cubesim::study
