// Works the host's ports of Cube-4's renderer, or of one of its units, outside simulated time.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "base/buffer.hpp"
#include "cosim/renderer_host.hpp"
#include "cosim/rtl_unit.hpp"
#include "wires/renderer_wires.hpp"

namespace cubesim::cosim {

using wires::RendererJob;

/// A unit has only some of the ports, and gets what it has.
class RendererLoader {
 public:
  /// Resets the Verilog, with nothing to do.
  RendererLoader(RtlUnit& unit, bool mini_blocks);
  RendererLoader(const RendererLoader&) = delete;
  RendererLoader& operator=(const RendererLoader&) = delete;

  /// Before a frame's first job, this also writes the tables and clears the rays.
  void start_job(const cube4::renderer::Pass& pass, const cube4::renderer::Strip& section);
  /// Copies the compositing buffer to `rays`, if the Verilog has it.
  void end_frame(Rows& rays);

  [[nodiscard]] const RendererJob& job() const { return job_; }

 private:
  void set(const InputValues& values);
  void load_frame();
  /// Takes a cycle for each word of the frame's rays with this input high, and calls
  /// `after(scanline, first_ray)` after each.
  template <class After>
  void walk_rays(const char* input, After after);

  RtlUnit& unit_;
  Verilog& verilog_;
  RendererJob job_;
  bool starting_ = false;                              ///< The job's first cycle is still to come.
  std::map<std::string, std::optional<Wire>> inputs_;  ///< Empty for those that it does not have.
};

}  // namespace cubesim::cosim
