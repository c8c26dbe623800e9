// What runs Cube-3's datapath for the host. All engines give the same bits.
#pragma once

#include <functional>
#include <memory>

#include "base/run_context.hpp"
#include "base/statistics.hpp"
#include "cube3/host/base_plane.hpp"
#include "cube3/host/pass.hpp"
#include "memory/settings.hpp"
#include "sim/settings.hpp"

namespace cubesim::sim {
class Unit;
}

namespace cubesim::cube3 {

class Engine {
 public:
  using Progress = std::function<void(double)>;

  virtual ~Engine() = default;
  /// Projects the volume onto one base plane.
  virtual void project(const Pass& pass, BasePlane& plane, const Progress& progress) = 0;
  /// The figures of all passes together.
  virtual Statistics conclude() { return {}; }
};

/// No clock, and any number of threads.
std::unique_ptr<Engine> make_functional_engine(int threads);

struct MachineSettings {
  const Settings& cube3;
  const sim::Settings& sim;
  const memory::Settings& memory;
};

/// The name of all the units together, as one.
inline constexpr const char* kWholeMachine = "cube3";

struct Socket;

/// Puts other units, with the same ports, in the place of the model's.
struct Substitution {
  /// Gives the unit to use for a name, or null to keep the model's.
  std::function<std::unique_ptr<sim::Unit>(const std::string&, Socket&)> make;
  /// Runs the model's own machine beside it, in lockstep.
  bool check = false;
};

/// The SystemC modules, every cycle. A process can make one in its life.
std::unique_ptr<Engine> make_systemc_engine(const MachineSettings& settings,
                                            const Substitution& substitution,
                                            const RunContext& context);

}  // namespace cubesim::cube3
