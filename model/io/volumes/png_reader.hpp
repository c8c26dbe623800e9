// A PNG picture, through libpng, as a volume of one slice.
#pragma once

#include <filesystem>

#include "io/volumes/component_choice.hpp"
#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

VolumeFile open_png(const std::filesystem::path& path, ComponentChoice& component);

}  // namespace cubesim::io
