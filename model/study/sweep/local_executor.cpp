#include "study/sweep/local_executor.hpp"

#include <list>
#include <set>

#include "base/child.hpp"
#include "base/error.hpp"
#include "base/memory_limit.hpp"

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

  void start(const Point& point) {
    const PointFolder results(folder_, point);
    results.clear();
    running_.emplace_back(&point, [&] {
      Child::Parts warnings;
      results.run(plan_, {.threads = context_.threads,
                          .warn = [&](const std::string& text) { warnings.push_back(text); }});
      return warnings;
    });
  }

  /// Returns whether one has ended.
  bool wait() {
    std::vector<Child*> children;
    children.reserve(running_.size());
    for (Running& each : running_) children.push_back(&each.child);
    const int place = Child::wait_for_any(children, -1);
    if (place < 0) return false;
    const auto ended = std::next(running_.begin(), place);
    try {
      for (const std::string& warning : ended->child.result()) {
        if (warned_.insert(warning).second) context_.warn(warning);
      }
    } catch (const std::runtime_error& error) {
      failures[ended->point->id] = error.what();
      PointFolder(folder_, *ended->point).note_failure(error.what());
    }
    underestimate_ = std::max(underestimate_, ended->child.peak_bytes() / ended->point->bytes);
    running_.erase(ended);
    return true;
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
  double memory_ = free_memory();
  double underestimate_ = 1;  ///< The most that a point has needed, over its guess.
  std::list<Running> running_;
  std::set<std::string> warned_;
};

}  // namespace

Failures run_locally(const Plan& plan, const std::vector<const Point*>& points,
                     const std::filesystem::path& folder, int jobs, const RunContext& context) {
  Pool pool(plan, folder, jobs, context);
  double ended = 0;
  context.progress(0);
  for (auto next = points.begin(); next != points.end() || !pool.empty();) {
    if (next != points.end() && pool.has_room_for(**next)) {
      pool.start(**next++);
    } else if (pool.wait()) {
      context.progress(++ended / static_cast<double>(points.size()));
    }
  }
  return pool.failures;
}

}  // namespace cubesim::study
