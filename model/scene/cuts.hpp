// Cut planes: half-spaces and slabs, whose soft intersection is what can be seen.
#pragma once

#include <glm/vec3.hpp>

#include <numbers>
#include <optional>
#include <vector>

#include "params/table.hpp"
#include "scene/camera.hpp"

namespace cubesim {

inline constexpr int kMaxCutPlanes = 7;

struct CutSettings {
  params::Points planes;
  std::optional<double> hither;
  std::optional<double> yon;
  double width = 2 * std::numbers::sqrt3;

  void bind(params::Table& table);
  void validate() const;
  [[nodiscard]] bool any() const { return !planes.empty() || hither || yon; }
};

/// A thick plane. A half-space is one whose other face lies beyond the volume. Lengths are in
/// filter widths, so a point at distance d from its middle is ½ + half_thickness - |d| visible.
struct Cut {
  glm::dvec3 step;  ///< What one voxel along each axis adds to the distance,
  double start;     ///< which is this at voxel 0, 0, 0.
  double half_thickness;
};

/// The least of their visibilities counts.
std::vector<Cut> make_cuts(const CutSettings& settings, const Volume& volume, const Camera& camera);

}  // namespace cubesim
