// Gets a copy of the scan ready for a frame, with the mesh in it, while the renderer may be drawing
// another. It waits for the time step if there is one, has the copier renew the copy, and has the
// voxelizer put the mesh in.
//
// A copy of a scan at rest is made before the first frame, as the scan itself is loaded, and after
// that only the box of its last mesh is renewed.
#pragma once

#include <array>

#include "cube4/machine.hpp"
#include "cube4/renderer/copier.hpp"
#include "cube4/renderer/engine.hpp"
#include "memory/second_port.hpp"

namespace cubesim::cube4::renderer {

class MeshMixer final : public sc_core::sc_module {
 public:
  struct Mixed {
    int frame = 0;
    int buffer = 0;
    bool torn = false;
  };

  /// `second_port` is null for a scan at rest.
  MeshMixer(const sc_core::sc_module_name& name, sim::Simulation& simulation,
            const MachineSettings& settings, memory::Controller& controller,
            memory::SecondPort* second_port);

  /// The first frame that it may be, and which of the two copies.
  void begin(int frame, int copy);
  /// Starts the next job if the last is done. Call it between runs of the simulation.
  void advance();
  [[nodiscard]] bool idle() const { return stage_ == Stage::kIdle; }
  [[nodiscard]] bool ready() const { return stage_ == Stage::kReady; }
  /// Once ready. It is then idle.
  Mixed take();

  void conclude(Statistics& stats) { voxelizer_.conclude(stats); }

 private:
  enum class Stage : std::uint8_t { kIdle, kAwaitingStep, kCopying, kVoxelizing, kReady };

  MovingMesh& mesh_;
  memory::SecondPort* second_port_;
  glm::ivec3 size_;
  int lanes_;
  int grain_;
  Copier copier_;
  cube4::Substitution none_;
  cube4::Machine voxelizer_;
  sim::Assembly channels_;
  Stage stage_ = Stage::kIdle;
  Mixed mixed_;
  int copy_ = 0;
  std::array<VoxelBox, 2> meshed_;  ///< In each copy.
};

}  // namespace cubesim::cube4::renderer
