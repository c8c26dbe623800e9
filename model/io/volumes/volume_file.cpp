#include "io/volumes/volume_file.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

#include "base/error.hpp"

namespace cubesim::io {
namespace {

constexpr std::size_t kMostProbes = 1 << 15;
constexpr double kMaxAnisotropy = 1e6;
constexpr double kMaxMagnitude = 1e100;  // Leaves room to square and to sum.

/// Hands the next `count` values to `visit`, a cache's worth at a time.
template <class Visit>
void read_values(const VolumeFile& file, ByteStream& stream, std::uint64_t count, Visit visit) {
  constexpr std::size_t kChunk = std::size_t{1} << 14;
  const std::size_t width = file.type->bytes;
  const bool swap = width > 1 && file.big_endian != (std::endian::native == std::endian::big);
  std::vector<std::byte> bytes(kChunk * width);
  std::vector<double> buffer(kChunk);
  for (std::uint64_t done = 0; done < count; done += kChunk) {
    const std::span<double> values(buffer.data(), std::min<std::uint64_t>(kChunk, count - done));
    stream.read({bytes.data(), values.size() * width});
    for (std::size_t at = 0; swap && at < values.size() * width; at += width) {
      std::reverse(bytes.data() + at, bytes.data() + at + width);
    }
    file.type->decode(bytes.data(), values);
    if (file.slope != 1 || file.intercept != 0) {
      for (double& value : values) value = value * file.slope + file.intercept;
    }
    visit(values);
  }
}

}  // namespace

void VolumeFile::validate() const {
  check_volume_size(size);
  if (frames < 1 || frames > kMaxFrames) {
    throw InputError("it has {} time steps, and may have 1 to {}", frames, kMaxFrames);
  }
}

void VolumeFile::set_spacing(int axis, std::optional<double> stated) {
  const bool known = stated.value_or(0) != 0;
  spacing[axis] = known ? std::abs(*stated) : 1;
  std::erase(unspaced_axes, "xyz"[axis]);
  if (!known) unspaced_axes += "xyz"[axis];
  std::ranges::sort(unspaced_axes);
}

void VolumeFile::validate_spacing() const {
  const auto [finest, coarsest] = std::minmax({spacing.x, spacing.y, spacing.z});
  const bool sane = std::isfinite(spacing.x + spacing.y + spacing.z) &&
                    finest > 1 / kMaxMagnitude && coarsest < kMaxMagnitude &&
                    coarsest <= finest * kMaxAnisotropy;
  if (!sane) {
    throw InputError(
        "a voxel spacing of {} x {} x {} is unusable: each must be positive, and within "
        "a factor of a million of the others; volume.spacing overrides it",
        spacing.x, spacing.y, spacing.z);
  }
}

std::vector<DataPart> VolumeFile::parts_in(const std::vector<std::filesystem::path>& paths,
                                           DataPart like) const {
  if (paths.empty() || size[1] * size[2] * frames % std::ssize(paths) != 0) {
    throw InputError("its {} slices do not divide among {} data files", size[2] * frames,
                     paths.size());
  }
  like.bytes = bytes() / paths.size();
  std::vector<DataPart> parts(paths.size(), like);
  for (std::size_t index = 0; index < paths.size(); ++index) parts[index].path = paths[index];
  return parts;
}

void ValueSummary::add(const ValueSummary& more) {
  min = std::min(min, more.min);
  max = std::max(max, more.max);
  sum += more.sum;
  finite += more.finite;
  not_finite += more.not_finite;
  if (!first) first = more.first;
  if (probes.size() >= kMostProbes) {
    for (std::size_t kept = 0; 2 * kept < probes.size(); ++kept) probes[kept] = probes[2 * kept];
    probes.resize(probes.size() / 2);
  }
  probes.insert(probes.end(), more.probes.begin(), more.probes.end());
}

void ValueSummary::validate() const {
  if (finite == 0) throw InputError("no voxel has a finite value");
  if (std::max(-min, max) > kMaxMagnitude || (max > min && max - min < 1 / kMaxMagnitude)) {
    throw InputError("its values run from {} to {}, which suggests a wrong type or byte order", min,
                     max);
  }
}

ValueSummary summarize(const VolumeFile& file, ValueRange bounds) {
  ValueSummary summary;
  // A step that shares a factor with the rows would keep hitting the same columns.
  std::uint64_t step = file.frame_samples() * file.frames / kMostProbes + 1;
  while (std::gcd(step, file.frame_samples()) != 1) ++step;
  std::uint64_t probe = 0;
  read_values(file, *file.open(), file.frame_samples() * file.frames,
              [&](std::span<const double> values) {
                ValueSummary part;
                for (const double value : values) {
                  if (std::isnan(value) || value < bounds.low || value > bounds.high) {
                    ++part.not_finite;
                    continue;
                  }
                  part.min = std::min(part.min, value);
                  part.max = std::max(part.max, value);
                  part.sum += value;
                }
                part.finite = values.size() - part.not_finite;
                part.first = values.front();
                for (; probe < values.size(); probe += step) {
                  if (std::isfinite(values[probe])) part.probes.push_back(values[probe]);
                }
                probe -= values.size();
                summary.add(part);
              });
  return summary;
}

ValueSummary summarize(const Volume& volume) {
  const std::span<const Voxel> voxels = volume.voxels.span();
  const auto [least, most] = std::ranges::minmax(voxels);
  const auto sum = static_cast<double>(
      std::reduce(voxels.begin(), voxels.end(), std::uint64_t{0}, std::plus<std::uint64_t>()));
  const auto count = static_cast<double>(voxels.size());
  return {volume.range.value_of(least), volume.range.value_of(most),
          volume.range.value_of(sum / count) * count, voxels.size()};
}

void skip_frames(const VolumeFile& file, ByteStream& stream, int frames) {
  read_values(file, stream, file.frame_samples() * frames, [](std::span<const double>) {});
}

template <class Code>
void read_frame(const VolumeFile& file, ByteStream& stream, ValueRange range, Code* voxel,
                double ceiling) {
  constexpr double kMost = std::numeric_limits<Code>::max();
  const double scale = kMost / (range.high - range.low);
  read_values(file, stream, file.frame_samples(), [&](std::span<const double> values) {
    for (const double value : values) {
      const double code = (value - range.low) * scale + 0.5;
      const bool stray = value > ceiling && std::isfinite(value);
      *voxel++ = code > 0 && !stray ? static_cast<Code>(std::min(code, kMost)) : Code{0};
    }
  });
}

template void read_frame(const VolumeFile&, ByteStream&, ValueRange, Voxel*, double);
template void read_frame(const VolumeFile&, ByteStream&, ValueRange, std::uint8_t*, double);

}  // namespace cubesim::io
