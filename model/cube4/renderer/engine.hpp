// What runs Cube-4's renderer for the host. Both engines give the same bits.
#pragma once

#include <functional>
#include <memory>

#include "base/buffer.hpp"
#include "cube4/moving_mesh.hpp"
#include "cube4/renderer/pass.hpp"
#include "cube4/renderer/socket.hpp"
#include "scene/renderer.hpp"

namespace cubesim::cube4::renderer {

class Engine {
 public:
  using Progress = std::function<void(double)>;

  virtual ~Engine() = default;
  /// As Renderer::next_frame().
  virtual int begin_frame(int wanted) { return wanted; }
  /// `rays` are as composite() takes them, and start empty.
  virtual std::optional<FrameTiming> project(const Pass& pass, Rows& rays,
                                             const Progress& progress) = 0;
  /// The figures of all frames together.
  virtual Statistics conclude() { return {}; }
};

/// No clock, and any number of threads. It leaves a mesh to the caller to voxelize.
std::unique_ptr<Engine> make_functional_engine(int threads);

struct MachineSettings {
  const sim::Settings& sim;
  const memory::Settings& memory;
  Series series;
  /// If there is one, the machine voxelizes it, and it is shown when a frame begins.
  MovingMesh* mesh;
};

/// The SystemC modules, every cycle. A process can make one in its life. With a mesh there can be
/// no substitution.
std::unique_ptr<Engine> make_systemc_engine(const MachineSettings& settings,
                                            const RunContext& context,
                                            const Substitution& substitution = {});

}  // namespace cubesim::cube4::renderer
