// NumPy's .npy, indexed [z, y, x] or [time, z, y, x].
#pragma once

#include <filesystem>

#include "io/volumes/component_choice.hpp"
#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

VolumeFile open_npy(const std::filesystem::path& path, ComponentChoice& component);

}  // namespace cubesim::io
