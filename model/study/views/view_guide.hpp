// A rough guess at how Cube-3's frame time varies with the view, from the rays and beams that the
// host would set up. It only tells the search where to simulate; no reported cycle comes from it.
#pragma once

#include <array>
#include <vector>

#include "scene/scene.hpp"

namespace cubesim::study {

/// For each base plane of a view.
struct PlaneWork {
  int axis;
  double rays;   ///< Partial ones,
  double beams;  ///< and these too.
};
using ViewWork = std::vector<PlaneWork>;

ViewWork cube3_work(const Scene& scene, int pipelines);

class ViewGuide {
 public:
  /// In no particular unit.
  [[nodiscard]] double guess(const ViewWork& work) const;

  /// Weighs beams against rays so that the guesses are most nearly in proportion to these times.
  void fit(const std::vector<const ViewWork*>& views, const std::vector<double>& seconds);

 private:
  std::array<double, 3> beam_cost_{1, 1, 1};  ///< By the base plane's axis, in partial rays.
};

}  // namespace cubesim::study
