// On a damaged file GDCM may abort, loop, or allocate whatever a length says, so it runs in a
// process of its own.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "io/volumes/dicom/gdcm/plugin.hpp"

namespace cubesim::io::dicom {

struct GdcmAnswer {
  std::string bytes;
  std::string fault;  ///< Why there are none.
};

/// Calls one of the module's functions for each file. The files share a process unless one of them
/// ends it. `bytes` is the size of all the files and all their pixels.
std::vector<GdcmAnswer> ask_gdcm(GdcmPlugin::Function GdcmPlugin::*function,
                                 std::span<const std::filesystem::path> paths, double bytes);

}  // namespace cubesim::io::dicom
