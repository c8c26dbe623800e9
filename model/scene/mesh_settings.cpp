#include "scene/mesh_settings.hpp"

#include <cmath>

#include "scene/density_volume.hpp"

namespace cubesim {

void MeshSettings::bind(params::Table& table) {
  table.add(
      "mesh.space", space, {"auto", "lps", "ras", "scan"},
      "The patient's space that any mesh is in, or simply the scan's. Auto: as its file says, "
      "or else the scan's.");
  table.add("mesh.scale", scale, {1e-9, 1e9}, "",
            "With --mesh: a factor on its size, about its middle, after voxelizer.placement.");
  table.add("mesh.offset", offset, {-1e30, 1e30}, "scan's units", "How far it is then moved.");
  table.add("mesh.colour", colour, {0, 1}, "", "Its red, green and blue.");
  table.add("mesh.opacity", opacity, {0, 1}, "", "Of its surface, seen square on.");
  table.add("mesh.ambient", ambient, {0, 1}, "", "Its own light.ambient.");
  table.add("mesh.diffuse", diffuse, {0, 1}, "", "Its own light.diffuse.");
  table.add("mesh.specular", specular, {0, 1}, "", "Its own light.specular.");
  table.add("mesh.shininess", shininess, {1, 128}, "", "Its own light.shininess.");
  table.add("mesh.cut", cut, "Whether cut planes cut the mesh too.");
}

SceneSettings MeshSettings::scene(const SceneSettings& scan, double wall) const {
  SceneSettings own;
  own.view = scan.view;
  own.section = scan.section;
  if (cut) own.cuts = scan.cuts;
  own.light = scan.light;
  own.light.ambient = ambient;
  own.light.diffuse = diffuse;
  own.light.specular = specular;
  own.light.shininess = shininess;
  // The surface is at half density. A step there would show the samples as terraces.
  constexpr double kRamp = 0.15;
  const auto point = [&](double density, double layer_opacity) {
    return params::List{density * kMaxDensity, colour[0], colour[1], colour[2], layer_opacity};
  };
  own.transfer.function = {
      "", {point(0.5 - kRamp, 0), point(0.5 + kRamp, 1 - std::pow(1 - opacity, 1 / wall))}};
  own.transfer.gradient = {"", {{0, 1}}};
  return own;
}

}  // namespace cubesim
