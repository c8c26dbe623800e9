// Samples that are not stored as x, y, z and then time, or that have components among them.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "io/volumes/volume_file.hpp"

namespace cubesim::io {

struct StoredAxis {
  enum Role : std::uint8_t { kX, kY, kZ, kTime, kComponent };

  Role role;
  std::int64_t size;
};

/// The file's own axes, with `count` components side by side in each voxel.
std::vector<StoredAxis> interleaved(const VolumeFile& file, std::int64_t count);

/// The product of the components' axes. Throws InputError if it is past the limit.
std::int64_t count_components(const std::vector<StoredAxis>& axes);

/// Has `file`, whose size is checked, open on one component. `axes` come with the fastest first.
/// `locate` is given the file with the components counted as frames, and sets its `open`.
/// Components stream; axes in another order are sorted in memory.
void take_stored(VolumeFile& file, std::vector<StoredAxis> axes, std::int64_t component,
                 const std::function<void(VolumeFile&)>& locate);

}  // namespace cubesim::io
