// A simulation of one machine, some of whose units may be substitutes, and for --check of the
// model's own machine beside it.
#pragma once

#include <memory>
#include <utility>

#include "sim/simulation.hpp"
#include "sim/substitution.hpp"

namespace cubesim::sim {

/// A Machine is made from a name, the simulation, its settings and a substitution.
template <class Machine, class Socket>
class Twins {
 public:
  template <class MachineSettings>
  Twins(const char* name, const MachineSettings& settings, Substitution<Socket> substitution,
        const RunContext& context)
      : substitution_(std::move(substitution)),
        simulation(name, settings.sim, context),
        machine("machine", simulation, settings, substitution_) {
    if (!substitution_.check) return;
    simulation.begin_twin();
    twin = std::make_unique<Machine>("twin", simulation, settings, none_);
  }

 private:
  Substitution<Socket> substitution_;
  Substitution<Socket> none_;

 public:
  Simulation simulation;
  Machine machine;
  std::unique_ptr<Machine> twin;
};

}  // namespace cubesim::sim
