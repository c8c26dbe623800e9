// MetaImage: .mhd with its data files, and .mha.
#pragma once

#include <filesystem>

#include "io/volumes/component_choice.hpp"
#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

VolumeFile open_metaimage(const std::filesystem::path& path, ComponentChoice& component);

}  // namespace cubesim::io
