// The renderer's top: its pipelines, the memory controller, and the channels between them.
#pragma once

#include "cube4/distance_unit.hpp"
#include "cube4/renderer/compositor.hpp"
#include "cube4/renderer/cut_filter.hpp"
#include "cube4/renderer/fetch.hpp"
#include "cube4/renderer/interpolator.hpp"
#include "cube4/renderer/shader.hpp"
#include "cube4/renderer/slice_buffer.hpp"
#include "cube4/renderer/socket.hpp"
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
          memory::GateFor<memory::RowItem>::Describe read, const Substitution& substitution = {});

  memory::Controller& controller() { return *controller_; }
  void start(const Pass& pass, Rows& rays) { start(pass, pass.whole(), rays); }
  void start(const Pass& pass, const Strip& section, Rows& rays);
  [[nodiscard]] bool done() const {
    return compositor_ != nullptr ? compositor_->done() : socket_.done;
  }
  [[nodiscard]] double share_done() const {
    return compositor_ != nullptr ? compositor_->share_done() : socket_.share_done;
  }
  /// After a frame's last section. A substitute's rays are in `rays` only from then on.
  void end_frame(Rows& rays);

 private:
  /// Adds the substitute, or else the model's unit, to which it then points `model`.
  template <class Model, class... Arguments>
  sim::Unit& add(const Substitution& substitution, const char* name, Model*& model,
                 Arguments... arguments);
  void add_cut_setup();
  void assemble_whole(const Substitution& substitution);
  void assemble_units(const Substitution& substitution, sim::Unit& sequencer);

  int lanes_;
  Socket socket_;
  sim::Assembly parts_;
  memory::Controller* controller_ = nullptr;
  // The cuts have the voxelizer's kinds of unit, with a slice for a box and cut planes for a
  // triangle's.
  Setup* cut_setup_ = nullptr;
  // Each of these is null if a substitute stands in its place.
  Walker* sequencer_ = nullptr;
  Fetch* fetch_ = nullptr;  ///< Only a memory in mini-blocks has one.
  SliceBuffer* slice_buffer_ = nullptr;
  Interpolator* interpolator_ = nullptr;
  Shader* shader_ = nullptr;
  Scanner* cut_scanner_ = nullptr;
  DistanceUnit* cut_distance_ = nullptr;
  CutFilter* cut_filter_ = nullptr;
  Compositor* compositor_ = nullptr;
};

}  // namespace cubesim::cube4::renderer
