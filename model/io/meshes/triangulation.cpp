#include "io/meshes/triangulation.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <deque>
#include <limits>
#include <utility>
#include <vector>

#include "io/meshes/corner_tree.hpp"

namespace cubesim::io {
namespace {

/// Twice the area of a triangle, which is positive if it runs anticlockwise.
double doubled_area(glm::dvec2 a, glm::dvec2 b, glm::dvec2 c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// The outline as it looks along the axis nearest to its normal, from where it runs anticlockwise.
std::vector<glm::dvec2> flatten_outline(std::span<const glm::dvec3> vertices,
                                        std::span<const std::uint32_t> outline) {
  const glm::dvec3 first = vertices[outline[0]];
  glm::dvec3 normal(0);
  for (std::size_t at = 2; at < outline.size(); ++at) {
    normal += glm::cross(vertices[outline[at - 1]] - first, vertices[outline[at]] - first);
  }
  const glm::dvec3 size = glm::abs(normal);
  const int axis = size.x > size.y && size.x > size.z ? 0 : size.y > size.z ? 1 : 2;
  int across = (axis + 1) % 3;
  int up = (axis + 2) % 3;
  if (normal[axis] < 0) std::swap(across, up);
  std::vector<glm::dvec2> points;
  points.reserve(outline.size());
  for (const std::uint32_t index : outline) {
    points.emplace_back(vertices[index][across], vertices[index][up]);
  }
  return points;
}

class EarClipper {
 public:
  /// The `triangles` get indices into `points`.
  EarClipper(std::span<const glm::dvec2> points, std::span<Corners> triangles)
      : points_(points),
        unfilled_(triangles),
        ring_(points.size()),
        tree_(points),
        steps_left_(kStepsACorner * static_cast<std::int64_t>(points.size())) {
    const auto count = static_cast<std::uint32_t>(points.size());
    for (std::uint32_t corner = 0; corner < count; ++corner) {
      ring_[corner] = {(corner + count - 1) % count, (corner + 1) % count};
      slack_ = std::max({slack_, std::abs(points[corner].x), std::abs(points[corner].y)});
    }
    slack_ *= 16 * std::numeric_limits<double>::epsilon();
  }

  void run() {
    clip_all([&](std::uint32_t corner) { return is_spike(corner); });
    // One pass does for a simple outline. Where one touches itself, a clip can free a far ear.
    for (int pass = 0; pass < kPasses; ++pass) {
      if (!clip_all([&](std::uint32_t corner) { return is_ear(corner); })) break;
    }
    clip_all([&](std::uint32_t corner) { return turn(corner) >= 0; });
    clip_all([](std::uint32_t) { return true; });
  }

 private:
  static constexpr int kPasses = 8;
  /// Keeps the time linear even for an outline that runs over itself again and again.
  static constexpr std::int64_t kStepsACorner = 4000;
  static constexpr std::int64_t kStepsATouch = 40;
  /// Up to here a convex outline becomes a fan. Beyond, fans would be long slivers.
  static constexpr std::size_t kLargestFan = 32;

  struct Link {
    std::uint32_t previous = 0;
    std::uint32_t next = 0;
    std::uint32_t waiting = 0;  ///< How many times it is in the queue. Only the last counts.
    bool clipped = false;
  };

  /// 1 to the left of the line from a to b, -1 to its right, and 0 on it within rounding.
  [[nodiscard]] int side(glm::dvec2 a, glm::dvec2 b, glm::dvec2 point) const {
    const glm::dvec2 span = glm::abs(b - a) + glm::abs(point - a);
    const double area = doubled_area(a, b, point);
    return std::abs(area) <= slack_ * (span.x + span.y) ? 0 : area > 0 ? 1 : -1;
  }

  [[nodiscard]] std::array<glm::dvec2, 3> around(std::uint32_t corner) const {
    return {points_[ring_[corner].previous], points_[corner], points_[ring_[corner].next]};
  }

  [[nodiscard]] int turn(std::uint32_t corner) const {
    const auto [a, b, c] = around(corner);
    return side(a, b, c);
  }

  /// A repeated corner, or one where the outline turns straight back.
  [[nodiscard]] bool is_spike(std::uint32_t corner) const {
    const auto [a, b, c] = around(corner);
    return side(a, b, c) == 0 && glm::dot(a - b, c - b) >= 0;
  }

  /// Whether the outline at `other` keeps the triangle `ear` from being clipped.
  bool blocks(const std::array<glm::dvec2, 3>& ear, std::uint32_t other) {
    const auto sides = [&](glm::dvec2 point) {
      return std::array{side(ear[0], ear[1], point), side(ear[1], ear[2], point),
                        side(ear[2], ear[0], point)};
    };
    const std::array here = sides(points_[other]);
    if (std::ranges::min(here) < 0) return false;
    if (here[0] > 0 && here[1] > 0) return true;
    // It touches one of the ear's two edges, so what matters is where its own edges lead.
    steps_left_ -= kStepsATouch;
    const std::array from = sides(points_[ring_[other].previous]);
    const std::array to = sides(points_[ring_[other].next]);
    const auto enters = [&](const std::array<int, 3>& end) {
      return (here[0] > 0 || end[0] > 0) && (here[1] > 0 || end[1] > 0) &&
             (here[2] > 0 || end[2] > 0);
    };
    // If the outline comes back along both edges, there may be nothing between them.
    const bool retraces =
        here[0] == 0 && here[1] == 0 && from[0] > 0 && from[1] == 0 && to[0] == 0 && to[1] > 0;
    return enters(from) || enters(to) || retraces;
  }

  bool is_ear(std::uint32_t corner) {
    if (steps_left_ < 0 || turn(corner) <= 0) return false;
    const std::array<glm::dvec2, 3> ear = around(corner);
    const glm::dvec2 least = glm::min(ear[0], glm::min(ear[1], ear[2])) - slack_;
    const glm::dvec2 most = glm::max(ear[0], glm::max(ear[1], ear[2])) + slack_;
    const auto reaches = [&](glm::dvec2 low, glm::dvec2 high) {
      --steps_left_;
      if (low.x > most.x || low.y > most.y || high.x < least.x || high.y < least.y) return false;
      for (std::size_t edge = 0; edge < 3; ++edge) {
        const glm::dvec2 a = ear[edge];
        const glm::dvec2 b = ear[(edge + 1) % 3];
        if (side(a, b, {b.y < a.y ? high.x : low.x, b.x > a.x ? high.y : low.y}) < 0) return false;
      }
      return true;
    };
    const Link& link = ring_[corner];
    return !tree_.any(reaches, [&](std::uint32_t other) {
      return other != corner && other != link.previous && other != link.next && blocks(ear, other);
    });
  }

  /// Tries each corner, and again whenever it loses a neighbour. Returns whether any was clipped.
  template <class Rule>
  bool clip_all(Rule can_clip) {
    const std::size_t before = unfilled_.size();
    if (before == 0) return false;
    std::deque<std::uint32_t> queue;
    std::vector<std::uint32_t> neighbours;
    const auto enqueue = [&](std::uint32_t corner) {
      ++ring_[corner].waiting;
      queue.push_back(corner);
    };
    for (std::uint32_t corner = 0; corner < ring_.size(); ++corner) {
      if (!ring_[corner].clipped) enqueue(corner);
    }
    while (!queue.empty() && !unfilled_.empty()) {
      const std::uint32_t corner = queue.front();
      queue.pop_front();
      Link& link = ring_[corner];
      if (--link.waiting > 0 || link.clipped || !can_clip(corner)) continue;
      clip(corner);
      neighbours = {link.previous, link.next};
      while (!neighbours.empty() && !unfilled_.empty()) {
        const std::uint32_t neighbour = neighbours.back();
        neighbours.pop_back();
        const Link& beside = ring_[neighbour];
        if (beside.clipped) continue;
        if (is_spike(neighbour)) {  // It goes at once, since its base could pass for an ear.
          clip(neighbour);
          neighbours.insert(neighbours.end(), {beside.previous, beside.next});
        } else if (beside.waiting == 0 || ring_.size() > kLargestFan) {
          enqueue(neighbour);
        }
      }
    }
    return unfilled_.size() < before;
  }

  void clip(std::uint32_t corner) {
    Link& link = ring_[corner];
    unfilled_.front() = {link.previous, corner, link.next};
    unfilled_ = unfilled_.subspan(1);
    link.clipped = true;
    ring_[link.previous].next = link.next;
    ring_[link.next].previous = link.previous;
    tree_.remove(corner);
  }

  std::span<const glm::dvec2> points_;
  std::span<Corners> unfilled_;
  std::vector<Link> ring_;
  CornerTree tree_;
  std::int64_t steps_left_;
  double slack_ = 0;  ///< How far rounding may have moved a point.
};

/// Takes the diagonal from the first corner, unless only the other one lies inside.
void split_quad(std::span<const glm::dvec2> points, std::span<Corners> triangles) {
  const auto smaller_half = [&](std::size_t from) {
    return std::min(doubled_area(points[from], points[from + 1], points[from + 2]),
                    doubled_area(points[from], points[from + 2], points[(from + 3) % 4]));
  };
  const std::uint32_t from = smaller_half(0) <= 0 && smaller_half(1) > smaller_half(0) ? 1 : 0;
  triangles[0] = {from, from + 1, from + 2};
  triangles[1] = {from, from + 2, (from + 3) % 4};
}

}  // namespace

bool triangulate(std::span<const glm::dvec3> vertices, std::span<const std::uint32_t> outline,
                 std::span<Corners> triangles) {
  constexpr double kNegligible = 1e-6;
  const std::vector<glm::dvec2> points = flatten_outline(vertices, outline);
  outline.size() == 4 ? split_quad(points, triangles) : EarClipper(points, triangles).run();
  double forward = 0;
  double backward = 0;
  for (Corners& corners : triangles) {
    const double area = doubled_area(points[corners[0]], points[corners[1]], points[corners[2]]);
    (area > 0 ? forward : backward) += std::abs(area);
    for (std::uint32_t& corner : corners) corner = outline[corner];
  }
  const glm::dvec2 edge = points[1] - points[0];
  return backward <= kNegligible * std::max(forward, kNegligible * glm::dot(edge, edge));
}

}  // namespace cubesim::io
