// Sectioning and slicing: the box outside which samples are empty.
#pragma once

#include <glm/vec3.hpp>

#include <array>

#include "params/table.hpp"
#include "scene/volume.hpp"

namespace cubesim {

/// In voxel indices; `low` is inside and `high` is not.
struct Box {
  static Box whole(glm::ivec3 size) { return {glm::dvec3(-0.5), glm::dvec3(size) - 0.5}; }

  glm::dvec3 low;
  glm::dvec3 high;
};

enum class SliceAxis : std::uint8_t { kX, kY, kZ, kNone };

struct SectionSettings {
  std::array<double, 3> min{0, 0, 0};
  std::array<double, 3> max{1, 1, 1};
  SliceAxis slice_axis = SliceAxis::kNone;
  double slice_position = 0.5;
  int slice_thickness = 1;

  void bind(params::Table& table);
  void validate() const;
  [[nodiscard]] Box box(const Volume& volume) const;
};

}  // namespace cubesim
