// Any volume that a user can name: a file in a known format, or a built-in one.
#pragma once

#include <glm/vec3.hpp>

#include <optional>
#include <string>

#include "base/run_context.hpp"
#include "io/raw_reader.hpp"
#include "io/volume_file.hpp"
#include "params/table.hpp"
#include "scene/volume.hpp"

namespace cubesim::io {

struct InputSettings {
  RawSettings raw;
  std::optional<int> time_step;

  void bind(params::Table& table);
};

struct VolumeInfo {
  std::array<std::int64_t, 3> size;
  glm::dvec3 spacing;
  std::int64_t frames;
  std::string type;
  ValueSummary values;
};

// These throw InputError with a message that begins with `name`.
VolumeInfo inspect_volume(const std::string& name, const InputSettings& settings,
                          const RunContext& context);
Volume read_volume(const std::string& name, const InputSettings& settings,
                   const RunContext& context);
/// A scan to voxelize into. Bytes keep their values; any other range is spread over 0 to 255.
DensityVolume read_densities(const std::string& name, const InputSettings& settings,
                             const RunContext& context);

}  // namespace cubesim::io
