// Any volume that a user can name: a file in a known format, or a built-in one.
#pragma once

#include <glm/vec3.hpp>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/run_context.hpp"
#include "io/volumes/input_settings.hpp"
#include "io/volumes/volume_file.hpp"
#include "scene/volume_source.hpp"

namespace cubesim::io {

struct VolumeInfo {
  std::array<std::int64_t, 3> size;
  glm::dvec3 spacing;
  std::int64_t frames;
  std::string type;
  ValueSummary values;
};

// These throw InputError with a message that begins with a file's name. Several names, or one with
// a pattern in it, are a numbered series.
VolumeInfo inspect_volume(const std::vector<std::string>& names, const InputSettings& settings,
                          const RunContext& context);
std::unique_ptr<VolumeSource> open_source(const std::vector<std::string>& names,
                                          const InputSettings& settings, const RunContext& context);
/// Volumes with a size and a spacing and no voxels, from headers alone. The name may also be a bare
/// size, such as 256x256x113 or 2048, which has `raw.spacing`.
std::unique_ptr<VolumeSource> open_outline(const std::vector<std::string>& names,
                                           const InputSettings& settings,
                                           const RunContext& context);

/// Whether it is a size, such as 256x256x113, and no file's name.
bool is_bare_size(const std::string& name);

/// Whether the `raw.*` parameters describe this input.
bool takes_raw_settings(const std::string& name, const RawSettings& raw);

/// A scan to voxelize into. Bytes keep their values; any other range is spread over 0 to 255.
DensityVolume read_densities(const std::string& name, const InputSettings& settings,
                             const RunContext& context);

}  // namespace cubesim::io
