// Cube-3's top: the units, the host's end, and the channels between them.
#pragma once

#include <functional>
#include <vector>

#include "cube3/engine.hpp"
#include "cube3/host_link.hpp"
#include "memory/banked_memory.hpp"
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
};

class Machine final : public sc_core::sc_module {
 public:
  Machine(const sc_core::sc_module_name& name, sim::Simulation& simulation,
          const MachineSettings& settings, const Substitution& substitution);

  void start(const Pass& pass, BasePlane& plane);
  [[nodiscard]] double share_done() const { return host_->share_done(); }
  /// `stats` must have the run's cycles already.
  void report(Statistics& stats) const;

 private:
  template <class Model, class... Arguments>
  sim::Unit& add(const char* name, sim::Clock& clock, Arguments&&... arguments);
  /// Returns the last.
  sim::Unit& add_units(const MachineSettings& settings);

  const Substitution& substitution_;
  Socket socket_;
  sim::Assembly parts_;
  HostLink* host_ = nullptr;
};

}  // namespace cubesim::cube3
