// Picks a volume's reader by the file's name.
#pragma once

#include <filesystem>

#include "io/volumes/raw_reader.hpp"
#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

VolumeFile open_volume(const std::filesystem::path& path, const RawSettings& raw);

/// A shell's `*.dcm` is one volume, and its first file stands for it. Other names are left alone.
std::vector<std::string> without_further_slices(std::vector<std::string> names,
                                                const RawSettings& raw);

/// Whether open_volume() takes it for samples with no header.
bool is_raw(const std::filesystem::path& path, const RawSettings& raw);

}  // namespace cubesim::io
