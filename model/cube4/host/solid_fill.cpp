#include "cube4/host/solid_fill.hpp"

#include <glm/matrix.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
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

/// The x at which the ray at y, z meets a triangle of positive area.
std::optional<double> crossing(const std::array<const Point*, 3>& corners, std::int64_t y,
                               std::int64_t z) {
  double weighted = 0;
  double total = 0;
  for (int opposite = 0; opposite < 3; ++opposite) {
    const Point& from = *corners[(opposite + 1) % 3];
    const Point& to = *corners[(opposite + 2) % 3];
    const Wide weight = area(from, to, y, z);
    if (!left_of(from, to, weight)) return std::nullopt;
    weighted += static_cast<double>(weight) * static_cast<double>((*corners[opposite])[0]);
    total += static_cast<double>(weight);
  }
  return weighted / total;
}

Span voxels_between(std::int64_t low, std::int64_t high, int count) {
  const auto clamp = [&](std::int64_t at) {
    return static_cast<int>(std::clamp<std::int64_t>(at, 0, count));
  };
  return {clamp(low / kSubvoxels), clamp(high / kSubvoxels + 1)};
}

/// Finds the voxels that are in a solid, a slice at a time.
class InsideTest {
 public:
  InsideTest(const Solid& solid, const std::vector<Point>& points, glm::ivec3 size)
      : solid_(solid), points_(points), size_(size), windings_(solid.shells.size()) {}

  /// Sets `bit` in the marks of the voxels that are inside once they have moved by `shift`.
  /// `faces` has all that the slice meets.
  void mark(const std::vector<std::uint32_t>& faces, int z, const Point& shift, int bit,
            std::vector<std::uint8_t>& marks) {
    crossings_.clear();
    for (const std::uint32_t face : faces) add(face, z * kSubvoxels + shift[2], shift);
    std::ranges::sort(crossings_, {},
                      [](const Crossing& each) { return std::pair(each.y, each.x); });
    for (std::size_t at = 0; at < crossings_.size(); ++at) {
      const Crossing& here = crossings_[at];
      pass_through(here);
      // Every shell is closed, so a row that is inside one has a further crossing.
      if (around_.empty() || crossings_[at + 1].x == here.x || !solid_.contains(around_)) continue;
      std::uint8_t* row = &marks[static_cast<std::size_t>(here.y) * size_.x];
      for (int x = here.x, end = crossings_[at + 1].x; x < end; ++x) row[x] |= 1 << bit;
    }
  }

 private:
  struct Crossing {
    int y;
    int x;  ///< The first voxel behind it.
    std::uint32_t shell;
    int turn;
  };

  void add(std::uint32_t face, std::int64_t z, const Point& shift) {
    const auto& [first, second, third] = solid_.faces[face];
    std::array<const Point*, 3> corners = {&points_[first], &points_[second], &points_[third]};
    const auto range = [&](int axis) -> std::pair<std::int64_t, std::int64_t> {
      return std::minmax({(*corners[0])[axis], (*corners[1])[axis], (*corners[2])[axis]});
    };
    if (const auto [low, high] = range(2); z < low || z > high) return;
    const Wide whole = area(*corners[0], *corners[1], (*corners[2])[1], (*corners[2])[2]);
    if (whole == 0) return;
    if (whole < 0) std::swap(corners[0], corners[1]);
    const auto [low, high] = range(1);
    const Span rows = voxels_between(low - shift[1], high - shift[1], size_.y);
    for (int y = rows.begin; y < rows.end; ++y) {
      const std::optional<double> x = crossing(corners, y * kSubvoxels + shift[1], z);
      if (!x) continue;
      const double behind = std::ceil((*x - static_cast<double>(shift[0])) / kSubvoxels);
      crossings_.push_back({y, static_cast<int>(std::clamp<double>(behind, 0, size_.x)),
                            solid_.shell_of[face], whole > 0 ? 1 : -1});
    }
  }

  void pass_through(const Crossing& here) {
    const Solid::Shell& shell = solid_.shells[here.shell];
    int& winding = windings_[here.shell];
    const bool was_inside = shell.surrounds(winding);
    winding += here.turn;
    if (shell.surrounds(winding) == was_inside) return;
    if (was_inside) {
      std::erase(around_, here.shell);
    } else {
      around_.push_back(here.shell);
    }
  }

  const Solid& solid_;
  const std::vector<Point>& points_;
  glm::ivec3 size_;
  std::vector<Crossing> crossings_;
  std::vector<int> windings_;
  std::vector<std::uint32_t> around_;
};

/// Bit 0 marks the voxel itself. Each pair of bits above marks a step forth and back from it, and a
/// voxel with the solid at both is in a gap between parts.
bool is_marked_inside(int marks) {
  return ((marks & 1) | (marks & marks >> 1 & 0b101010)) != 0;
}

}  // namespace

void fill_solid(const Solid& solid, const Mesh& mesh, DensityVolume& volume, int threads) {
  constexpr int kSlabSlices = 8;
  const glm::ivec3 size = volume.size;
  const glm::dmat3 to_subvoxels = glm::inverse(volume.placement.axes) * double{kSubvoxels};
  std::vector<Point> points;
  points.reserve(mesh.vertices.size());
  for (const glm::dvec3& vertex : mesh.vertices)
    points.push_back(snap(to_subvoxels * (vertex - volume.placement.origin)));
  std::vector<Point> shifts = {{}};
  if (solid.gap > 0) {
    for (const glm::dvec3& step : solid.steps_over_gaps(mesh))
      shifts.insert(shifts.end(), {snap(to_subvoxels * step), snap(to_subvoxels * -step)});
  }
  std::int64_t margin = 0;
  for (const Point& shift : shifts) margin = std::max(margin, shift[2]);

  std::vector<std::vector<std::uint32_t>> slabs(divide_up(size.z, kSlabSlices));
  for (std::uint32_t face = 0; face < solid.faces.size(); ++face) {
    const auto& [a, b, c] = solid.faces[face];
    const auto [low, high] = std::minmax({points[a][2], points[b][2], points[c][2]});
    const Span slices = voxels_between(low - margin, high + margin, size.z);
    for (int slab = slices.begin / kSlabSlices; slab * kSlabSlices < slices.end; ++slab)
      slabs[slab].push_back(face);
  }
  parallel_for(threads, static_cast<int>(slabs.size()), [&](int slab) {
    InsideTest test(solid, points, size);
    std::vector<std::uint8_t> marks;
    for (int z = slab * kSlabSlices; z < std::min((slab + 1) * kSlabSlices, size.z); ++z) {
      marks.assign(static_cast<std::size_t>(size.x) * size.y, 0);
      for (int bit = 0; bit < std::ssize(shifts); ++bit)
        test.mark(slabs[slab], z, shifts[bit], bit, marks);
      std::uint8_t* voxel = &volume.voxels[volume.index(0, 0, z)];
      for (const std::uint8_t mark : marks) {
        // A voxel on the surface is 128 from either side, so no face depends on which way it looks.
        if (mark != 0 || *voxel != 0) {
          *voxel = static_cast<std::uint8_t>(is_marked_inside(mark) ? kMaxDensity - *voxel / 2
                                                                    : (*voxel + 1) / 2);
        }
        ++voxel;
      }
    }
  });
}

void fill_solid(const Mesh& mesh, DensityVolume& volume, int threads) {
  require_closed(mesh, "voxelizer.fill");
  const std::vector<std::uint32_t> welded = weld(mesh);
  Solid solid;
  for (const auto& [a, b, c] : mesh.triangles)
    solid.faces.push_back({welded[a], welded[b], welded[c]});
  solid.shell_of.resize(solid.faces.size());
  solid.shells.resize(1);
  fill_solid(solid, mesh, volume, threads);
}

}  // namespace cubesim::cube4
