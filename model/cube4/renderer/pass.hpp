// Everything that the host gives Cube-4 for one frame.
//
// In a parallel view all rays cross a slice at the same offset from its voxels. So a slice has one
// sample for each voxel, the nearest, and one pair of interpolation weights for all of them.
#pragma once

#include <glm/vec2.hpp>

#include <array>
#include <vector>

#include "cube/base_plane.hpp"
#include "cube/shading.hpp"
#include "cube4/host/triangle_setup.hpp"
#include "memory/row_walk.hpp"

namespace cubesim::cube4::renderer {

/// The scan, and the mesh's densities if there is a mesh.
inline constexpr int kMaxLayers = 2;

/// One slice's samples, along u or along v.
struct Crossing {
  int before;            ///< Sample i lies between voxels i + before and the next: -1 or 0.
  std::uint16_t weight;  ///< Of the next.
  int first_ray;         ///< The ray, or the scanline, that sample 0 is on.
  Span visible;          ///< The samples in the section.
};

/// The columns of all slices that the machine draws in one go.
struct Strip {
  Span read;  ///< With the border that their samples and gradients reach into.
  Span shown;
};

struct Layer {
  const Volume& volume;
  cube::Shading shading;
  bool cut;
};

class Pass {
 public:
  /// The view must be parallel.
  explicit Pass(const Scene& shown);
  Pass(const Pass&) = delete;
  Pass& operator=(const Pass&) = delete;

  /// Without voxels the units keep their timing, and their items have no lanes.
  [[nodiscard]] bool has_voxels() const { return scene.volume.has_voxels(); }
  [[nodiscard]] int columns() const { return frame.size.x; }
  [[nodiscard]] int rows() const { return frame.size.y; }
  [[nodiscard]] int slices() const { return frame.size.z; }
  [[nodiscard]] int cuts() const { return static_cast<int>(scene.cuts.size()); }
  [[nodiscard]] std::int64_t samples() const;

  /// The cut planes' distances over some rows of a slice's samples, as a job for distance units.
  [[nodiscard]] TriangleSetup cut_planes(int slice, Span of_rows) const;
  /// The same for all rows of a section, whose first column counts as 0.
  [[nodiscard]] TriangleSetup section_cut_planes(int slice, const Strip& section) const;
  [[nodiscard]] Strip whole() const { return {{0, columns()}, {0, columns()}}; }
  /// In the order in which rays pass through them. Each is read from a multiple of `grain`.
  [[nodiscard]] std::vector<Strip> sections(int width, int grain) const;
  /// A section's voxels, in the order of the slices.
  [[nodiscard]] memory::RowWalk walk(const Strip& section, int lanes) const;
  /// An empty one.
  [[nodiscard]] cube::BasePlane base_plane() const;
  /// How far an x-ray's sum is shifted down to fit a pixel.
  [[nodiscard]] int sum_shift() const;

  const Scene& scene;
  cube::Frame frame;
  glm::dvec2 slope;
  double step;                                     ///< Between a ray's samples, in finest spacings.
  glm::ivec2 rays;                                 ///< Of the base plane.
  std::vector<std::array<Crossing, 2>> crossings;  ///< For each slice.
  std::vector<Layer> layers;
  cube::Q15Vector gradient_scale;  ///< From halved differences to half the gradient.
  int cut_point = 0;               ///< Fraction bits of a cut's distances.
  PlaneValues cut_limits{};        ///< The distance at which each cut hides all.

 private:
  void plan_cuts();

  glm::ivec2 origin_{};
};

}  // namespace cubesim::cube4::renderer
