// Samples with no header, which the `raw.*` parameters or the file's name describe.
#pragma once

#include <array>
#include <filesystem>
#include <string>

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

}  // namespace cubesim::io
