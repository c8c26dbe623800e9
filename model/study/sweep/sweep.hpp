// A job at every combination of some parameters' values. The same call carries on where the last
// one stopped.
#pragma once

#include "study/sweep/execution.hpp"

namespace cubesim::study {

struct SweepTally {
  [[nodiscard]] std::size_t finished() const {
    return points - failures.size() - queued - waiting - interrupted;
  }

  std::size_t points = 0;
  std::size_t kept = 0;         ///< Finished before this call.
  std::size_t queued = 0;       ///< On the cluster still.
  std::size_t waiting = 0;      ///< Yet to be submitted to it.
  std::size_t interrupted = 0;  ///< Stopped or never started, because of an interrupt.
  std::vector<std::pair<std::string, std::string>>
      failures;  ///< Each point in words, and the cause.
};

/// Writes results.csv and sweep.json. Each point has `context.threads`. Under an InterruptHold, an
/// interrupt stops the points on this computer, and the files are written for those that finished.
SweepTally sweep(const Plan& plan, const Execution& execution, const std::filesystem::path& folder,
                 const RunContext& context);

}  // namespace cubesim::study
