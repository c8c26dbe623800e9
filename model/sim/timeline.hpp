// Each unit's busy cycles over the course of a run, in 50 to 100 equal stretches. When the run
// outgrows them, neighbours are joined, so a run of any length costs a few hundred looks.
#pragma once

#include <systemc>
#include <vector>

#include "base/statistics.hpp"
#include "sim/unit.hpp"

namespace cubesim::sim {

class Timeline : public sc_core::sc_module {
 public:
  Timeline(const sc_core::sc_module_name& name, const Clock& clock,
           const std::vector<Unit*>& units);

  /// The cycle in which it next reads the ledgers.
  [[nodiscard]] Cycle next_look() const { return next_look_; }
  void report(Cycle cycles, Statistics& stats) const;

 private:
  SC_HAS_PROCESS(Timeline);
  void look();
  /// For each unit, in cycles of the main clock.
  [[nodiscard]] std::vector<double> busy_before(Cycle cycle) const;

  const Clock& clock_;
  std::vector<Unit::Account> accounts_;
  Cycle stretch_ = 1;
  Cycle next_look_ = 0;
  std::vector<std::vector<double>> looks_;  ///< At the start of each stretch.
};

}  // namespace cubesim::sim
