// Writes the waveform of a simulation, and a GTKWave layout beside it. An interrupt leaves both
// under other names: wave.partial.fst and wave.partial.gtkw for wave.fst.
//
// What a signal shows in a cycle is what a flip-flop would sample at the edge that ends it.
#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <systemc>
#include <vector>

#include "base/interrupt_hold.hpp"
#include "base/pending_file.hpp"
#include "base/run_context.hpp"
#include "sim/observer.hpp"
#include "sim/unit.hpp"
#include "sim/wave_writer.hpp"

namespace cubesim::sim {

class Tracer : public Observer {
 public:
  /// The first clock is the main one, in whose cycles the window is given.
  Tracer(const sc_core::sc_module_name& name, const std::string& top, const Settings& settings,
         const std::deque<Clock>& clocks, const std::vector<Unit*>& units);

  /// Gives the files their names, and warns if the waveform is not all that was asked for.
  void close(const RunContext& context);

 private:
  Picoseconds observe() override;
  /// Returns when a signal that keeps its own time may change next.
  Picoseconds sample();
  void end_waveform();
  /// On another thread, while the simulation may be anywhere.
  void keep_partial(const RunContext& context);
  [[nodiscard]] Picoseconds next_clock_change() const;

  const TraceSettings& settings_;
  const std::deque<Clock>& clocks_;
  ProbeList probes_;
  std::vector<Probe::Reading> shown_;
  PendingFile file_;
  PendingFile layout_;
  std::unique_ptr<WaveWriter> writer_;
  Picoseconds sampled_at_ = kNever;
  bool ended_ = false;
  std::mutex writing_;  ///< Guards the files, the writer and the two fields above.
  std::optional<InterruptRescue> rescue_;
};

}  // namespace cubesim::sim
