// A volume in a file, as every format's reader describes it. The samples stream through a small
// buffer, once for their range and once into voxels, so no more than the volume is ever in memory
// and nothing is allocated for a file that turns out to be truncated.
#pragma once

#include <glm/vec3.hpp>

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "io/byte_stream.hpp"
#include "io/sample_type.hpp"
#include "scene/density_volume.hpp"
#include "scene/volume.hpp"

namespace cubesim::io {

struct VolumeFile {
  std::array<std::int64_t, 3> size{1, 1, 1};
  std::int64_t frames = 1;
  glm::dvec3 spacing{1};
  /// Where the voxels lie in the file's own space, if it says.
  std::optional<Placement> placement;
  const SampleType* type = nullptr;
  bool big_endian = false;
  double slope = 1;  ///< A value is sample × slope + intercept.
  double intercept = 0;
  std::function<std::unique_ptr<ByteStream>()> open;

  /// Throws InputError if the size, the frames or the spacing cannot be.
  void validate() const;
  [[nodiscard]] std::uint64_t frame_samples() const { return size[0] * size[1] * size[2]; }
  [[nodiscard]] std::uint64_t bytes() const { return frame_samples() * frames * type->bytes; }
  /// What may follow the samples in a format with a header: a line end or some padding, but not
  /// enough for another slice.
  [[nodiscard]] std::uint64_t spare_bytes() const {
    return std::max<std::uint64_t>(size[0] * size[1] * type->bytes - 1, 2);
  }
};

/// Over the finite values of all frames, in the file's units.
struct ValueSummary {
  double min = 0;
  double max = 0;
  double mean = 0;
  std::uint64_t not_finite = 0;
};

ValueSummary summarize(const VolumeFile& file);
ValueSummary summarize(const Volume& volume);

/// NaN becomes empty, and an infinity the nearer end of the range.
Volume load_frame(const VolumeFile& file, std::int64_t frame, ValueRange range);

/// The same, in 8 bits: a range of 0 to 255 keeps the values as they are.
DensityVolume load_densities(const VolumeFile& file, std::int64_t frame, ValueRange range);

}  // namespace cubesim::io
