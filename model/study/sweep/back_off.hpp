// Pauses that grow, between the tries of something that fails for a while.
#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "base/run_context.hpp"

namespace cubesim::study {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

class BackOff {
 public:
  /// The pauses double from a 600th of `seconds` up to a tenth.
  BackOff(double seconds, const RunContext& context) : seconds_(seconds), context_(context) {}

  /// Warns of the first failure, and pauses. Throws RunError once the failures have lasted the
  /// whole time, or at an interrupt.
  void after_failure(const std::string& cause);
  void after_success() { failing_.reset(); }

 private:
  double seconds_;
  const RunContext& context_;
  std::optional<Stopwatch> failing_;
  double pause_ = 0;
};

}  // namespace cubesim::study
