// Picks a volume's reader by the file's name.
#pragma once

#include <filesystem>

#include "io/raw_reader.hpp"
#include "io/volume_file.hpp"

namespace cubesim::io {

VolumeFile open_volume(const std::filesystem::path& path, const RawSettings& raw);

}  // namespace cubesim::io
