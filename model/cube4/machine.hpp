// The voxelizer's top: the host, the pipeline's units, the memory, and the channels between them.
#pragma once

#include "cube4/engine.hpp"
#include "cube4/setup.hpp"
#include "cube4/voxel_memory.hpp"
#include "memory/controller.hpp"
#include "sim/assembly.hpp"

namespace cubesim::cube4 {

class Machine final : public sc_core::sc_module {
 public:
  /// With a `shared` controller the memory is another machine's too, which reports on it.
  Machine(const sc_core::sc_module_name& name, sim::Simulation& simulation,
          const MachineSettings& settings, const Substitution& substitution,
          memory::Controller* shared = nullptr);

  /// `buffer` is the volume's place in a shared memory. With nothing to do, it is done at once.
  void start(const Pass& pass, int buffer = 0);
  [[nodiscard]] bool done() const { return memory_->done(); }
  [[nodiscard]] double share_done() const { return triangles_->share_done(); }
  /// `stats` must have the run's cycles and the units' ledgers already.
  void conclude(Statistics& stats);

 private:
  template <class Model, class... Arguments>
  sim::Unit& add(const char* name, Arguments&&... arguments);
  void connect_memory(sim::Unit& write_back, int lanes);

  const Substitution& substitution_;
  Socket socket_;
  std::unique_ptr<TriangleStream> triangles_;
  Setup setup_;
  sim::Assembly parts_;
  VoxelMemory* memory_ = nullptr;
  bool shares_memory_;
  memory::Controller* controller_;  ///< Null for ideal memory of its own.
  sim::LaneRing<std::int32_t> queued_lanes_;
  int buffer_ = 0;
};

}  // namespace cubesim::cube4
