// The renderer's top: its pipelines, the memory controller, and the channels between them.
#pragma once

#include "cube4/distance_unit.hpp"
#include "cube4/renderer/compositor.hpp"
#include "cube4/renderer/cut_filter.hpp"
#include "cube4/renderer/fetch.hpp"
#include "cube4/renderer/interpolator.hpp"
#include "cube4/renderer/shader.hpp"
#include "cube4/renderer/slice_buffer.hpp"
#include "cube4/renderer/walker.hpp"
#include "cube4/scanner.hpp"
#include "cube4/setup.hpp"
#include "memory/controller.hpp"
#include "sim/assembly.hpp"

namespace cubesim::cube4::renderer {

class Machine final : public sc_core::sc_module {
 public:
  /// `read` says where in the memory a row of the frame's voxels is.
  Machine(const sc_core::sc_module_name& name, sim::Simulation& simulation,
          const memory::Settings& memory, int voxel_bytes,
          memory::GateFor<memory::RowItem>::Describe read);

  memory::Controller& controller() { return controller_; }
  void start(const Pass& pass, Rows& rays) { start(pass, pass.whole(), rays); }
  void start(const Pass& pass, const Strip& section, Rows& rays);
  [[nodiscard]] bool done() const { return compositor_.done(); }
  [[nodiscard]] double share_done() const { return compositor_.share_done(); }

 private:
  int lanes_;
  Walker sequencer_;
  memory::Controller controller_;
  std::unique_ptr<Fetch> fetch_;  ///< Only for a memory in mini-blocks.
  SliceBuffer slice_buffer_;
  Interpolator interpolator_;
  Shader shader_;
  // The voxelizer's own kinds of unit, with a slice for a box and cut planes for a triangle's.
  Setup cut_setup_;
  Scanner cut_scanner_;
  DistanceUnit cut_distance_;
  CutFilter cut_filter_;
  Compositor compositor_;
  sim::Assembly channels_;
};

}  // namespace cubesim::cube4::renderer
