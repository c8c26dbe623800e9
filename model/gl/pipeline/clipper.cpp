#include "gl/pipeline/clipper.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/gtc/matrix_access.hpp>

namespace cubesim::gl {
namespace {

// Triangles are cut this many viewports from the middle, so that most are not cut at all.
constexpr double kGuardBand = 3;

double distance(const glm::dvec4& plane, const glm::dvec3& point) {
  return glm::dot(glm::dvec3(plane), point) + plane.w;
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

}  // namespace cubesim::gl
