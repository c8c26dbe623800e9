// What a machine's host can count without running it.
#pragma once

#include <cstdint>
#include <string>

#include "base/statistics.hpp"
#include "cube/frame.hpp"

namespace cubesim::cube {

struct Tally {
  void add_base_plane(Face face) {
    ++base_planes;
    if (faces.find(face.name()) == std::string::npos)
      faces += (faces.empty() ? "" : " ") + face.name();
  }

  /// The tally, and then the engine's figures.
  [[nodiscard]] Statistics report_with(const Statistics& engine) const {
    Statistics stats;
    stats.add("base_planes", base_planes, "",
              "Passes over the volume: more than one a frame only in perspective.");
    stats.add("base_plane_axes", faces, "", "The directions in which rays leave the base planes.");
    stats.add("rays", rays, "", "Rays cast, those that miss the volume included.");
    stats.add("samples", samples, "", "Samples that lie in the volume and the section.");
    stats.append(engine);
    return stats;
  }

  std::int64_t base_planes = 0;
  std::string faces;
  std::int64_t rays = 0;
  std::int64_t samples = 0;
};

}  // namespace cubesim::cube
