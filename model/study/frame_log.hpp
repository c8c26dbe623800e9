// What became of each frame of a series.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/statistics.hpp"
#include "scene/renderer.hpp"

namespace cubesim::study {

struct FrameRecord {
  int step = 0;
  double azimuth = 0;
  bool drawn = false;
  std::optional<FrameTiming> timing;
};

using FrameLog = std::vector<FrameRecord>;

/// Nothing for a single frame, and otherwise -0000 and so on.
std::string frame_suffix(int frame, int frames);
/// The pictures that a frames.csv lists.
std::vector<std::string> pictures_in(const std::string& csv);
std::string to_csv(const FrameLog& log, bool with_pictures);

/// The rates, and for a series its losses. `stats` must have a timed run's cycles already. With
/// `paced`, time steps arrive at a rate of their own.
void report(const FrameLog& log, bool paced, Statistics& stats);

}  // namespace cubesim::study
