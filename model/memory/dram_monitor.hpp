// One module's commands and bank states, as waveform signals in the DRAM's own time.
#pragma once

#include <functional>
#include <vector>

#include "memory/scheduler.hpp"
#include "sim/clock.hpp"
#include "sim/probe.hpp"

namespace cubesim::memory {

class DramMonitor {
 public:
  /// Has the module's scheduler decide all up to a clock. Returns the first in which it may have
  /// more to decide.
  using Decide = std::function<DramClock(DramClock)>;

  DramMonitor(const DramPart& part, const sim::Clock& clock, Decide decide);

  /// For the scheduler to write to.
  [[nodiscard]] std::vector<Issued>* log() { return &log_; }
  /// Takes the commands up to this clock from the log.
  void catch_up(DramClock clock);
  void add_probes(sim::ProbeList& probes);

 private:
  /// A bank is `passing` until `settles`, and then open or closed.
  struct Bank {
    std::int64_t row = DramDevice::kClosed;
    const char* passing = "";
    DramClock settles = 0;
  };

  void apply(const Issued& command);
  [[nodiscard]] DramClock next_change() const;
  void add_bus_probes(sim::ProbeList& probes, const std::string& prefix, int bus);

  const DramPart& part_;
  const sim::Clock& clock_;
  Decide decide_;
  std::vector<Issued> log_;
  DramClock present_ = -1;
  DramClock next_decision_ = 0;
  std::vector<Bank> banks_;
  std::vector<Issued> latest_;  ///< On each command bus.
};

}  // namespace cubesim::memory
