// The statistics that every run has: what ran, and how long this computer took over it.
#pragma once

#include <chrono>
#include <string>

#include "base/run_context.hpp"
#include "base/simd.hpp"
#include "base/statistics.hpp"
#include "hdl/cache.hpp"

namespace cubesim::study {

/// Starts the stopwatch.
class RunRecord {
 public:
  RunRecord(const std::string& arch, const std::string& engine, const RunContext& context)
      : threads_(context.threads) {
    hdl::build_settings().jobs = context.threads;
    stats_.add("schema_version", 1, "", "Rises only if a field changes its meaning or goes.");
    stats_.add("arch", arch, "", "The architecture.");
    stats_.add("engine", engine, "", "The engine.");
  }

  /// Runs a check that is no part of the simulation.
  template <class Work>
  void untimed(Work work) {
    const auto stopped = std::chrono::steady_clock::now();
    work();
    start_ += std::chrono::steady_clock::now() - stopped;
  }

  /// With the machine's own figures in the middle.
  [[nodiscard]] Statistics complete(const Statistics& machine) const {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
    Statistics stats = stats_;
    stats.append(machine);
    stats.add("host.seconds", elapsed.count() - (hdl::seconds_spent_building() - building_before_),
              "s",
              "Wall time of the simulation, without reading the input and writing the results.");
    stats.add("host.threads", threads_, "", "Threads allowed. The SystemC kernel uses one.");
    stats.add("host.simd", selected_simd(), "", "The vector instructions used.");
    return stats;
  }

 private:
  int threads_;
  double building_before_ = hdl::seconds_spent_building();
  Statistics stats_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace cubesim::study
