// Where a mesh stands in a scan, and how it looks there.
#pragma once

#include <array>
#include <string>

#include "params/table.hpp"
#include "scene/scene.hpp"

namespace cubesim {

struct MeshSettings {
  double scale = 1;
  std::array<double, 3> offset{0, 0, 0};
  std::array<double, 3> colour{0.25, 0.65, 1};
  double opacity = 1;
  double ambient = 0.2;
  double diffuse = 0.75;
  double specular = 0.5;
  double shininess = 40;
  bool cut = false;
  std::string space = "auto";

  void bind(params::Table& table);
  /// For a Scene of the mesh's densities, from 0 to 255, with the scan's view and light. `wall` is
  /// the thickness of a surface at half density, in voxels.
  [[nodiscard]] SceneSettings scene(const SceneSettings& scan, double wall) const;
};

}  // namespace cubesim
