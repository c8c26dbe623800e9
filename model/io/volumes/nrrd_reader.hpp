// NRRD and NHDR, through teem.
#pragma once

#include <filesystem>

#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

VolumeFile open_nrrd(const std::filesystem::path& path);

}  // namespace cubesim::io
