#include "cube4/host/triangle_setup.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>
#include <glm/vec2.hpp>

#include <algorithm>
#include <cmath>

#include "base/error.hpp"

namespace cubesim::cube4 {
namespace {

// In voxels. Shorter lengths have no direction to speak of; longer edges take too many splits.
constexpr double kNegligible = 1e-7;
constexpr double kLongestEdge = 1e6;

/// Turns the corners so that the longest edge runs from the first to the second.
double put_longest_first(Triangle& triangle) {
  std::array<double, 3> squares{};
  for (int edge = 0; edge < 3; ++edge) {
    const glm::dvec3 along = triangle[(edge + 1) % 3] - triangle[edge];
    squares[edge] = glm::dot(along, along);
  }
  const auto longest = std::ranges::max_element(squares) - squares.begin();
  std::ranges::rotate(triangle, triangle.begin() + longest);
  return std::sqrt(squares[longest]);
}

template <class Vector>
Vector direction_or(Vector vector, Vector otherwise) {
  const double length = glm::length(vector);
  return length > kNegligible ? vector / length : otherwise;
}

/// x along the first edge, y towards the third corner, z the normal. A line or a point gets any
/// frame that suits it.
glm::dmat3 frame_of(const Triangle& triangle) {
  const glm::dvec3 x = direction_or(triangle[1] - triangle[0], glm::dvec3(1, 0, 0));
  const auto square_to_x = [&](glm::dvec3 vector) { return vector - x * glm::dot(vector, x); };
  const glm::dvec3 any = std::abs(x.x) < 0.5 ? glm::dvec3(1, 0, 0) : glm::dvec3(0, 1, 0);
  const glm::dvec3 y =
      glm::normalize(square_to_x(direction_or(square_to_x(triangle[2] - triangle[0]), any)));
  return {x, y, glm::cross(x, y)};
}

}  // namespace

TriangleStream::TriangleStream(const Pass& pass, Span slices)
    : pass_(pass),
      slices_(slices),
      per_unit_(1 / pass.volume.placement.finest_spacing()),
      axes_(pass.volume.placement.axes * per_unit_),
      to_index_(glm::inverse(axes_)),
      margin_(pass.volume.placement.voxels_within(pass.filter.reach)) {}

// As in the paper: the tight box, grown by the filter's reach and rounded outwards.
Bounds TriangleStream::box_of(const Triangle& triangle) const {
  Bounds box;
  for (const glm::dvec3& corner : triangle) box.add(to_index_ * corner);
  return {box.low - margin_, box.high + margin_};
}

bool TriangleStream::overflows(const Bounds& box) const {
  const double range =
      pass_.filter.unit * (std::int64_t{1} << (kDistanceBits - 1 - pass_.filter.point));
  const glm::dvec3 size = box.extent() + 2.0;
  return std::ranges::any_of(
      std::array<glm::dvec3, 4>{glm::dvec3(1, 1, 1), {-1, 1, 1}, {1, -1, 1}, {1, 1, -1}},
      [&](glm::dvec3 signs) {
        const glm::dvec3 diagonal = axes_ * (size * signs);
        return glm::dot(diagonal, diagonal) > 0.98 * range * range;
      });
}

bool TriangleStream::next(TriangleSetup& setup) {
  const glm::ivec3 last = pass_.volume.size - 1;
  while (true) {
    Triangle triangle;
    if (!pieces_.empty()) {
      triangle = pieces_.back();
      pieces_.pop_back();
    } else if (next_triangle_ < pass_.mesh.triangles.size()) {
      triangle = pass_.mesh.triangle(next_triangle_++);
      for (glm::dvec3& corner : triangle) {
        corner = (corner - pass_.volume.placement.origin) * per_unit_;
      }
    } else {
      return false;
    }

    const Bounds box = box_of(triangle);
    if (box.high.z <= slices_.begin - 1 || box.low.z >= slices_.end || box.high.x <= -1 ||
        box.low.x >= last.x + 1 || box.high.y <= -1 || box.low.y >= last.y + 1) {
      continue;
    }
    const double longest = put_longest_first(triangle);
    const bool too_wide = overflows(box);
    if (!too_wide && (pass_.subdivide == 0 || longest <= pass_.subdivide)) {
      setup.low = glm::max(glm::ivec3(glm::floor(box.low)), 0);
      setup.high = glm::min(glm::ivec3(glm::ceil(box.high)), last);
      set_up(triangle, setup);
      return true;
    }
    if (longest > kLongestEdge) {
      throw InputError(
          "triangle {} is {:.3g} voxels long, and the limit is a million; is the mesh in the "
          "scan's units?",
          next_triangle_, longest);
    }
    if (too_wide && longest < 1) {
      throw InputError(
          "voxelizer.fraction_bits: {} leaves too few whole bits for voxels of this shape",
          pass_.filter.fraction_bits);
    }
    const glm::dvec3 middle = (triangle[0] + triangle[1]) / 2.0;
    pieces_.push_back({middle, triangle[1], triangle[2]});
    pieces_.push_back({triangle[0], middle, triangle[2]});
  }
}

void TriangleStream::set_up(const Triangle& triangle, TriangleSetup& setup) const {
  const Filter& filter = pass_.filter;
  const double scale = (1 << filter.fraction_bits) / filter.unit;
  const auto fixed = [&](double length) {
    const auto rounded = static_cast<std::int64_t>(length * scale + std::copysign(0.5, length));
    return static_cast<std::int32_t>(rounded << (filter.point - filter.fraction_bits));
  };

  // In the triangle's own frame, where a degenerate one is still a valid shape.
  const glm::dmat3 to_frame = glm::transpose(frame_of(triangle));
  const double base = glm::distance(triangle[0], triangle[1]);
  const glm::dvec3 apex = to_frame * (triangle[2] - triangle[0]);
  const std::array<glm::dvec2, 3> corners = {
      glm::dvec2(0), {base, 0}, {std::clamp(apex.x, 0.0, base), std::max(apex.y, 0.0)}};

  // The distances are rounded at the middle of the box, which halves what the steps' errors add to.
  const glm::ivec3 middle = (setup.low + setup.high) / 2;
  const glm::dvec3 at_middle = to_frame * (axes_ * glm::dvec3(middle) - triangle[0]);
  const glm::dmat3 steps = to_frame * axes_;
  const auto set_plane = [&](int plane, glm::dvec3 normal, glm::dvec2 through) {
    setup.start[plane] = fixed(glm::dot(normal, at_middle - glm::dvec3(through, 0)));
    for (int axis = 0; axis < 3; ++axis) {
      setup.step[axis][plane] = fixed(glm::dot(normal, steps[axis]));
    }
    setup.start[plane] = setup.distance(plane, 2 * setup.low - middle);
  };
  set_plane(kA, {0, 0, 1}, corners[0]);
  for (int edge = 0; edge < 3; ++edge) {
    const glm::dvec2 span = corners[(edge + 1) % 3] - corners[edge];
    const glm::dvec2 along = direction_or(span, glm::dvec2(edge == 0 ? 1 : -1, 0));
    set_plane(kB + edge, {along, 0}, corners[edge]);
    set_plane(kE + edge, {-along.y, along.x, 0}, corners[edge]);
    setup.length[edge] = fixed(glm::length(span));
  }
}

}  // namespace cubesim::cube4
