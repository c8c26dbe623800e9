// What runs the voxelization pipeline for the host. All engines give the same voxels and counts.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "base/run_context.hpp"
#include "base/statistics.hpp"
#include "cube4/counts.hpp"
#include "cube4/host/triangle_setup.hpp"
#include "cube4/settings.hpp"
#include "memory/settings.hpp"
#include "sim/settings.hpp"
#include "sim/substitution.hpp"

namespace cubesim::sim {
class Clock;
}  // namespace cubesim::sim

namespace cubesim::cube4 {

class Engine {
 public:
  using Progress = std::function<void(double)>;

  virtual ~Engine() = default;
  /// Takes the maximum of the volume and the mesh's surface.
  virtual void run(const Pass& pass, const Progress& progress) = 0;
  /// The figures of all passes together.
  virtual Statistics conclude() = 0;
};

/// No clock, and any number of threads.
std::unique_ptr<Engine> make_functional_engine(int threads);

struct MachineSettings {
  const Settings& voxelizer;
  const sim::Settings& sim;
  const memory::Settings& memory;
  const Filter& filter;
};

/// The counters that are kept inside the pipeline.
struct PipelineCounts {
  VoxelCounts voxels;
  std::uint64_t hazards = 0;
};

/// The name of the whole pipeline, from scanner to write-back, as one unit.
inline constexpr const char* kWholePipeline = "voxelizer";

/// What a unit, the model's or a substitute, gets from the machine.
struct Socket {
  sim::Clock& clock;
  PipelineCounts counts;
};
using Substitution = sim::Substitution<Socket>;

/// The SystemC modules, every cycle. A process can make one in its life.
std::unique_ptr<Engine> make_systemc_engine(const MachineSettings& settings,
                                            const Substitution& substitution,
                                            const RunContext& context);

}  // namespace cubesim::cube4
