#include "study/sweep/back_off.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/interrupt_hold.hpp"

namespace cubesim::study {

void BackOff::after_failure(const std::string& cause) {
  if (!failing_) {
    failing_.emplace();
    pause_ = seconds_ / 600;
    if (seconds_ > 0)
      context_.warn(fmt::format("{}; trying again for up to {} s", cause, seconds_));
  }
  if (failing_->seconds() >= seconds_) {
    throw RunError("{}; gave up after {} s (--retry-time), and the same command carries on", cause,
                   seconds_);
  }
  InterruptHold::sleep(pause_);
  if (InterruptHold::pending()) throw RunError("interrupted");
  pause_ = std::min(2 * pause_, seconds_ / 10);
}

}  // namespace cubesim::study
