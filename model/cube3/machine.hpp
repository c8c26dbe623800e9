// Cube-3's top: the units, the host's end, and the channels between them.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "cube3/engine.hpp"
#include "cube3/fast_forward.hpp"
#include "cube3/host/chip_driver.hpp"
#include "cube3/host_link.hpp"
#include "memory/second_port.hpp"
#include "sim/assembly.hpp"

namespace cubesim::cube3 {

/// What a unit, the model's or a substitute, gets from the machine and leaves with it.
struct Socket {
  sim::Clock& clock;
  sim::Clock& bus_clock;
  /// Each is called before every pass, while the machine is empty.
  std::vector<std::function<void(const Pass&)>> starts;
  std::function<memory::AccessCounts()> frame_buffer_counts;
  std::function<memory::AccessCounts()> buffer_counts;
  /// Loads the chip, after the starts, and returns the cycles that took.
  std::function<sim::Cycle(const Pass&, const Program&)> load;
};

class Machine final : public sc_core::sc_module {
 public:
  Machine(const sc_core::sc_module_name& name, sim::Simulation& simulation,
          const MachineSettings& settings, const Substitution& substitution);

  void start(const Pass& pass, BasePlane& plane);
  /// Of all passes so far.
  [[nodiscard]] sim::Cycle setup_cycles() const { return setup_cycles_; }
  [[nodiscard]] double share_done() const { return host_->share_done(); }
  [[nodiscard]] bool done() const { return host_->done(); }
  [[nodiscard]] std::uint64_t conflicts() const { return socket_.frame_buffer_counts().conflicts; }
  /// Null unless the series is streamed.
  [[nodiscard]] memory::SecondPort* second_port() const { return second_port_; }
  /// `stats` must have the run's cycles already.
  void conclude(Statistics& stats);

 private:
  template <class Model, class... Arguments>
  sim::Unit& add(const char* name, Model*& model, sim::Clock& clock, Arguments&&... arguments);
  /// Returns the last.
  sim::Unit& add_units(const MachineSettings& settings);
  void add_fast_forward(const MachineSettings& settings);
  void add_controller(const MachineSettings& settings);
  /// Leads the sequencer's requests to the frame buffer, through the controller if there is one.
  void connect_requests(sim::Unit& from, const char* output, sim::Unit& to);

  const Substitution& substitution_;
  Socket socket_;
  ChipDriver driver_;
  sim::Cycle setup_cycles_ = 0;
  sim::Assembly parts_;
  memory::Controller* controller_ = nullptr;
  memory::SecondPort* second_port_ = nullptr;
  const Frame* frame_ = nullptr;
  HostLink* host_ = nullptr;
  Units units_{};
  std::optional<FastForward> fast_forward_;
};

}  // namespace cubesim::cube3
