// The work of a graphics card and of its host.
#pragma once

#include <cstdint>

#include "base/statistics.hpp"

namespace cubesim::gl {

/// A vertex without a program is multiplied by a matrix, which is four dot products.
inline constexpr int kPlainVertexInstructions = 4;

struct Counts {
  std::uint64_t vertices = 0;
  std::uint64_t triangles = 0;
  std::uint64_t fragments = 0;
  std::uint64_t texel_fetches = 0;
  std::uint64_t filter_products = 0;
  std::uint64_t bus_bytes = 0;
  std::uint64_t preloaded_bytes = 0;
  std::uint64_t read_backs = 0;
  std::uint64_t read_back_bytes = 0;
  std::uint64_t texture_reloads = 0;
  std::uint64_t vertex_instructions = 0;

  void report(Statistics& stats) const {
    stats.add("gl.vertices", vertices, "", "Vertices sent to the card.");
    stats.add("gl.vertex_instructions", vertex_instructions, "",
              "Instructions that the card ran for them: 4 each, and those of a vertex program.");
    stats.add("gl.triangles", triangles, "", "Triangles that they made, before clipping.");
    stats.add("gl.fragments", fragments, "", "Pixels that were covered, cleared or drawn.");
    stats.add("gl.texel_fetches", texel_fetches, "",
              "Texels read: 8 for a 3-D sample, 4 for a 2-D one.");
    stats.add("gl.filter_products", filter_products, "", "Multiplications in convolutions.");
    stats.add("gl.bus_bytes", bus_bytes, "B",
              "Vertices, pixels, tables and textures sent to the card.");
    stats.add("gl.preloaded_bytes", preloaded_bytes, "B",
              "Textures that were on the card before the first frame.");
    stats.add("gl.read_backs", read_backs, "", "Times that the host read the frame buffer.");
    stats.add("gl.read_back_bytes", read_back_bytes, "B", "What it read.");
    stats.add("gl.texture_reloads", texture_reloads, "",
              "Textures sent again, for lack of room on the card.");
  }
};

/// What an algorithm does on the host's processor.
struct HostWork {
  std::uint64_t samples = 0;
  std::uint64_t cells = 0;
  std::uint64_t voxel_reads = 0;
  std::uint64_t proxy_operations = 0;

  void report(Statistics& stats) const {
    stats.add("gl.host_samples", samples, "", "Values read back that the host looked at.");
    stats.add("gl.host_cells", cells, "", "Cells that the host classified for marching cubes.");
    stats.add("gl.host_voxel_reads", voxel_reads, "voxels",
              "Voxels that the host read, for cells and normals.");
    stats.add("gl.host_proxy_operations", proxy_operations, "",
              "Arithmetic, comparisons and look-ups with which the host found slices' polygons.");
  }
};

}  // namespace cubesim::gl
