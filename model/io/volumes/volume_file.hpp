// A volume in a file, as every format's reader describes it. The samples stream through a small
// buffer, once for their range and once into voxels, so no more than the volume is ever in memory
// and nothing is allocated for a file that turns out to be truncated.
#pragma once

#include <glm/vec3.hpp>

#include <array>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>

#include "io/byte_stream.hpp"
#include "io/sample_type.hpp"
#include "scene/density_volume.hpp"
#include "scene/volume.hpp"

namespace cubesim::io {

inline constexpr std::int64_t kMaxFrames = 1000000;

inline constexpr ValueRange kAllValues{std::numeric_limits<double>::lowest(),
                                       std::numeric_limits<double>::max()};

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
  /// For the user, without the file's name: what was left out, guessed or made up.
  std::vector<std::string> warnings;
  /// The axes, such as "z" or "xyz", for which the file has no spacing, so that 1 stands in.
  std::string unspaced_axes;

  /// Throws InputError if the size or the frames cannot be.
  void validate() const;
  /// Apart from that, since the user may override a spacing that is unusable.
  void validate_spacing() const;
  /// Takes the length of what a header states. With nothing, or 0, the axis is unspaced.
  void set_spacing(int axis, std::optional<double> stated);
  [[nodiscard]] std::uint64_t frame_samples() const { return size[0] * size[1] * size[2]; }
  [[nodiscard]] std::uint64_t bytes() const { return frame_samples() * frames * type->bytes; }
  /// The samples, shared equally among files that are otherwise `like` this part.
  [[nodiscard]] std::vector<DataPart> parts_in(const std::vector<std::filesystem::path>& paths,
                                               DataPart like) const;
  /// What may follow the samples in a format with a header: a line end or some padding, but not
  /// enough for another slice.
  [[nodiscard]] std::uint64_t spare_bytes() const {
    return std::max<std::uint64_t>(size[0] * size[1] * type->bytes - 1, 2);
  }
};

/// Over the finite values of all frames, in the file's units.
struct ValueSummary {
  void add(const ValueSummary& more);
  /// Throws InputError if there is no finite value, or the values cannot be meant.
  void validate() const;
  [[nodiscard]] double mean() const { return sum / static_cast<double>(finite); }

  double min = std::numeric_limits<double>::max();
  double max = std::numeric_limits<double>::lowest();
  double sum = 0;
  std::uint64_t finite = 0;
  std::uint64_t not_finite = 0;
  std::optional<double> first{};  ///< That of the first voxel.
  std::vector<double> probes{};   ///< Some thousands of the values, from all over.
};

/// Values outside `bounds` count as not finite.
ValueSummary summarize(const VolumeFile& file, ValueRange bounds = kAllValues);
ValueSummary summarize(const Volume& volume);

void skip_frames(const VolumeFile& file, ByteStream& stream, int frames);
/// Spreads the range over all of a Code's values: those of a Voxel or a byte. NaN becomes empty,
/// and so does a finite value above `ceiling`. An infinity becomes the nearer end of the range.
template <class Code>
void read_frame(const VolumeFile& file, ByteStream& stream, ValueRange range, Code* voxel,
                double ceiling);

}  // namespace cubesim::io
