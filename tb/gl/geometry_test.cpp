// Proxy polygons and marching cubes' surfaces.
#include <fmt/format.h>
#include <glm/geometric.hpp>

#include <catch2/catch.hpp>
#include <map>
#include <numbers>

#include "gl/marching_cubes.hpp"
#include "gl/slicer.hpp"
#include "support/scenes.hpp"

namespace cubesim::gl {
namespace {

using namespace tb;

TEST_CASE("slicer: the table has the paper's rows, and is 2 KB") {
  const auto [row, published] = GENERATE(table<int, std::vector<int>>({{0, {}},
                                                                       {1, {4, 8, 0}},
                                                                       {174, {1, 3, 9, 4, 0}},
                                                                       {175, {3, 9, 8, 1}},
                                                                       {176, {3, 11, 10, 8, 5}},
                                                                       {254, {4, 0, 8}},
                                                                       {255, {}}}));
  const auto& edges = slicing_table()[row];
  std::vector<int> ours(edges.begin(), std::ranges::find(edges, -1));
  if (!published.empty()) std::ranges::rotate(ours, std::ranges::find(ours, published[0]));
  CHECK(ours == published);
  CHECK(sizeof(SlicingTable) == 2048);
}

/// The area, and the moment about the origin.
glm::dvec4 measure(const Proxy& proxy) {
  glm::dvec4 sum(0);
  const Vertex* first = proxy.vertices.data();
  for (int polygon = 0; polygon < proxy.polygons; first += proxy.corners[polygon++]) {
    for (int last = 2; last < proxy.corners[polygon]; ++last) {
      const glm::dvec3 a = first[0];
      const glm::dvec3 b = first[last - 1];
      const glm::dvec3 c = first[last];
      sum += glm::dvec4((a + b + c) / 3.0, 1) * (glm::length(glm::cross(b - a, c - a)) / 2);
    }
  }
  return sum;
}

TEST_CASE("slicer: the three exact methods cover one polygon, also through corners and edges") {
  Random random(1);
  double worst = 0;
  int met = 0;
  for (int plane = 0; plane < 20000; ++plane) {
    const auto part = [&] { return plane % 2 == 0 ? random.between(-2, 2) : random.real(-1, 1); };
    const glm::dvec3 normal{part(), part(), part()};
    if (normal == glm::dvec3(0)) continue;
    const glm::dvec3 high{random.between(1, 3), random.between(1, 3), random.between(1, 3)};
    const Slicer slicer({glm::dvec3(0), high}, normal);
    const glm::dvec3 corner =
        high * glm::dvec3{random.between(0, 1), random.between(0, 1), random.between(0, 1)};
    const double depth = random.chance(0.5) ? glm::dot(normal, corner)
                                            : random.real(slicer.nearest(), slicer.furthest());
    Proxy proxy;
    slicer.slice(ProxyMethod::kMcSlicing, depth, proxy);
    const glm::dvec4 expected = measure(proxy);
    met += expected.w > 0 ? 1 : 0;
    for (const ProxyMethod method : {ProxyMethod::kConvexHull, ProxyMethod::kTetrahedra}) {
      slicer.slice(method, depth, proxy);
      worst = std::max(worst, glm::distance(measure(proxy), expected));
    }
  }
  CHECK(met > 15000);
  CHECK(worst < 1e-4);
}

TEST_CASE("slicer: a box's slices add up to its volume") {
  const glm::dvec3 normal = glm::normalize(glm::dvec3(0.3, -0.8, 0.5));
  const Slicer slicer({{1, 2, 3}, {3, 5, 7}}, normal);
  double volume = 0;
  Proxy proxy;
  for (int slice = 0; slice < 1000; ++slice) {
    slicer.slice(ProxyMethod::kMcSlicing, slicer.nearest() + slice * 0.01, proxy);
    volume += measure(proxy).w * 0.01;
  }
  CHECK(volume == Approx(24).epsilon(1e-4));
}

Mesh surface_of(const Volume& volume, double value) {
  return extract_surface(Scene(volume, settings_with(fmt::format("iso.value={}", value)).scene),
                         Placement::upright({}, volume.spacing));
}

TEST_CASE("marching cubes: no surface has a hole, even where voxels equal the threshold") {
  Random random(GENERATE(range(0, 12)));
  const glm::ivec3 size = random.pick({glm::ivec3(14, 15, 13), {262, 5, 6}, {5, 6, 260}});
  Volume volume = volume_of(size, [&](glm::dvec3 at) {
    const bool rim = glm::any(glm::equal(glm::ivec3(at), glm::ivec3(0))) ||
                     glm::any(glm::equal(glm::ivec3(at), size - 1));
    return rim ? 0 : random.between(0, 3) * (kMaxVoxel / 3);
  });
  volume.range = {0, 3};
  const Mesh mesh = surface_of(volume, random.pick({0.0, 1.0, 1.5, 2.0}));
  // Each edge is gone along as often one way as the other.
  std::map<std::pair<std::uint32_t, std::uint32_t>, int> balance;
  for (const auto& corners : mesh.triangles) {
    for (int corner = 0; corner < 3; ++corner) {
      balance[std::minmax(corners[corner], corners[(corner + 1) % 3])] +=
          corners[corner] < corners[(corner + 1) % 3] ? 1 : -1;
    }
  }
  CHECK(mesh.triangles.size() > 1000);
  CHECK(std::ranges::count_if(balance, [](const auto& edge) { return edge.second != 0; }) == 0);
}

TEST_CASE("marching cubes: a deep volume's ball has its radius, and faces outwards") {
  const glm::dvec3 spacing(1, 0.5, 2);
  const glm::dvec3 centre(20.2, 19.6, 20.3);
  const Volume volume = volume_of(
      {40, 80, 20},
      [&](glm::dvec3 at) {
        return std::clamp(32768 + 4000 * (15 - glm::distance(at * spacing, centre)), 0.0, 65535.0);
      },
      spacing);
  const Mesh mesh = surface_of(volume, 32768);
  double worst = 0;
  for (const glm::dvec3& vertex : mesh.vertices)
    worst = std::max(worst, std::abs(glm::distance(vertex, centre) - 15));
  double enclosed = 0;
  for (std::size_t index = 0; index < mesh.triangles.size(); ++index) {
    const auto [a, b, c] = mesh.triangle(index);
    enclosed += glm::dot(a, glm::cross(b, c)) / 6;
  }
  CHECK(worst < 0.07);
  CHECK(enclosed == Approx(4 * std::numbers::pi / 3 * 15 * 15 * 15).epsilon(0.01));
}

}  // namespace
}  // namespace cubesim::gl
