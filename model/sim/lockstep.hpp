// Compares the model with its RTL twin: each unit's state, handshakes and outputs, in every lane
// and every cycle. Data counts only while it is valid.
#pragma once

#include <deque>
#include <vector>

#include "sim/observer.hpp"
#include "sim/unit.hpp"

namespace cubesim::sim {

class Lockstep : public Observer {
 public:
  Lockstep(const sc_core::sc_module_name& name, const std::deque<Clock>& clocks, int lanes,
           const std::vector<Unit*>& model, const std::vector<Unit*>& rtl);

  /// Those that the Verilog drives. The others compare the model with itself.
  [[nodiscard]] std::size_t signals() const;

 private:
  Picoseconds observe() override;

  const std::deque<Clock>& clocks_;
  std::vector<std::pair<Probe, Probe>> pairs_;  ///< The model's, then the RTL's.
};

}  // namespace cubesim::sim
