#include "cube4/host/solid/facets.hpp"

#include <glm/geometric.hpp>

#include <cmath>
#include <optional>

namespace cubesim::cube4 {
namespace {

using Segment = std::array<glm::dvec3, 2>;

/// A plane, with a thickness of `gap` on either side.
struct Divider {
  glm::dvec3 normal;
  glm::dvec3 through;
  double gap;

  [[nodiscard]] double height(glm::dvec3 point) const {
    const double exact = glm::dot(normal, point - through);
    return std::abs(exact) <= gap ? 0 : exact;
  }

  /// Calls `visit` with each corner and its height, and with each point where an edge crosses.
  template <class Visit>
  void trace(std::span<const glm::dvec3> outline, Visit visit) const {
    glm::dvec3 last = outline.back();
    double before = height(last);
    for (const glm::dvec3& corner : outline) {
      const double now = height(corner);
      if (before * now < 0) visit(glm::mix(last, corner, before / (before - now)), 0.0);
      visit(corner, now);
      last = corner;
      before = now;
    }
  }

  /// What is below and what is above, if there is some of both.
  [[nodiscard]] std::optional<std::array<Facet, 2>> split(const Facet& facet) const {
    const auto [low, high] =
        std::ranges::minmax(facet.corners, {}, [&](glm::dvec3 at) { return height(at); });
    if (height(low) >= 0 || height(high) <= 0) return std::nullopt;
    std::array<Facet, 2> halves;
    trace(facet.corners, [&](glm::dvec3 at, double above) {
      if (above <= 0) halves[0].corners.push_back(at);
      if (above >= 0) halves[1].corners.push_back(at);
    });
    return halves;
  }
};

/// Whether the other triangle lies beyond this one's plane, or beyond one of its edges.
bool lies_clear(const Triangle& own, const Triangle& other, double gap) {
  const auto beyond = [&](glm::dvec3 direction, glm::dvec3 from) {
    const double least =
        std::min({glm::dot(direction, other[0] - from), glm::dot(direction, other[1] - from),
                  glm::dot(direction, other[2] - from)});
    return least > 0 && least * least > gap * gap * glm::dot(direction, direction);
  };
  const glm::dvec3 normal = area_vector(own);
  for (int side = 0; side < 3; ++side) {
    if (beyond(glm::cross(own[(side + 1) % 3] - own[side], normal), own[side])) return true;
  }
  return beyond(normal, own[0]) || beyond(-normal, own[0]);
}

/// Where a triangle meets a plane, unless that is a point or the whole triangle.
std::optional<Segment> meeting(const Divider& plane, const Triangle& triangle) {
  Triangle points{};
  int count = 0;
  plane.trace(triangle, [&](glm::dvec3 at, double above) {
    if (above == 0) points[count++] = at;
  });
  if (count != 2) return std::nullopt;
  const glm::dvec3 along = points[1] - points[0];
  if (glm::length(glm::cross(plane.normal, along)) < 1e-12) return std::nullopt;
  return Segment{points[0], points[1]};
}

Divider divider_along(const Segment& cut, const Divider& plane) {
  return {glm::normalize(glm::cross(plane.normal, cut[1] - cut[0])), cut[0], plane.gap};
}

/// Whether a cut runs through an outline for more than `length`. That may be negative, to count one
/// that stops just short.
bool runs_through(const Segment& cut, std::span<const glm::dvec3> outline, const Divider& plane,
                  double length) {
  const glm::dvec3 along = glm::normalize(cut[1] - cut[0]);
  double enters = std::numeric_limits<double>::max();
  double leaves = -enters;
  bool below = false;
  bool above = false;
  divider_along(cut, plane).trace(outline, [&](glm::dvec3 at, double height) {
    below = below || height < 0;
    above = above || height > 0;
    if (height != 0) return;
    enters = std::min(enters, glm::dot(at - cut[0], along));
    leaves = std::max(leaves, glm::dot(at - cut[0], along));
  });
  return below && above &&
         std::min(leaves, glm::distance(cut[0], cut[1])) - std::max(enters, 0.0) > length;
}

/// Through the middle cut, along the way that the cuts are most spread.
Divider divider_among(std::vector<Segment>& cuts, const Divider& plane) {
  Bounds spread;
  for (const Segment& cut : cuts) spread.add(cut[0] + cut[1]);
  const glm::dvec3 extent = spread.extent();
  const int axis = extent.x > std::max(extent.y, extent.z) ? 0 : extent.y > extent.z ? 1 : 2;
  const auto middle = cuts.begin() + std::ssize(cuts) / 2;
  std::ranges::nth_element(cuts, middle, {},
                           [&](const Segment& cut) { return cut[0][axis] + cut[1][axis]; });
  glm::dvec3 normal(0);
  normal[axis] = 1;
  return {normal, ((*middle)[0] + (*middle)[1]) / 2.0, plane.gap};
}

std::vector<Facet> partition(Facet whole, std::vector<Segment> all_cuts, const Divider& plane) {
  constexpr std::size_t kFewCuts = 16;
  std::vector<Facet> facets;
  std::vector<std::pair<Facet, std::vector<Segment>>> pending;
  pending.emplace_back(std::move(whole), std::move(all_cuts));
  while (!pending.empty()) {
    Facet facet = std::move(pending.back().first);
    std::vector<Segment> cuts = std::move(pending.back().second);
    pending.pop_back();
    const auto through = [&](const Facet& part) {
      std::vector<Segment> kept;
      std::ranges::copy_if(cuts, std::back_inserter(kept), [&](const Segment& cut) {
        return runs_through(cut, part.corners, plane, -plane.gap);
      });
      return kept;
    };
    const auto divide = [&](const Divider& divider, std::size_t most_cuts) {
      std::optional<std::array<Facet, 2>> halves = divider.split(facet);
      if (!halves) return false;
      std::array kept = {through((*halves)[0]), through((*halves)[1])};
      if (std::max(kept[0].size(), kept[1].size()) > most_cuts) return false;
      for (const int half : {0, 1})
        pending.emplace_back(std::move((*halves)[half]), std::move(kept[half]));
      return true;
    };
    // Cuts that form a convex curve all lie on one side of each other, so many are halved first.
    bool divided =
        cuts.size() > kFewCuts && divide(divider_among(cuts, plane), cuts.size() * 3 / 4);
    while (!divided && !cuts.empty()) {
      std::swap(cuts[cuts.size() / 2], cuts.back());
      const Divider divider = divider_along(cuts.back(), plane);
      cuts.pop_back();
      divided = divide(divider, cuts.size());
    }
    if (!divided) facets.push_back(std::move(facet));
  }
  return facets;
}

}  // namespace

double Facet::area() const {
  double twice = 0;
  for (std::size_t at = 2; at < corners.size(); ++at)
    twice += glm::length(area_vector({corners[0], corners[at - 1], corners[at]}));
  return twice / 2;
}

double Facet::perimeter() const {
  double length = glm::distance(corners.back(), corners.front());
  for (std::size_t at = 1; at < corners.size(); ++at)
    length += glm::distance(corners[at - 1], corners[at]);
  return length;
}

glm::dvec3 Facet::inner_point() const {
  glm::dvec3 sum(0);
  double total = 0;
  for (std::size_t at = 2; at < corners.size(); ++at) {
    const double weight = glm::length(area_vector({corners[0], corners[at - 1], corners[at]}));
    sum += weight * (0.31183 * corners[0] + 0.33791 * corners[at - 1] + 0.35026 * corners[at]);
    total += weight;
  }
  return total > 0 ? sum / total : corners[0];
}

bool is_line(const Triangle& triangle) {
  constexpr double kLeastHeight = 1e-9;
  const Triangle turned = longest_edge_first(triangle);
  return glm::length(area_vector(turned)) <= kLeastHeight * glm::distance(turned[0], turned[1]);
}

bool may_touch(const Triangle& first, const Triangle& second, double gap) {
  return !lies_clear(first, second, gap) && (is_line(second) || !lies_clear(second, first, gap));
}

std::vector<Facet> cut_into_facets(const Shells& shells, const TriangleTree& tree,
                                   std::uint32_t face, double gap) {
  const Mesh& mesh = shells.mesh;
  const Triangle own = mesh.triangle(face);
  const Corners& corners = mesh.triangles[face];
  const Divider plane{glm::normalize(area_vector(own)), own[0], gap};
  bool touched = false;
  std::vector<Segment> cuts;
  tree.near_face(face, gap, [&](std::uint32_t index) {
    const Triangle other = mesh.triangle(index);
    const bool adjoins =
        std::ranges::find_first_of(corners, mesh.triangles[index]) != corners.end();
    const bool neighbour = adjoins && shells.shell_of[index] == shells.shell_of[face];
    if (!adjoins && !may_touch(own, other, gap)) return;
    touched = touched || !neighbour;
    const std::optional<Segment> cut = meeting(plane, other);
    if (cut && runs_through(*cut, own, plane, adjoins ? gap : -gap)) cuts.push_back(*cut);
  });
  if (!touched && cuts.empty()) return {};
  return partition({{own.begin(), own.end()}}, std::move(cuts), plane);
}

}  // namespace cubesim::cube4
