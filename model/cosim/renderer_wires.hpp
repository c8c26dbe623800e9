// Moves the items of Cube-4's renderer onto the ports of its Verilog, and off them.
#pragma once

#include <memory>

#include "cosim/rtl_unit.hpp"
#include "cube4/renderer/datapath/items.hpp"
#include "memory/row_walk.hpp"

namespace cubesim::cosim {

/// What the Verilog is working on.
struct RendererJob {
  const cube4::renderer::Pass* pass = nullptr;
  cube4::renderer::Strip section{};
};

/// Makes a unit's writers and readers. A reader throws RunError if the Verilog names a place that
/// is outside the job, as a user's might.
class RendererWires {
 public:
  /// The results refer to `job`.
  RendererWires(RtlUnit& unit, const RendererJob& job) : unit_(unit), job_(job) {}

  /// Gives the Verilog the voxels that a request asked for.
  [[nodiscard]] Writer<memory::RowItem> answer_writer() const;
  [[nodiscard]] Writer<cube4::renderer::Window> window_writer() const;
  [[nodiscard]] Writer<cube4::renderer::Samples> samples_writer() const;
  [[nodiscard]] Writer<cube4::renderer::Colours> colours_writer() const;

  /// `stride` is from one voxel of a request to the next.
  [[nodiscard]] Reader<memory::RowItem> request_reader(int stride) const;
  [[nodiscard]] Reader<cube4::renderer::Window> window_reader() const;
  [[nodiscard]] Reader<cube4::renderer::Samples> samples_reader() const;
  [[nodiscard]] Reader<cube4::renderer::Colours> colours_reader() const;

 private:
  RtlUnit& unit_;
  const RendererJob& job_;
};

}  // namespace cubesim::cosim
