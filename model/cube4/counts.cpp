#include "cube4/counts.hpp"

#include <numeric>
#include <string>

namespace cubesim::cube4 {

void VoxelCounts::add(const VoxelCounts& more) {
  triangles += more.triangles;
  scanned += more.scanned;
  written += more.written;
  for (std::size_t region = 0; region < regions.size(); ++region) {
    regions[region] += more.regions[region];
  }
}

void VoxelCounts::report(Statistics& stats) const {
  stats.add("triangles_set_up", triangles, "",
            "Triangles that the pipeline got: after subdivision, and over all poses and levels.");
  stats.add("voxels.scanned", scanned, "voxels", "Voxels in those triangles' boxes.");
  stats.add("voxels.in_reach", std::reduce(regions.begin() + 1, regions.end()), "voxels",
            "Of those, the ones given a density above 0.");
  stats.add("voxels.written", written, "voxels", "Of those, the ones that grew.");
  for (std::size_t region = 1; region < regions.size(); ++region) {
    const char* part = region == 1 ? "the face" : region <= 4 ? "an edge" : "a corner";
    stats.add("regions.r" + std::to_string(region), regions[region], "voxels",
              std::string("Voxels in reach that were nearest to ") + part + ".");
  }
}

}  // namespace cubesim::cube4
