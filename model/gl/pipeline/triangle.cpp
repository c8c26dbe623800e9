#include "gl/pipeline/triangle.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/gtc/matrix_access.hpp>

#include <cmath>

namespace cubesim::gl {
namespace {

constexpr double kSubpixels = 256;
// Triangles are cut this many viewports from the middle, so that most are not cut at all.
constexpr double kGuardBand = 3;

double distance(const glm::dvec4& plane, const glm::dvec3& point) {
  return glm::dot(glm::dvec3(plane), point) + plane.w;
}

/// The same as the library's, without its call, for values that fit an integer.
double round_down(double value) {
  const auto whole = static_cast<double>(static_cast<std::int64_t>(value));
  return whole > value ? whole - 1 : whole;
}

}  // namespace

Clipper::Clipper(const State& state) : planes_(state.clip_planes) {
  for (int axis = 0; axis < 3; ++axis) {
    const glm::dvec4 limit = glm::row(state.to_clip, 3) * (axis == 2 ? 1 : kGuardBand);
    planes_.push_back(limit + glm::row(state.to_clip, axis));
    planes_.push_back(limit - glm::row(state.to_clip, axis));
  }
}

unsigned Clipper::outside(const ShadedVertex& vertex) const {
  unsigned bits = 0;
  for (std::size_t plane = 0; plane < planes_.size(); ++plane) {
    bits |= distance(planes_[plane], vertex.position) < 0 ? 1U << plane : 0;
  }
  return bits;
}

void Clipper::cut_polygon(unsigned by) {
  for (std::size_t plane = 0; plane < planes_.size(); ++plane) {
    if ((by >> plane & 1) == 0) continue;
    kept_.clear();
    for (std::size_t corner = 0; corner < polygon_.size(); ++corner) {
      const ShadedVertex* from = &polygon_[corner];
      const ShadedVertex* to = &polygon_[(corner + 1) % polygon_.size()];
      double here = distance(planes_[plane], from->position);
      double there = distance(planes_[plane], to->position);
      if (here >= 0) kept_.push_back(*from);
      if ((here < 0) == (there < 0)) continue;
      // Always from the inside, so that both triangles on an edge get the same point.
      if (here < 0) {
        std::swap(from, to);
        std::swap(here, there);
      }
      const double along = here / (here - there);
      kept_.push_back({glm::mix(from->position, to->position, along),
                       glm::mix(from->colour, to->colour, static_cast<float>(along))});
    }
    std::swap(polygon_, kept_);
  }
}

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
    at[corner] = {round_down(fine.x), round_down(fine.y)};
  }
  const double area =
      (at[1].x - at[0].x) * (at[2].y - at[0].y) - (at[2].x - at[0].x) * (at[1].y - at[0].y);
  const auto centres = [&](int axis) {
    const auto [low, high] = std::minmax({at[0][axis], at[1][axis], at[2][axis]});
    return intersect({static_cast<int>(-round_down(-low / kSubpixels)),
                      static_cast<int>(round_down(high / kSubpixels)) + 1},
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
    Gradient sum{};
    for (int corner = 0; corner < 3; ++corner) {
      const Gradient& edge = triangle.edges_[corner];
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
  for (Gradient& edge : triangle.edges_) {
    const bool owned = edge.per_x > 0 || (edge.per_x == 0 && edge.per_y > 0);
    edge.origin -= owned ? 0 : 1;
  }
  return triangle;
}

Span WindowTriangle::columns(int y) const {
  double first = bounds.x.begin;
  double last = bounds.x.end - 1;
  for (const Gradient& edge : edges_) {
    const double value = edge.at(0, y);
    if (edge.per_x > 0) {
      first = std::max(first, -round_down(value / edge.per_x));
    } else if (edge.per_x < 0) {
      last = std::min(last, round_down(value / -edge.per_x));
    } else if (value < 0) {
      return {};
    }
  }
  return first > last ? Span{} : Span{static_cast<int>(first), static_cast<int>(last) + 1};
}

}  // namespace cubesim::gl
