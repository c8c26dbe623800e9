#include "gl/pipeline/triangle.hpp"

#include <glm/common.hpp>

#include <cmath>

namespace cubesim::gl {
namespace {

constexpr double kSubpixels = 256;

/// As std::floor(), without its call, for values that fit an integer.
double fast_floor(double value) {
  const auto whole = static_cast<double>(static_cast<std::int64_t>(value));
  return whole > value ? whole - 1 : whole;
}

}  // namespace

std::optional<WindowTriangle> WindowTriangle::set_up(
    const State& state, glm::ivec2 viewport, const std::array<const ShadedVertex*, 3>& corners) {
  std::array<glm::dvec4, 3> clip{};
  std::array<glm::dvec2, 3> at{};  // In subpixels from the centre of pixel 0, 0.
  for (int corner = 0; corner < 3; ++corner) {
    clip[corner] = state.to_clip * glm::dvec4(corners[corner]->position, 1);
    if (!(clip[corner].w > 0)) return std::nullopt;
    const glm::dvec2 window =
        (glm::dvec2(clip[corner]) / clip[corner].w + 1.0) * glm::dvec2(viewport) / 2.0;
    const glm::dvec2 fine = (window - 0.5) * kSubpixels + 0.5;
    at[corner] = {fast_floor(fine.x), fast_floor(fine.y)};
  }
  const double area =
      (at[1].x - at[0].x) * (at[2].y - at[0].y) - (at[2].x - at[0].x) * (at[1].y - at[0].y);
  const auto centres = [&](int axis) {
    const auto [low, high] = std::minmax({at[0][axis], at[1][axis], at[2][axis]});
    return intersect({static_cast<int>(-fast_floor(-low / kSubpixels)),
                      static_cast<int>(fast_floor(high / kSubpixels)) + 1},
                     {0, viewport[axis]});
  };
  const Rect bounds{centres(0), centres(1)};
  if (area == 0 || bounds.area() == 0) return std::nullopt;

  WindowTriangle triangle{};
  triangle.bounds = bounds;
  // Each edge's value over the area is the weight of the corner opposite.
  for (int corner = 0; corner < 3; ++corner) {
    const glm::dvec2 from = at[(corner + 1) % 3];
    const glm::dvec2 along = (at[(corner + 2) % 3] - from) * (area > 0 ? 1.0 : -1.0);
    triangle.edges_[corner] = {along.y * from.x - along.x * from.y, -along.y * kSubpixels,
                               along.x * kSubpixels};
  }
  const auto blend = [&](auto value) {
    Interpolant sum{};
    for (int corner = 0; corner < 3; ++corner) {
      const Interpolant& edge = triangle.edges_[corner];
      const double share = value(corner) / std::abs(area);
      sum = {sum.origin + edge.origin * share, sum.per_x + edge.per_x * share,
             sum.per_y + edge.per_y * share};
    }
    return sum;
  };
  if (state.stencil != Stencil::kInvert) {
    triangle.depth = blend([&](int corner) { return (clip[corner].z / clip[corner].w + 1) / 2; });
    triangle.perspective = clip[0].w != 1 || clip[1].w != 1 || clip[2].w != 1;
    triangle.inverse_w = blend([&](int corner) { return 1 / clip[corner].w; });
    std::array<glm::dvec4, 3> values{};
    for (int corner = 0; corner < 3; ++corner) {
      const ShadedVertex& vertex = *corners[corner];
      values[corner] = (state.texture ? state.to_texture * glm::dvec4(vertex.position, 1)
                                      : glm::dvec4(vertex.colour)) /
                       clip[corner].w;
    }
    for (int channel = 0; channel < 4; ++channel) {
      triangle.varying[channel] = blend([&](int corner) { return values[corner][channel]; });
    }
  }
  for (Interpolant& edge : triangle.edges_) {
    const bool owned = edge.per_x > 0 || (edge.per_x == 0 && edge.per_y > 0);
    edge.origin -= owned ? 0 : 1;
  }
  return triangle;
}

Span WindowTriangle::columns(int y) const {
  double first = bounds.x.begin;
  double last = bounds.x.end - 1;
  for (const Interpolant& edge : edges_) {
    const double value = edge.at(0, y);
    if (edge.per_x > 0) {
      first = std::max(first, -fast_floor(value / edge.per_x));
    } else if (edge.per_x < 0) {
      last = std::min(last, fast_floor(value / -edge.per_x));
    } else if (value < 0) {
      return {};
    }
  }
  return first > last ? Span{} : Span{static_cast<int>(first), static_cast<int>(last) + 1};
}

}  // namespace cubesim::gl
