// A series of DICOM images, stacked by their positions and rescaled.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

/// `path` is a folder with one volume in or below it, a DICOMDIR, or any file of a series. Only
/// headers are read until the volume is opened.
VolumeFile open_dicom(const std::filesystem::path& path);

/// Several DICOM files, as a shell's `*.dcm` gives them. One file stands for a whole series, and
/// multi-frame files are a volume each. Throws InputError for part of a series, or for several.
std::vector<std::string> dicom_volume_names(const std::vector<std::string>& names);

}  // namespace cubesim::io
