// What VTK's legacy and XML files have in common.
#pragma once

#include <string>

#include "io/volumes/header_text.hpp"
#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

/// Throws InputError, saying what the file holds instead, unless `kind` is a regular grid.
void require_vtk_image(const std::string& kind);

/// From Dimensions or Extent, and Spacing, Origin and Direction. With `cells`, the voxels lie
/// between the grid's points.
void read_vtk_grid(const HeaderFields& fields, bool cells, VolumeFile& file);

}  // namespace cubesim::io
