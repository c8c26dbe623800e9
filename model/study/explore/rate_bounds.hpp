// Times that a machine cannot beat in some view. They only spare simulations of candidates that
// would miss the target; no candidate passes by one.
#pragma once

#include <deque>
#include <map>

#include "cube4/renderer/pass.hpp"
#include "study/job.hpp"
#include "study/views/direction.hpp"

namespace cubesim::study::explore {

struct RateBound {
  /// The highest rate that it allows.
  [[nodiscard]] double at(double mhz) const;

  double cycles = 0;      ///< Of the pipelines' clock.
  double seconds = 0;     ///< At any clock.
  std::string parameter;  ///< The one to change.
  std::string cause;
};

/// The work of a frame, as the host would set it up.
class FrameWorkload {
 public:
  /// Reads the volume's headers.
  explicit FrameWorkload(Job job);

  /// The settings must have their pipelines, here and below.
  [[nodiscard]] std::vector<RateBound> bounds(const Settings& settings);
  /// The views that are most likely to be a machine's slowest, the likeliest first.
  [[nodiscard]] std::vector<Direction> slow_views(const Settings& settings);

 private:
  struct Rays {
    double count = 0;  ///< Of partial ones.
    Direction view;
  };

  [[nodiscard]] Scene scene_from(const Direction& direction) const;
  [[nodiscard]] Direction along(int axis) const;
  const Rays& most_rays(int pipelines);
  [[nodiscard]] RateBound beams_of_cube4(const Settings& settings);

  Volume outline_;
  ViewSettings view_;
  std::map<int, Rays> rays_;                  ///< By the pipelines.
  std::deque<Scene> scenes_;                  ///< Along each axis,
  std::deque<cube4::renderer::Pass> passes_;  ///< and Cube-4's passes over those.
};

/// What one run shows of the same machine at every other clock. `where` says which run it was.
std::vector<RateBound> bounds_from_run(const Job& job, const Statistics& stats,
                                       const std::string& where);

/// With all the decimals that it takes to repeat it.
std::string describe_view(double azimuth, double elevation);

}  // namespace cubesim::study::explore
