// Standard error during a run: warnings, and on a terminal a progress bar with the time left.
#pragma once

#include <chrono>
#include <mutex>
#include <optional>
#include <string>

#include "base/run_context.hpp"
#include "cli/options.hpp"

namespace cubesim::cli {

class Console {
 public:
  /// Also applies --threads and --simd.
  explicit Console(const Options& options);
  ~Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  [[nodiscard]] const RunContext& context() const { return context_; }
  /// Takes the bar off the screen, also one that a child process drew.
  void clear();

 private:
  using Time = std::chrono::steady_clock::time_point;
  void show(double share);

  RunContext context_;
  std::mutex mutex_;
  std::optional<Time> start_;
  double start_share_ = 0;
  Time drawn_at_;
  bool terminal_;
};

}  // namespace cubesim::cli
