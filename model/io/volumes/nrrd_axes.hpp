// What each axis of a NRRD is, and where its grid lies.
#pragma once

#include <teem/nrrd.h>

#include <vector>

#include "io/volumes/stored_axes.hpp"
#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

/// Gives `file` its size, its frames and its geometry.
std::vector<StoredAxis> read_nrrd_axes(const Nrrd& nrrd, VolumeFile& file);

}  // namespace cubesim::io
