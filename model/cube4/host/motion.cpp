#include "cube4/host/motion.hpp"

#include <glm/geometric.hpp>
#include <glm/gtc/quaternion.hpp>

#include "scene/volume.hpp"

namespace cubesim::cube4 {

Motion::Motion(const Mesh& mesh, const MotionSettings& settings)
    : mesh_(mesh),
      moves_(settings.moves()),
      radians_(glm::radians(settings.degrees)),
      axis_(0, 1, 0),
      pivot_(0),
      translation_(to_vector(settings.translation)) {
  if (!moves_) return;
  posed_ = mesh;
  pivot_ = settings.pivot ? to_vector(*settings.pivot) : mesh.bounds().middle();
  const glm::dvec3 size = glm::abs(to_vector(settings.axis));
  if (radians_ != 0) {
    axis_ = glm::normalize(to_vector(settings.axis) / std::max({size.x, size.y, size.z}));
  }
}

const Mesh& Motion::pose(int step, int steps) {
  return pose_at((step + 0.5) / steps);
}

const Mesh& Motion::pose_at(double time) {
  if (!moves_) return mesh_;
  const glm::dquat turn = glm::angleAxis(radians_ * time, axis_);
  std::ranges::transform(mesh_.vertices, posed_.vertices.begin(), [&](glm::dvec3 vertex) {
    return pivot_ + turn * (vertex - pivot_) + translation_ * time;
  });
  return posed_;
}

Bounds Motion::bounds(int steps) {
  Bounds all;
  for (int step = 0; step < (moves_ ? steps : 1); ++step) {
    const Bounds one = pose(step, steps).bounds();
    all.add(one.low);
    all.add(one.high);
  }
  return all;
}

double Motion::travel() const {
  double radius = 0;
  for (const glm::dvec3& vertex : mesh_.vertices) {
    radius = std::max(radius, glm::length(glm::cross(vertex - pivot_, axis_)));
  }
  return radius * std::abs(radians_) + glm::length(translation_);
}

}  // namespace cubesim::cube4
