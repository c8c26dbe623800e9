#include "study/characterize/design_points.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "params/toml.hpp"
#include "study/machines.hpp"

namespace cubesim::study {

std::string DesignPoint::label() const {
  std::string text = machine;
  for (const std::string& assignment : split(assignments, " "))
    text += "-" + split(assignment, "=").back();
  return text;
}

Settings DesignPoint::settings(const std::string& more) const {
  Settings result;
  if (machine_type(machine).renders()) result.arch = machine;
  const params::Table table = result.table();
  for (const std::string& assignment : split(assignments + " " + more, " ")) {
    if (!assignment.empty()) params::apply_assignment(table, assignment);
  }
  return result;
}

std::vector<DesignPoint> design_points(const std::string& machine, bool with_held_out) {
  const auto renderer = [](const char* name, int lanes, int side, int depth, const char* more) {
    return DesignPoint{name, fmt::format("pipelines={} chip.side={} channel.depth={} {}", lanes,
                                         side, depth, more)};
  };
  const auto voxelizer = [](int lanes, int depth, int fraction, int entries, int queue) {
    return DesignPoint{"voxelizer",
                       fmt::format("pipelines={} channel.depth={} voxelizer.fraction_bits={} "
                                   "voxelizer.table_entries={} voxelizer.queue_depth={}",
                                   lanes, depth, fraction, entries, queue)};
  };
  std::vector<DesignPoint> points = {
      voxelizer(1, 2, 22, 2048, 16),
      voxelizer(2, 8, 14, 256, 64),
      voxelizer(3, 1, 18, 8192, 2),
      voxelizer(8, 4, 24, 64, 32),
      voxelizer(16, 2, 12, 1024, 4),

      renderer("cube4", 1, 1024, 2, "memory.layout=raster"),
      renderer("cube4", 2, 64, 8, "memory.layout=mini-blocks"),
      renderer("cube4", 3, 256, 2, "memory.layout=mini-blocks sections.width=16"),
      renderer("cube4", 8, 512, 4, "memory.layout=raster chip.gradient_levels=1"),
      renderer("cube4", 16, 256, 2, "memory.layout=mini-blocks"),
      renderer("cube3", 2, 1024, 2, "memory.mapping=xor"),
      renderer("cube3", 2, 64, 8, "memory.mapping=skewed"),
      renderer("cube3", 4, 256, 4, "memory.mapping=skewed chip.gradient_levels=1"),
      renderer("cube3", 16, 64, 2, "memory.mapping=xor"),
      renderer("cube3", 32, 512, 2, "memory.mapping=skewed")};
  for (DesignPoint point : {voxelizer(4, 2, 22, 2048, 16), voxelizer(11, 3, 16, 512, 24),
                            renderer("cube4", 4, 256, 2, "memory.layout=mini-blocks"),
                            renderer("cube4", 6, 128, 3, "memory.layout=raster sections.width=24"),
                            renderer("cube3", 8, 256, 2, "memory.mapping=skewed"),
                            renderer("cube3", 4, 128, 3, "memory.mapping=xor")}) {
    point.held_out = true;
    if (with_held_out) points.push_back(point);
  }
  if (machine.empty()) return points;
  std::erase_if(points, [&](const DesignPoint& point) { return point.machine != machine; });
  if (points.empty())
    throw InputError("'{}' is not one of {}", machine, fmt::join(machine_names(), ", "));
  return points;
}

}  // namespace cubesim::study
