#include "cube3/settings.hpp"

#include "memory/mapping.hpp"
#include "sim/settings.hpp"

namespace cubesim::cube3 {

void Settings::bind(params::Table& table) {
  table.add("bus.mhz", bus_mhz, sim::kMhzRange, "MHz", "The Fast Bus's clock. Auto: clock.mhz.");
  table.add("bus.cycles_per_beam", bus_cycles_per_beam, {1, 4096}, "bus cycles",
            "Time for the bus to carry one voxel for each pipeline.");
  table.add("buffers.count", buffers, {2, 64}, "",
            "2-D buffers. Two are read while the others fill, so with 2 those take turns.");
  table.add("buffers.mapping", buffer_mapping, memory::mapping_names(),
            "Which module of a 2-D buffer holds a voxel, with x the ray and y the slice.");
  table.add("chip.gradient_levels", gradient_levels, {1, kMostGradientLevels},
            "Levels of the gradient in each lane's classification table, on Cube-3 and Cube-4. "
            "With 1 the chip is smaller, and cannot take transfer.gradient.");
  table.add("render.gradient", gradient, {6, 10, 12, 26},
            "Samples in the neighbourhood of Cube-3's gradient.");
  table.add(
      "render.interpolation", interpolation, {"sheared", "exact"},
      "Exact gives TRILIN the true eight neighbours, at no cost in cycles: no hardware does.");
  table.add("render.offset", offset, {0, 1}, "slices",
            "Depth of a ray's first sample, before the offset rule reduces it. Auto: by the view.");
}

}  // namespace cubesim::cube3
