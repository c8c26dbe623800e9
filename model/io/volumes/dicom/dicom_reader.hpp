// A series of DICOM images, stacked by their positions and rescaled.
#pragma once

#include <filesystem>

#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

/// `path` is a folder with one series in it, or any file of a series.
VolumeFile open_dicom(const std::filesystem::path& path);

}  // namespace cubesim::io
