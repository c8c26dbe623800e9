// What runs Cube-3's datapath for the host. All engines give the same bits.
#pragma once

#include <functional>
#include <memory>

#include "base/run_context.hpp"
#include "base/statistics.hpp"
#include "cube3/host/pass.hpp"
#include "memory/settings.hpp"
#include "scene/renderer.hpp"
#include "sim/settings.hpp"
#include "sim/substitution.hpp"

namespace cubesim::cube3 {

class Engine {
 public:
  using Progress = std::function<void(double)>;

  virtual ~Engine() = default;
  /// As Renderer::next_frame().
  virtual int begin_frame(int wanted) { return wanted; }
  /// Projects the volume onto one base plane.
  virtual void project(const Pass& pass, BasePlane& plane, const Progress& progress) = 0;
  virtual std::optional<FrameTiming> end_frame() { return std::nullopt; }
  /// The figures of all passes together.
  virtual Statistics conclude() { return {}; }
};

/// No clock, and any number of threads.
std::unique_ptr<Engine> make_functional_engine(int threads);

struct MachineSettings {
  const Settings& cube3;
  const sim::Settings& sim;
  const memory::Settings& memory;
  Series series;

  /// Ideal memory with one user needs no controller: the frame buffer alone arbitrates.
  [[nodiscard]] bool has_controller() const {
    return memory.is_dram() || memory.external != nullptr || series.streamed;
  }
};

/// The name of all the units together, as one.
inline constexpr const char* kWholeMachine = "cube3";

struct Socket;
using Substitution = sim::Substitution<Socket>;

/// The SystemC modules, every cycle. A process can make one in its life.
std::unique_ptr<Engine> make_systemc_engine(const MachineSettings& settings,
                                            const Substitution& substitution,
                                            const RunContext& context);

}  // namespace cubesim::cube3
