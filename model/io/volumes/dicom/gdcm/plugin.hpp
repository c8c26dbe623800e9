// GDCM fills its dictionaries when it is loaded, which would triple the time that every run takes
// to start. So the code that calls it is a module of its own, loaded at the first DICOM file.
#pragma once

#include <filesystem>
#include <string>

namespace cubesim::io {

/// Each throws InputError, or aborts. The first two give attributes as text: for each its tag in
/// decimal, its value, and a zero byte after either.
struct GdcmPlugin {
  using Function = std::string (*)(const std::filesystem::path& path);

  /// All that comes before the pixels, or nothing for a file that is no image.
  Function header;
  /// As far as the series' UID, which is often whole in a damaged file.
  Function identity;
  /// Every frame, decompressed.
  Function pixels;
};

}  // namespace cubesim::io

extern "C" cubesim::io::GdcmPlugin cubesim_gdcm_plugin();
