// The parameters that say how a volume is read.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "io/volumes/raw_reader.hpp"
#include "params/table.hpp"

namespace cubesim::io {

struct InputSettings {
  RawSettings raw;
  std::optional<int> time_step;
  std::optional<std::array<double, 3>> spacing;
  std::optional<params::Range> range;
  std::optional<std::string> component;

  void bind(params::Table& table);
  /// Throws InputError if an input of so many steps lacks the one asked for.
  void check_step(int steps) const;
  /// Gives `file` the user's spacing, if there is one. Its axes keep their directions.
  void override_spacing(VolumeFile& file) const;
  /// The user's range, or else the input's `own`.
  [[nodiscard]] ValueRange range_or(ValueRange own) const {
    return range ? ValueRange{range->min, range->max} : own;
  }
};

}  // namespace cubesim::io
