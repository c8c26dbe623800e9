#include "io/volumes/input_settings.hpp"

#include <glm/geometric.hpp>

#include "base/error.hpp"
#include "params/optional_parameters.hpp"

namespace cubesim::io {

void InputSettings::bind(params::Table& table) {
  table.add(
      "time.step", time_step, {0, 999999}, "",
      "One step of a time series, from 0. Auto: render draws all, and --into takes the first.");
  table.add(
      params::auto_triple("volume.spacing", spacing, {1e-12, 1e12}, "",
                          "Distance between voxels, for any volume. Auto: what its file says."));
  table.add(params::auto_interval(
      "volume.range", range, "file's units",
      "The values that the least and the greatest voxel stand for; others are clamped. "
      "Auto: the least and the greatest in the file."));
  table.add(params::auto_selector(
      "volume.component", component,
      "The array, channel or component to read, from 0, if a file has several. Auto: its "
      "array of scalars."));
  raw.bind(table);
}

void InputSettings::check_step(int steps) const {
  if (const int step = time_step.value_or(0); step >= steps) {
    throw InputError("time.step is {}, and the last step is {}", step, steps - 1);
  }
}

void InputSettings::override_spacing(VolumeFile& file) const {
  if (!spacing) return;
  file.spacing = to_vector(*spacing);
  file.unspaced_axes.clear();
  // What has been said of the spacing names this parameter as its remedy.
  std::erase_if(file.warnings, [](const std::string& text) {
    return text.find("volume.spacing") != std::string::npos;
  });
  if (!file.placement) return;
  for (int axis = 0; axis < 3; ++axis) {
    glm::dvec3& step = file.placement->axes[axis];
    step = glm::normalize(step) * file.spacing[axis];
  }
}

}  // namespace cubesim::io
