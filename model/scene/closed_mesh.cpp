#include "scene/closed_mesh.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"

namespace cubesim {
namespace {

// Vertices closer than about this share of the mesh's size are one: a seam made by sines closes.
constexpr double kWeld = 1.0 / (1 << 22);

}  // namespace

std::vector<std::uint32_t> weld(const Mesh& mesh) {
  const Bounds bounds = mesh.bounds();
  const glm::dvec3 extent = bounds.extent();
  const double cell = std::max({extent.x, extent.y, extent.z, 1e-300}) * kWeld;
  std::vector<std::pair<std::array<double, 3>, std::uint32_t>> places;
  places.reserve(mesh.vertices.size());
  for (const glm::dvec3& vertex : mesh.vertices) {
    const glm::dvec3 at =
        glm::round((glm::clamp(vertex, bounds.low, bounds.high) - bounds.low) / cell);
    places.emplace_back(std::array{at.x, at.y, at.z}, places.size());
  }
  std::ranges::sort(places);
  std::vector<std::uint32_t> first(places.size());
  for (std::size_t at = 0; at < places.size(); ++at) {
    const bool repeat = at > 0 && places[at].first == places[at - 1].first;
    first[places[at].second] = repeat ? first[places[at - 1].second] : places[at].second;
  }
  return first;
}

void require_closed(const Mesh& mesh, const char* option) {
  const std::vector<std::uint32_t> welded = weld(mesh);
  std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;
  for (const auto& corners : mesh.triangles) {
    for (int corner = 0; corner < 3; ++corner) {
      const std::uint32_t from = welded[corners[corner]];
      const std::uint32_t to = welded[corners[(corner + 1) % 3]];
      if (from != to) edges.emplace_back(std::minmax(from, to));
    }
  }
  std::ranges::sort(edges);
  std::vector<std::pair<std::uint32_t, std::uint32_t>> open;
  for (const auto& edge : edges) {
    !open.empty() && open.back() == edge ? open.pop_back() : open.push_back(edge);
  }
  if (open.empty()) return;
  const glm::dvec3 at = mesh.vertices[open.front().first];
  throw InputError(
      "{}: the mesh is not closed, so it has no inside: {} edges are open, one of them "
      "at ({:g}, {:g}, {:g})",
      option, open.size(), at.x, at.y, at.z);
}

}  // namespace cubesim
