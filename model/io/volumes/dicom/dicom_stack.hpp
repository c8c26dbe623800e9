// Sorts the slices of a series into planes and time steps.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/volumes/dicom/dicom_image.hpp"

namespace cubesim::io::dicom {

/// The slices that lie in one plane, one for each time step.
using Plane = std::vector<Slice>;

/// In order along their normal. Each slice has a position, and points into `series`. If the series
/// holds several stacks, the one with the file `named` is taken. Throws InputError.
std::vector<Plane> stack_slices(const std::vector<DicomImage>& series,
                                const std::filesystem::path& named,
                                std::vector<std::string>& warnings);

/// Its file's name, and its frame's number if the file has several.
std::string name_of(const Slice& slice);

inline glm::dvec3 position_of(const Slice& slice) {
  return slice.position.value_or(glm::dvec3(0));
}

}  // namespace cubesim::io::dicom
