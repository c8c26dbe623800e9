// NRRD, with the header and the raw voxels in one file.
#pragma once

#include <fmt/format.h>

#include <string>

#include "base/pending_file.hpp"
#include "scene/density_volume.hpp"

namespace cubesim::io {

inline void write_nrrd(PendingFile& file, const DensityVolume& volume) {
  const auto vector = [](glm::dvec3 xyz) { return fmt::format("({},{},{})", xyz.x, xyz.y, xyz.z); };
  const Placement& where = volume.placement;
  file.write(fmt::format(
      "NRRD0004\ntype: uint8\ndimension: 3\n{}\nsizes: {} {} {}\nspace directions: {} {} {}\n"
      "kinds: domain domain domain\nencoding: raw\nspace origin: {}\n\n",
      where.space.empty() ? "space dimension: 3" : "space: " + where.space, volume.size.x,
      volume.size.y, volume.size.z, vector(where.axes[0]), vector(where.axes[1]),
      vector(where.axes[2]), vector(where.origin)));
  file.write({reinterpret_cast<const char*>(volume.voxels.data()), volume.voxels.size()});
}

}  // namespace cubesim::io
