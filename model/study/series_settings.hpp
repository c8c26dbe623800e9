// Which frames a rendering has.
#pragma once

#include <optional>

#include "params/table.hpp"

namespace cubesim::study {

struct SeriesSettings {
  std::optional<int> frames;
  double turntable_degrees = 0;

  void bind(params::Table& table) {
    table.add("series.frames", frames, {1, 1000000}, "",
              "Frames to draw; time steps repeat if there are fewer. Auto: one for each step, or "
              "36 if only the view or the mesh moves.");
    table.add("turntable.degrees", turntable_degrees, {-3600, 3600}, "degrees",
              "What view.azimuth gains over the series. The end is left out, so 360 makes a loop.");
  }
};

}  // namespace cubesim::study
