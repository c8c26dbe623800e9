#include "cube4/host/solid/solid.hpp"

#include <glm/geometric.hpp>

#include <cmath>

#include "base/error.hpp"
#include "cube4/host/solid/boundary.hpp"
#include "cube4/host/solid/stitch.hpp"
#include "scene/closed_mesh.hpp"

namespace cubesim::cube4 {
namespace {

// What six digits can leave between two faces, as a share of their largest coordinate, and the most
// of the mesh's size that is ever put down to rounding.
constexpr double kRoundingGap = 2e-5;
constexpr double kWidestGap = 1e-4;
constexpr double kNotableSheets = 1e-3;  // A share of the surface.

double longest_edge(const std::vector<Corners>& faces, const Mesh& mesh) {
  double longest = 0;
  for (const auto& [a, b, c] : faces) {
    const Triangle turned =
        longest_edge_first({mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]});
    longest = std::max(longest, glm::distance(turned[0], turned[1]));
  }
  return longest;
}

/// Between the mesh's coordinates and those in which it has a size of 1.
struct UnitFrame {
  explicit UnitFrame(const Bounds& bounds)
      : middle(bounds.middle()),
        size(std::max({bounds.extent().x, bounds.extent().y, bounds.extent().z, 1e-100})) {
    const glm::dvec3 far = glm::max(glm::abs(bounds.low), glm::abs(bounds.high)) / size;
    gap = std::min(kRoundingGap * std::max({1.0, far.x, far.y, far.z}), kWidestGap);
  }

  [[nodiscard]] glm::dvec3 to_mesh(glm::dvec3 point) const { return middle + point * size; }

  glm::dvec3 middle;
  double size;
  double gap;
};

std::string point_text(glm::dvec3 at) {
  return fmt::format("({:g}, {:g}, {:g})", at.x, at.y, at.z);
}

[[noreturn]] void refuse_as_flat() {
  throw InputError("voxelizer.fill: the mesh is not closed around any space, so it has no inside");
}

/// Refuses a mesh that is too open, and warns of one that is a little open.
void judge_openings(const Mesh& mesh, const Shells& shells, const Boundary& boundary,
                    const UnitFrame& frame, const RunContext& context) {
  const std::vector<double>& areas = boundary.hole_areas;
  const double holes = std::reduce(areas.begin(), areas.end()) / boundary.area;
  const double sheets = boundary.sheet_area / boundary.area;
  std::string place;
  if (!areas.empty()) {
    const auto largest = static_cast<std::size_t>(std::ranges::max_element(areas) - areas.begin());
    const auto cap = std::ranges::find(shells.hole_of, largest) - shells.hole_of.begin();
    place = point_text(mesh.vertices[shells.mesh.triangles[shells.first_cap + cap][0]]);
  }
  if (holes > kMostOpenShare) {
    std::size_t edges = 0;
    for (const auto& hole : shells.holes) edges += hole.first.size();
    throw InputError(
        "voxelizer.fill: the mesh is not closed, so it has no inside: {} edges are open, one of "
        "them at {}. Its holes are {:.3g}% of its surface, and only up to {:g}% can be closed",
        edges, place, 100 * holes, 100 * kMostOpenShare);
  }
  // A sheet that has a front and a back has no open edge, and may stand beside a solid.
  if (sheets > kMostOpenShare) require_closed(mesh, "voxelizer.fill");
  if (!(sheets < 1 - kNotableSheets)) refuse_as_flat();
  if (const auto count = std::ranges::count_if(areas, [](double area) { return area > 0; });
      count > 0) {
    context.warn(
        fmt::format("voxelizer.fill: closed {} in the mesh, {:.2g}% of its surface; {} at {}",
                    count == 1 ? "a hole" : fmt::format("{} holes", count), 100 * holes,
                    count == 1 ? "it is" : "the largest is", place));
  }
  if (sheets > kNotableSheets) {
    context.warn(
        fmt::format("voxelizer.fill: {:.2g}% of the mesh is sheets with no inside, which get half "
                    "density; one is at {}",
                    100 * sheets, point_text(frame.to_mesh(boundary.sheet_point))));
  }
}

}  // namespace

bool Solid::contains(std::span<const std::uint32_t> around) const {
  return std::ranges::any_of(around, [&](std::uint32_t part) {
    return !shells[part].cavity && std::ranges::none_of(around, [&](std::uint32_t other) {
      return shells[other].cavity && std::ranges::binary_search(shells[other].containers, part);
    });
  });
}

std::array<glm::dvec3, 3> Solid::steps_over_gaps(const Mesh& mesh) const {
  return steps_over(gap * longest_edge(faces, mesh));
}

Solid make_solid(Mesh& mesh, const RunContext& context) {
  const UnitFrame frame(mesh.bounds());
  if (!(frame.size < 1e100))
    throw InputError("voxelizer.fill: the mesh spans {:g}, which is too far", frame.size);
  Mesh unit;
  for (const glm::dvec3& vertex : mesh.vertices)
    unit.vertices.push_back((vertex - frame.middle) / frame.size);
  std::vector<Triangle> lines;
  const std::vector<std::uint32_t> welded = weld(mesh);
  for (const auto& [a, b, c] : mesh.triangles) {
    const Corners corners = {welded[a], welded[b], welded[c]};
    const Triangle triangle = {unit.vertices[corners[0]], unit.vertices[corners[1]],
                               unit.vertices[corners[2]]};
    if (is_line(triangle)) lines.push_back(triangle);
    if (!has_repeated_corner(corners)) unit.triangles.push_back(corners);
  }
  stitch(unit, 2 * frame.gap);
  Shells shells = find_shells(std::move(unit));
  if (shells.mesh.triangles.empty()) refuse_as_flat();

  Boundary boundary = find_boundary(shells, lines, frame.gap, context.threads);
  judge_openings(mesh, shells, boundary, frame, context);

  Solid solid = std::move(boundary.solid);
  if (boundary.buries) solid.gap = frame.gap / longest_edge(shells.mesh.triangles, shells.mesh);
  solid.faces = std::move(shells.mesh.triangles);
  solid.shell_of = std::move(shells.shell_of);
  if (boundary.buries || !shells.holes.empty()) {
    mesh.triangles = std::move(boundary.whole);
    for (const auto& [a, b, c] : boundary.parts)
      mesh.add({frame.to_mesh(a), frame.to_mesh(b), frame.to_mesh(c)});
  }
  return solid;
}

}  // namespace cubesim::cube4
