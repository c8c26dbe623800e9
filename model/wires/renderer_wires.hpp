// The items of Cube-4's renderer on the wires of its Verilog's ports.
#pragma once

#include "cube4/renderer/datapath/items.hpp"
#include "memory/row_walk.hpp"
#include "wires/side.hpp"

namespace cubesim::wires {

/// What a module is working on. The writers and readers below refer to it.
struct RendererJob {
  const cube4::renderer::Pass* pass = nullptr;
  cube4::renderer::Strip section{};
};

/// A request's place, and those of its marks and voxels that the side has wires for.
Writer<memory::RowItem> request_writer(const Side& side, const RendererJob& job);
/// Writes only the voxels.
Writer<memory::RowItem> answer_writer(const Side& side, const RendererJob& job);
Writer<cube4::renderer::Window> window_writer(const Side& side, const RendererJob& job);
Writer<cube4::renderer::Samples> samples_writer(const Side& side, const RendererJob& job);
Writer<cube4::renderer::Colours> colours_writer(const Side& side);

/// `stride` is from one voxel of a request to the next.
Reader<memory::RowItem> request_reader(const Side& side, const RendererJob& job, int stride);
/// Reads only the voxels.
Reader<memory::RowItem> answer_reader(const Side& side);
Reader<cube4::renderer::Window> window_reader(const Side& side, const RendererJob& job);
Reader<cube4::renderer::Samples> samples_reader(const Side& side, const RendererJob& job);
Reader<cube4::renderer::Colours> colours_reader(const Side& side, const RendererJob& job);

}  // namespace cubesim::wires
