// The .dat header that Voreen and Inviwo put beside a .raw file, and TU Wien's binary .dat.
#pragma once

#include <filesystem>

#include "io/volumes/component_choice.hpp"
#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

VolumeFile open_dat(const std::filesystem::path& path, ComponentChoice& component);

}  // namespace cubesim::io
