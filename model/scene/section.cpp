#include "scene/section.hpp"

#include <cmath>

#include "base/error.hpp"

namespace cubesim {

void SectionSettings::bind(params::Table& table) {
  table.add("section.min", min, {0, 1}, "of the volume", "Low corner of the box that is shown.");
  table.add("section.max", max, {0, 1}, "of the volume", "High corner of the box that is shown.");
  table.add("slice.axis", slice_axis, {"x", "y", "z", "none"},
            "Shows only a slab across this axis.");
  table.add("slice.position", slice_position, {0, 1}, "of the volume", "The slab's middle.");
  table.add("slice.thickness", slice_thickness, {1, kMaxVolumeSide}, "voxels",
            "The slab's thickness.");
}

void SectionSettings::validate() const {
  for (int axis = 0; axis < 3; ++axis) {
    if (min[axis] >= max[axis]) {
      throw InputError("section.min: its {} of {} is not below section.max's {}", "xyz"[axis],
                       min[axis], max[axis]);
    }
  }
}

Box SectionSettings::box(const Volume& volume) const {
  const glm::dvec3 size(volume.size);
  Box box{to_vector(min) * size - 0.5, to_vector(max) * size - 0.5};
  if (slice_axis != SliceAxis::kNone) {
    // Whole voxels, so that a thin slab shows one slice of the data and not a blend of two.
    const int axis = static_cast<int>(slice_axis);
    const double first =
        std::clamp(std::floor(slice_position * size[axis] - (slice_thickness - 1) / 2.0), 0.0,
                   std::max(size[axis] - slice_thickness, 0.0));
    box.low[axis] = std::max(box.low[axis], first - 0.5);
    box.high[axis] = std::min(box.high[axis], first + slice_thickness - 0.5);
  }
  return box;
}

}  // namespace cubesim
