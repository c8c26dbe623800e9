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

/// The SystemC modules, every cycle. A process can make one in its life.
std::unique_ptr<Engine> make_systemc_engine(const Settings& settings, const sim::Settings& sim,
                                            const memory::Settings& memory,
                                            const RunContext& context);

}  // namespace cubesim::cube3
