// NIfTI-1, NIfTI-2 and Analyze, compressed or not, through the NIfTI library.
#pragma once

#include <filesystem>

#include "io/volumes/component_choice.hpp"
#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

VolumeFile open_nifti(const std::filesystem::path& path, ComponentChoice& component);

}  // namespace cubesim::io
