#include "cube4/host/solid_fill.hpp"

#include <glm/matrix.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "base/parallel.hpp"
#include "scene/closed_mesh.hpp"

namespace cubesim::cube4 {
namespace {

using Point = std::array<std::int64_t, 3>;
__extension__ using Wide = __int128;

constexpr std::int64_t kSubvoxels = 1 << 20;

Point snap(glm::dvec3 point) {
  return {std::llround(point.x), std::llround(point.y), std::llround(point.z)};
}

/// Twice the signed area, seen along x, of an edge and the ray at y, z.
Wide area(const Point& from, const Point& to, std::int64_t y, std::int64_t z) {
  return Wide{to[1] - from[1]} * (z - from[2]) - Wide{to[2] - from[2]} * (y - from[1]);
}

/// Whether the ray is to the left of the edge once it has moved by ε in y and ε² in z.
bool left_of(const Point& from, const Point& to, Wide twice_area) {
  if (twice_area != 0) return twice_area > 0;
  return to[2] != from[2] ? to[2] < from[2] : to[1] > from[1];
}

/// One bit a voxel: set where a row's inside begins or ends.
class Crossings {
 public:
  explicit Crossings(glm::ivec3 size)
      : size_(size),
        words_(divide_up(size.x, 64)),
        bits_(static_cast<std::size_t>(words_) * size.y * size.z) {}

  void add(Point a, Point b, const Point& c) {
    const Wide whole = area(a, b, c[1], c[2]);
    if (whole == 0) return;
    if (whole < 0) std::swap(a, b);
    const auto rays = [&](int axis) {
      const auto [low, high] = std::minmax({a[axis], b[axis], c[axis]});
      const auto clamp = [&](std::int64_t at) {
        return static_cast<int>(std::clamp<std::int64_t>(at, 0, size_[axis]));
      };
      return Span{clamp(low / kSubvoxels), clamp(high / kSubvoxels + 1)};
    };
    const Span rows = rays(1);
    const Span slices = rays(2);
    for (int z = slices.begin; z < slices.end; ++z) {
      for (int y = rows.begin; y < rows.end; ++y) cross(a, b, c, y, z);
    }
  }

  [[nodiscard]] bool at(int x, int y, int z) const {
    return (bits_[word(x, y, z)] >> x % 64 & 1) != 0;
  }

 private:
  [[nodiscard]] std::size_t word(int x, int y, int z) const {
    return (static_cast<std::size_t>(z) * size_.y + y) * words_ + x / 64;
  }

  void cross(const Point& a, const Point& b, const Point& c, int y, int z) {
    const std::array<const Point*, 3> corners = {&a, &b, &c};
    double weighted = 0;
    double total = 0;
    for (int opposite = 0; opposite < 3; ++opposite) {
      const Point& from = *corners[(opposite + 1) % 3];
      const Point& to = *corners[(opposite + 2) % 3];
      const Wide weight = area(from, to, y * kSubvoxels, z * kSubvoxels);
      if (!left_of(from, to, weight)) return;
      weighted += static_cast<double>(weight) * static_cast<double>((*corners[opposite])[0]);
      total += static_cast<double>(weight);
    }
    const double first_behind = std::max(std::ceil(weighted / total / kSubvoxels), 0.0);
    if (first_behind >= size_.x) return;
    const auto x = static_cast<int>(first_behind);
    bits_[word(x, y, z)] ^= std::uint64_t{1} << x % 64;
  }

  glm::ivec3 size_;
  int words_;
  Buffer<std::uint64_t> bits_;
};

}  // namespace

void fill_solid(const Mesh& mesh, DensityVolume& volume, int threads) {
  const std::vector<std::uint32_t> welded = weld(mesh);
  const glm::dmat3 to_subvoxels = glm::inverse(volume.placement.axes) * double{kSubvoxels};
  Crossings crossings(volume.size);
  for (const auto& corners : mesh.triangles) {
    const auto point = [&](int corner) {
      return snap(to_subvoxels *
                  (mesh.vertices[welded[corners[corner]]] - volume.placement.origin));
    };
    crossings.add(point(0), point(1), point(2));
  }
  parallel_for(threads, volume.size.z, [&](int z) {
    for (int y = 0; y < volume.size.y; ++y) {
      std::uint8_t* row = &volume.voxels[volume.index(0, y, z)];
      bool inside = false;
      for (int x = 0; x < volume.size.x; ++x) {
        inside = inside != crossings.at(x, y, z);
        // A voxel on the surface is 128 from either side, so no face depends on which way it looks.
        if (inside || row[x] != 0) {
          row[x] = static_cast<std::uint8_t>(inside ? kMaxDensity - row[x] / 2 : (row[x] + 1) / 2);
        }
      }
    }
  });
}

}  // namespace cubesim::cube4
