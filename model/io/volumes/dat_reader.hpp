// The .dat header that Voreen and its relatives put beside a .raw file.
#pragma once

#include <filesystem>

#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

VolumeFile open_dat(const std::filesystem::path& path);

}  // namespace cubesim::io
