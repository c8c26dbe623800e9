#include "scene/builtin_meshes.hpp"

#include <glm/geometric.hpp>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim {
namespace {

constexpr int kDeepestSphere = 10;

void add_patch(Mesh& mesh, const Triangle& patch, int splits) {
  if (splits == 0) {
    mesh.add(patch);
    return;
  }
  const auto& [a, b, c] = patch;
  const glm::dvec3 ab = glm::normalize(a + b);
  const glm::dvec3 bc = glm::normalize(b + c);
  const glm::dvec3 ca = glm::normalize(c + a);
  for (const Triangle& part : {Triangle{a, ab, ca}, {ab, b, bc}, {ca, bc, c}, {ab, bc, ca}}) {
    add_patch(mesh, part, splits - 1);
  }
}

/// An octahedron with these half axes.
void add_octahedron(Mesh& mesh, glm::dvec3 radii, int splits) {
  for (int octant = 0; octant < 8; ++octant) {
    const auto along = [&](int axis) {
      glm::dvec3 tip(0);
      tip[axis] = (octant >> axis & 1) != 0 ? -radii[axis] : radii[axis];
      return tip;
    };
    add_patch(mesh, {along(0), along(1), along(2)}, splits);
  }
}

Mesh rotor() {
  Mesh mesh;
  add_octahedron(mesh, {0.12, 0.16, 0.12}, 0);
  for (const glm::dvec3 out : {glm::dvec3(1, 0, 0), {0, 0, 1}, {-1, 0, 0}, {0, 0, -1}}) {
    const glm::dvec3 up(0, 1, 0);
    const glm::dvec3 chord = 0.07 * glm::cross(up, out) + 0.015 * up;
    const glm::dvec3 root = 0.08 * out;
    mesh.add({root - 0.6 * chord, out - chord, out + chord});
    mesh.add({root - 0.6 * chord, out + chord, root + 0.6 * chord});
  }
  return mesh;
}

}  // namespace

Mesh make_builtin_mesh(const std::string& name) {
  if (name == "builtin:rotor") return rotor();
  constexpr std::string_view kSphere = "builtin:sphere-";
  const int depth =
      name.starts_with(kSphere) ? parse_number<int>(name.substr(kSphere.size())).value_or(0) : 0;
  if (depth < 1 || depth > kDeepestSphere) {
    throw InputError(
        "not a built-in mesh; they are builtin:sphere-1 to builtin:sphere-{}, and builtin:rotor",
        kDeepestSphere);
  }
  Mesh mesh;
  add_octahedron(mesh, glm::dvec3(1), depth - 1);
  return mesh;
}

}  // namespace cubesim
