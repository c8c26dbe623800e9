#include "study/sweep/local_executor.hpp"

#include <list>
#include <set>

#include "base/child.hpp"
#include "base/error.hpp"
#include "base/interrupt_hold.hpp"
#include "base/memory_limit.hpp"
#include "base/parallel.hpp"

namespace cubesim::study {
namespace {

class Pool {
 public:
  Pool(const Plan& plan, const std::filesystem::path& folder, int jobs, const RunContext& context)
      : plan_(plan), folder_(folder), jobs_(jobs), context_(context) {}

  [[nodiscard]] bool empty() const { return running_.empty(); }

  [[nodiscard]] bool has_room_for(const Point& point) const {
    double bytes = point.bytes;
    for (const Running& each : running_) bytes += each.point->bytes;
    return empty() ||
           (static_cast<int>(running_.size()) < jobs_ && bytes * underestimate_ <= memory_);
  }

  void start(const Point& point, int threads) {
    const PointFolder results(folder_, point);
    results.clear();
    if (empty()) memory_ = free_memory();
    running_.emplace_back(&point, [&] {
      Child::Parts warnings;
      results.run(plan_, {.threads = threads,
                          .warn = [&](const std::string& text) { warnings.push_back(text); }});
      return warnings;
    });
  }

  /// Returns whether one has ended.
  bool wait() {
    std::vector<Child*> children;
    children.reserve(running_.size());
    for (Running& each : running_) children.push_back(&each.child);
    const int place = Child::wait_for_any(children, InterruptHold::kLookMilliseconds);
    if (place < 0) return false;
    const auto ended = std::next(running_.begin(), place);
    try {
      for (const std::string& warning : ended->child.result()) {
        if (warned_.insert(warning).second) context_.warn(warning);
      }
    } catch (const std::runtime_error& error) {
      if (InterruptHold::pending()) return false;  // It reached the point too, which is no failure.
      failures[ended->point->id] = error.what();
      PointFolder(folder_, *ended->point).note_failure(error.what());
    }
    underestimate_ = std::max(underestimate_, ended->child.peak_bytes() / ended->point->bytes);
    running_.erase(ended);
    return true;
  }

  /// Stops the points that still run, and removes their folders unless they have just finished.
  void stop() {
    while (!empty()) {
      const PointFolder point(folder_, *running_.front().point);
      running_.pop_front();
      if (!point.results()) point.clear();
    }
  }

  Failures failures;

 private:
  struct Running {
    Running(const Point* which, const std::function<Child::Parts()>& work)
        : point(which), child(work) {}
    const Point* point;
    Child child;
  };

  const Plan& plan_;
  const std::filesystem::path& folder_;
  int jobs_;
  const RunContext& context_;
  double memory_ = 0;         ///< What was free when no point last ran.
  double underestimate_ = 1;  ///< The most that a point has needed, over its guess.
  std::list<Running> running_;
  std::set<std::string> warned_;
};

}  // namespace

Failures run_locally(const Plan& plan, const std::vector<const Point*>& points,
                     const std::filesystem::path& folder, std::optional<int> jobs,
                     bool shares_spare_cores, const RunContext& context) {
  const int cores = available_threads();
  const int count = static_cast<int>(points.size());
  Pool pool(plan, folder, jobs.value_or(std::max(cores / context.threads, 1)), context);
  double ended = 0;
  context.progress(0);
  for (int next = 0; (next < count || !pool.empty()) && !InterruptHold::pending();) {
    if (next < count && pool.has_room_for(*points[next])) {
      const int share =
          shares_spare_cores ? (cores + next) / count : 0;  // These add up to `cores`.
      pool.start(*points[next++], std::max(share, context.threads));
    } else if (pool.wait()) {
      context.progress(++ended / count);
    }
  }
  pool.stop();
  return pool.failures;
}

}  // namespace cubesim::study
