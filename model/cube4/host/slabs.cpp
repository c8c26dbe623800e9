#include "cube4/host/slabs.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include <cmath>
#include <numbers>
#include <numeric>

namespace cubesim::cube4 {
namespace {

/// Steiner's formula for the volume within `reach` of a triangle.
double volume_in_reach(const Triangle& triangle, double reach) {
  const auto& [a, b, c] = triangle;
  const double perimeter = glm::distance(a, b) + glm::distance(b, c) + glm::distance(c, a);
  return reach * glm::length(glm::cross(b - a, c - a)) +
         std::numbers::pi * reach * reach * (perimeter / 2 + 4 * reach / 3);
}

/// From a sample of the triangles, each spread evenly over its slices.
std::vector<double> work_by_slice(const Pass& pass) {
  constexpr std::size_t kMostSamples = 4096;
  const Placement& placement = pass.volume.placement;
  const double reach = pass.filter.reach * placement.finest_spacing();
  const glm::dvec3 to_slice = glm::transpose(glm::inverse(placement.axes))[2];
  const double margin = placement.voxels_within(pass.filter.reach).z;
  const double slices = pass.volume.size.z;

  // Odd, since a mesh's triangles often come in twos and fours.
  const std::size_t stride = pass.mesh.triangles.size() / kMostSamples | 1;
  std::vector<double> work(pass.volume.size.z + 1);
  for (std::size_t index = 0; index < pass.mesh.triangles.size(); index += stride) {
    const Triangle triangle = pass.mesh.triangle(index);
    const auto slice = [&](int corner) {
      return glm::dot(to_slice, triangle[corner] - placement.origin);
    };
    const auto [low, high] = std::minmax({slice(0), slice(1), slice(2)});
    const double each = volume_in_reach(triangle, reach) / (high - low + 2 * margin + 1);
    if (!std::isfinite(each)) continue;
    work[static_cast<std::size_t>(std::clamp(std::ceil(low - margin), 0.0, slices))] += each;
    work[static_cast<std::size_t>(std::clamp(high + margin + 1, 0.0, slices))] -= each;
  }
  work.pop_back();
  std::partial_sum(work.begin(), work.end(), work.begin());
  return work;
}

}  // namespace

std::vector<Span> balanced_slabs(const Pass& pass, int count) {
  std::vector<Span> slabs = {{0, pass.volume.size.z}};
  if (count == 1) return slabs;
  const std::vector<double> work = work_by_slice(pass);
  const double share = std::reduce(work.begin(), work.end()) / count;
  double before = 0;
  for (int slice = 1; slice < pass.volume.size.z && std::ssize(slabs) < count; ++slice) {
    before += work[slice - 1];
    if (before + work[slice] / 2 < share * static_cast<double>(slabs.size())) continue;
    slabs.back().end = slice;
    slabs.push_back({slice, pass.volume.size.z});
  }
  return slabs;
}

}  // namespace cubesim::cube4
