// Finds the images of one series among the files of a folder, a CD or an archive.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/volumes/dicom/dicom_image.hpp"

namespace cubesim::io::dicom {

/// `path` is a folder, a DICOMDIR, or a file of the series. Throws InputError if there is no clear
/// choice, or if one of the series' files has a fault.
std::vector<DicomImage> find_series(const std::filesystem::path& path,
                                    std::vector<std::string>& warnings);

}  // namespace cubesim::io::dicom
