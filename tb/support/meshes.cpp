#include "support/meshes.hpp"

#include <cmath>

#include "support/scenes.hpp"

namespace cubesim::tb {

Mesh mesh_of(std::initializer_list<Triangle> triangles) {
  Mesh mesh;
  for (const Triangle& triangle : triangles) mesh.add(triangle);
  return mesh;
}

void add_box(Mesh& mesh, glm::dvec3 low, glm::dvec3 high) {
  for (int face = 0; face < 6; ++face) {
    const auto corner = [&](bool first, bool second) {
      glm::dvec3 at = low;
      if (face % 2 != 0) at[face / 2] = high[face / 2];
      if (first) at[(face / 2 + 1) % 3] = high[(face / 2 + 1) % 3];
      if (second) at[(face / 2 + 2) % 3] = high[(face / 2 + 2) % 3];
      return at;
    };
    mesh.add({corner(false, false), corner(true, false), corner(true, true)});
    mesh.add({corner(false, false), corner(true, true), corner(false, true)});
  }
}

Triangle awkward_triangle(Random& random, double side) {
  const auto point = [&] {
    return glm::dvec3{random.real(0, side), random.real(0, side), random.real(0, side)};
  };
  const auto nudge = [&] { return (point() / side - 0.5) * std::pow(10, -random.real(0, 12)); };
  Triangle triangle = {point(), point(), point()};
  auto& [a, b, c] = triangle;
  switch (random.between(0, 8)) {
    case 0:
      c = glm::mix(a, b, random.real(0, 1)) + nudge();  // Obtuse, down to flat.
      break;
    case 1:
      c = b + nudge();  // A needle.
      break;
    case 2:
      c = glm::mix(a, b, random.pick({0.0, 0.5, 1.0}));
      break;
    case 3:
      b = c = a;
      break;
    case 4:
      b = a + nudge();
      c = a + nudge();
      break;
    case 5:
      for (glm::dvec3& corner : triangle) corner = glm::round(corner);
      b.x = c.x = a.x;
      b.y = a.y;
      break;
    case 6:  // A line of voxel centres.
      b = c = a = glm::round(a);
      b.x = 0;
      c.x = std::floor(side);
      break;
    default:
      break;
  }
  std::ranges::rotate(triangle, triangle.begin() + random.between(0, 2));
  return triangle;
}

Mesh awkward_mesh(Random& random, int triangles, double side) {
  Mesh mesh;
  for (int count = 0; count < triangles; ++count) mesh.add(awkward_triangle(random, side));
  return mesh;
}

DensityVolume unit_grid(glm::ivec3 size) {
  return {size, Placement::upright(glm::dvec3(0), glm::dvec3(1))};
}

study::Voxelization voxelize(const Mesh& mesh, const std::string& assignments,
                             std::optional<DensityVolume> scan) {
  study::Settings settings = settings_with("engine=functional " + assignments);
  return study::voxelize(mesh, std::move(scan), settings, {});
}

Record simulate(const Mesh& mesh, const std::string& assignments, const std::string& rtl) {
  return isolated([&](Record& record) {
    study::Settings settings = settings_with(assignments, rtl);
    const study::Voxelization result = study::voxelize(mesh, {}, settings, {});
    record.add(result.stats);
    record.numbers["volume"] = voxels_of(result);
  });
}

Numbers voxels_of(const study::Voxelization& result) {
  const auto voxels = result.levels.front().voxels.span();
  return {voxels.begin(), voxels.end()};
}

}  // namespace cubesim::tb
