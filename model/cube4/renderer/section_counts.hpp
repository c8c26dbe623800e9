// What sections save in buffers, and what they cost in voxels that are read twice.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "base/statistics.hpp"
#include "cube4/renderer/pass.hpp"

namespace cubesim::cube4::renderer {

class SectionCounts {
 public:
  void add_frame(const Pass& pass, const std::vector<Strip>& sections, int lanes) {
    const std::int64_t beams = std::int64_t{pass.rows()} * pass.slices();
    count_ += std::ssize(sections);
    reread_ -= beams * pass.columns();
    extra_beams_ -= beams * divide_up(pass.columns(), lanes);
    for (const Strip& section : sections) {
      reread_ += beams * section.read.size();
      extra_beams_ += beams * divide_up(section.read.size(), lanes);
      slice_voxels_ = std::max(slice_voxels_, std::int64_t{section.read.size()} * pass.rows());
    }
  }

  void report(Statistics& stats) const {
    stats.add("sections.count", count_, "", "Sections drawn, in all frames together.");
    stats.add("sections.slice_voxels", slice_voxels_, "voxels",
              "What the buffer for one slice must hold. The machine has three, and its fetch unit "
              "two more.");
    stats.add("sections.reread_voxels", reread_, "voxels",
              "Voxels read again for the sections' borders.");
    stats.add("sections.extra_beams", extra_beams_, "",
              "Partial beams beyond those that whole slices would take.");
  }

 private:
  std::int64_t count_ = 0;
  std::int64_t slice_voxels_ = 0;
  std::int64_t reread_ = 0;
  std::int64_t extra_beams_ = 0;
};

}  // namespace cubesim::cube4::renderer
