// Lays an even grid over the planes of a stack, which may be rounded, uneven or have gaps.
#pragma once

#include <glm/vec3.hpp>

#include <string>
#include <vector>

#include "io/volumes/dicom/dicom_stack.hpp"

namespace cubesim::io::dicom {

/// One z of the volume: a plane, mixed with so much of the next.
struct Layer {
  std::size_t plane;
  double next = 0;
};

struct Grid {
  glm::dvec3 step;  ///< From one layer to the next. With a tilted gantry it is not the normal.
  std::vector<Layer> layers;
};

/// Throws InputError if the planes are out of line, or if most layers would have to be made up.
Grid fit_grid(const std::vector<Plane>& planes, std::vector<std::string>& warnings);

}  // namespace cubesim::io::dicom
