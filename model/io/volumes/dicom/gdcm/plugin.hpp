// GDCM fills its dictionaries when it is loaded, which would triple the time that every run takes
// to start. So the code that calls it is a module of its own, loaded at the first DICOM file.
#pragma once

#include <filesystem>
#include <string>

#include "base/child.hpp"

namespace cubesim::io {

struct GdcmPlugin {
  /// The series' UID and a DicomLayout's bytes, or nothing for a file that is no image.
  Child::Parts (*describe)(const std::filesystem::path& path);
  std::string (*samples)(const std::filesystem::path& path, std::size_t bytes);
};

}  // namespace cubesim::io

extern "C" cubesim::io::GdcmPlugin cubesim_gdcm_plugin();
