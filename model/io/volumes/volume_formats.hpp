// Picks a volume's reader by the file's name.
#pragma once

#include <filesystem>

#include "io/volumes/input_settings.hpp"
#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

/// With the component and the spacing that `settings` ask for.
VolumeFile open_volume(const std::filesystem::path& path, const InputSettings& settings);

/// A shell's `*.dcm` or `*.png` is one volume, for which its first file or its folder stands. Other
/// names are left alone.
std::vector<std::string> without_further_slices(std::vector<std::string> names,
                                                const RawSettings& raw);

/// Whether open_volume() takes it for samples with no header.
bool is_raw(const std::filesystem::path& path, const RawSettings& raw);

}  // namespace cubesim::io
