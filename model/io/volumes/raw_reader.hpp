// Samples with no header, which the `raw.*` parameters or the file's name describe.
#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <vector>

#include "io/volumes/volume_file.hpp"
#include "params/table.hpp"

namespace cubesim::io {

struct RawSettings {
  std::array<int, 3> size{0, 0, 0};
  std::string type = "auto";
  std::array<double, 3> spacing{1, 1, 1};
  std::string endian = "little";
  int skip = 0;

  void bind(params::Table& table);
  [[nodiscard]] bool given() const { return size != std::array{0, 0, 0}; }
};

VolumeFile open_raw(const std::filesystem::path& path, const RawSettings& given);

/// Whether the parameters or the folder's name give a size.
bool describes_raw_slices(const std::string& folder_name, const RawSettings& given);
/// A file for each slice. A size of 1 in z stands for as many as there are.
VolumeFile open_raw_slices(const std::string& folder_name,
                           const std::vector<std::filesystem::path>& slices,
                           const RawSettings& given);

}  // namespace cubesim::io
