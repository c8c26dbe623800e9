// Legacy VTK files of structured points.
#pragma once

#include <filesystem>

#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

VolumeFile open_vtk(const std::filesystem::path& path);

}  // namespace cubesim::io
