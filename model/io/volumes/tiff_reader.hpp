// TIFF stacks, with ImageJ's, OME's and tifffile's descriptions.
#pragma once

#include <filesystem>

#include "io/volumes/component_choice.hpp"
#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

VolumeFile open_tiff(const std::filesystem::path& path, ComponentChoice& component);

/// A file in a folder of slices. One page is then no fault, though its description has them all.
VolumeFile open_tiff_slice(const std::filesystem::path& path, ComponentChoice& component);

/// Whether it has just one page.
bool is_tiff_slice(const std::filesystem::path& path);

}  // namespace cubesim::io
