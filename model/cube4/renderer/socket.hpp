// What a unit that stands in for one of the renderer's gets from the machine, and leaves with it.
#pragma once

#include <functional>
#include <vector>

#include "base/buffer.hpp"
#include "cube4/renderer/pass.hpp"
#include "sim/substitution.hpp"

namespace cubesim::sim {
class Clock;
}

namespace cubesim::cube4::renderer {

/// The name under which the machine asks for one unit in the place of all but the memory controller
/// and cut_setup. Its ports are out, in, box and planes.
inline constexpr const char* kWholeRenderer = "renderer";

struct Socket {
  sim::Clock& clock;
  /// Each is called before each job,
  std::vector<std::function<void(const Pass&, const Strip&)>> job_starts{};
  /// and each of these after a frame's last, with the rays as composite() leaves them.
  std::vector<std::function<void(Rows&)>> frame_ends{};
  /// A unit in the compositor's place keeps these up.
  bool done = true;
  double share_done = 0;
};

struct Substitution : sim::Substitution<Socket> {
  bool whole = false;  ///< The machine is to ask for kWholeRenderer, and for no other.
};

}  // namespace cubesim::cube4::renderer
