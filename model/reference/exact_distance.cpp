#include "reference/exact_distance.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include <cmath>
#include <vector>

#include "base/parallel.hpp"

namespace cubesim::reference {
namespace {

constexpr int kSlabSlices = 4;

double distance_to_segment(glm::dvec3 point, glm::dvec3 from, glm::dvec3 to) {
  const glm::dvec3 edge = to - from;
  const double square = glm::dot(edge, edge);
  const double along = square > 0 ? std::clamp(glm::dot(point - from, edge) / square, 0.0, 1.0) : 0;
  return glm::length(point - from - edge * along);
}

/// The exact densities of some slices.
class Slab {
 public:
  Slab(const DensityVolume& volume, Span slices, double width, double thickness)
      : volume_(volume),
        slices_(slices),
        axes_(volume.placement.axes / volume.placement.finest_spacing()),
        to_index_(glm::inverse(axes_)),
        width_(width),
        reach_(width + thickness / 2),
        exact_(volume.index(0, 0, slices.size())) {}

  void add(Triangle triangle) {
    Bounds box;
    for (glm::dvec3& corner : triangle) {
      corner = (corner - volume_.placement.origin) / volume_.placement.finest_spacing();
      box.add(to_index_ * corner);
    }
    const glm::dmat3 rows = glm::transpose(to_index_);
    const auto span = [&](int axis, Span limits) {
      const double margin = reach_ * glm::length(rows[axis]);
      const auto clamp = [&](double at) {
        return static_cast<int>(std::clamp<double>(at, limits.begin, limits.end));
      };
      return Span{clamp(box.low[axis] - margin), clamp(box.high[axis] + margin + 1)};
    };
    const Span slices = span(2, slices_);
    if (slices.empty()) return;
    const Span rows_met = span(1, {0, volume_.size.y});
    const Span columns = span(0, {0, volume_.size.x});
    for (int z = slices.begin; z < slices.end; ++z) {
      for (int y = rows_met.begin; y < rows_met.end; ++y) add_row(triangle, columns, y, z);
    }
  }

  [[nodiscard]] DensityError compare(const DensityVolume* before) const {
    DensityError error;
    const std::size_t first = volume_.index(0, 0, slices_.begin);
    for (std::size_t at = 0; at < exact_.size(); ++at) {
      const float earlier = before != nullptr ? before->voxels[first + at] : 0;
      const float found = volume_.voxels[first + at];
      if (exact_[at] == 0 && found == earlier) continue;
      const double difference = std::abs(found - std::max(exact_[at], earlier));
      error.add({difference, difference, 1});
    }
    return error;
  }

 private:
  void add_row(const Triangle& triangle, Span columns, int y, int z) {
    const double pitch = glm::length(axes_[0]);
    for (int x = columns.begin; x < columns.end;) {
      const double spare = reach_ - distance_to_triangle(axes_ * glm::dvec3(x, y, z), triangle);
      float& density = exact_[volume_.index(x, y, z - slices_.begin)];
      density = std::max(density, static_cast<float>(kMaxDensity * std::min(spare / width_, 1.0)));
      // No voxel comes within reach before this much of the row has gone by.
      x += static_cast<int>(std::clamp<double>(-spare / pitch, 1, kMaxVolumeSide));
    }
  }

  const DensityVolume& volume_;
  Span slices_;
  glm::dmat3 axes_;
  glm::dmat3 to_index_;
  double width_;
  double reach_;
  std::vector<float> exact_;
};

}  // namespace

double distance_to_triangle(glm::dvec3 point, const Triangle& triangle) {
  const auto& [a, b, c] = triangle;
  const glm::dvec3 normal = glm::cross(b - a, c - a);
  const auto inside = [&](glm::dvec3 from, glm::dvec3 to) {
    return glm::dot(glm::cross(to - from, point - from), normal) > 0;
  };
  // A sliver's normal is noise, and all of it is as near as one of its edges.
  const double size = glm::dot(b - a, b - a) + glm::dot(c - a, c - a);
  if (glm::length(normal) > 1e-7 * size && inside(a, b) && inside(b, c) && inside(c, a)) {
    return std::abs(glm::dot(point - a, glm::normalize(normal)));
  }
  return std::min({distance_to_segment(point, a, b), distance_to_segment(point, b, c),
                   distance_to_segment(point, c, a)});
}

void DensityError::add(const DensityError& more) {
  worst = std::max(worst, more.worst);
  sum += more.sum;
  voxels += more.voxels;
}

DensityError measure_error(const Mesh& mesh, const DensityVolume& volume,
                           const DensityVolume* before, double width, double thickness,
                           int threads) {
  std::vector<DensityError> errors(divide_up(volume.size.z, kSlabSlices));
  parallel_for(threads, static_cast<int>(errors.size()), [&](int number) {
    Slab slab(volume, {number * kSlabSlices, std::min((number + 1) * kSlabSlices, volume.size.z)},
              width, thickness);
    for (std::size_t index = 0; index < mesh.triangles.size(); ++index) {
      slab.add(mesh.triangle(index));
    }
    errors[number] = slab.compare(before);
  });
  DensityError total;
  for (const DensityError& error : errors) total.add(error);
  return total;
}

}  // namespace cubesim::reference
