// The voxelizer's top: the host, the pipeline's units, the memory, and the channels between them.
#pragma once

#include "cube4/engine.hpp"
#include "cube4/setup.hpp"
#include "cube4/voxel_memory.hpp"
#include "sim/assembly.hpp"

namespace cubesim::cube4 {

class Machine final : public sc_core::sc_module {
 public:
  Machine(const sc_core::sc_module_name& name, sim::Clock& clock, const MachineSettings& settings,
          const Substitution& substitution);

  /// Returns false if there is nothing to do.
  bool start(const Pass& pass);
  [[nodiscard]] double share_done() const { return setup_.share_done(); }
  /// `stats` must have the run's cycles and the units' ledgers already.
  void report(Statistics& stats) const;

 private:
  template <class Model, class... Arguments>
  sim::Unit& add(const char* name, Arguments&&... arguments);

  sim::Clock& clock_;
  const Substitution& substitution_;
  PipelineCounts counts_;
  Setup setup_;
  sim::Assembly parts_;
  VoxelMemory* memory_ = nullptr;
};

}  // namespace cubesim::cube4
