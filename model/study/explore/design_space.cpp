#include "study/explore/design_space.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>
#include <cmath>

#include "base/error.hpp"
#include "study/key_list.hpp"
#include "study/machines.hpp"

namespace cubesim::study::explore {
namespace {

/// The usual values of each may depend on those before it.
constexpr std::array<std::string_view, 6> kUsualKeys = {
    "arch", "pipelines", kClockKey, "memory.mapping", "memory.layout", kSectionsKey};

/// A search over one of these would only find the easiest task. One that ends in a dot is a group.
constexpr std::string_view kWorkKeys =
    "input engine view. image. light. transfer. iso. threshold. xray. section. slice. cut. mesh. "
    "motion. series. turntable. time. volume. raw. stall. cost. acquisition.rate render.projection "
    "voxelizer.size voxelizer.pitch voxelizer.width voxelizer.thickness voxelizer.fill "
    "voxelizer.levels voxelizer.placement";

std::vector<std::string> usual_keys(const Question& question) {
  std::vector<std::string> keys;
  for (const std::string_view key : kUsualKeys) {
    if (question.renders() || (key != "arch" && key != kSectionsKey)) keys.emplace_back(key);
  }
  return keys;
}

/// Cube-3's Verilog takes powers of two. The others get every count to 8, and four in each
/// doubling.
params::Names usual_pipelines(const Job& job, glm::ivec3 size) {
  constexpr unsigned kWidestVoxelizer = 64;  // Its beams are the rows of triangles' boxes.
  const MachineType* type = find_machine(job.machine());
  const bool doubles = type != nullptr && type->power_of_two_pipelines;
  const auto side = std::bit_ceil(static_cast<unsigned>(std::max({size.x, size.y, size.z, 2})));
  const unsigned most = job.kind == Job::Kind::kRender ? side : std::min(side, kWidestVoxelizer);
  params::Names counts;
  for (unsigned count = doubles ? 2 : 1; count <= most;
       count += doubles ? count : std::max(std::bit_floor(count) / 4, 1U))
    counts.push_back(std::to_string(count));
  return counts;
}

/// Those that have no conflict along x, and differ. `blocked` and `tiled` conflict in every beam.
params::Names usual_mappings(unsigned pipelines) {
  if (pipelines == 1) return {"skewed"};
  if (pipelines == 2 || !std::has_single_bit(pipelines)) return {"skewed", "linear"};
  return {"skewed", "linear", "xor"};
}

/// From a half to a sixteenth of a beam. With its borders, each fills whole rows of mini-blocks.
params::Names usual_sections(int pipelines, glm::ivec3 size) {
  constexpr int kBorders = 4;
  constexpr int kNarrowest = 8;
  const int beam = std::max(size.x, size.y);
  params::Names widths = {"auto"};
  for (int parts = 2, wider = beam; parts <= 16; parts *= 2) {
    const int read =
        2 * pipelines * static_cast<int>(std::lround(beam / (2.0 * pipelines * parts)));
    if (read >= wider || read - kBorders < kNarrowest) continue;
    widths.push_back(std::to_string(read - kBorders));
    wider = read;
  }
  return widths;
}

/// None if the key does not apply to this machine.
params::Names usual_values(const std::string& key, const Job& job, glm::ivec3 size) {
  const Settings& settings = job.settings;
  const int pipelines = job.pipelines(size);
  if (key == "arch") return renderer_names();
  if (key == "pipelines") return usual_pipelines(job, size);
  if (key == "memory.mapping") return usual_mappings(pipelines);
  if (key == "memory.layout")
    return settings.memory.is_dram() ? params::Names{"raster", "mini-blocks", "page-blocks"}
                                     : params::Names{"raster"};
  const MachineType* type = find_machine(job.machine());
  return type != nullptr && type->has_sections ? usual_sections(pipelines, size) : params::Names{};
}

/// The user's values first, since the usual ones depend on them.
std::vector<params::Axis> in_order_of_choice(std::vector<params::Axis> axes) {
  std::erase_if(axes, [](const params::Axis& axis) { return axis.key == kClockKey; });
  std::ranges::stable_sort(axes, {}, [](const params::Axis& axis) {
    return axis.values.empty() ? std::ranges::find(kUsualKeys, axis.key) - kUsualKeys.begin() : -1;
  });
  return axes;
}

double to_three_digits(double mhz, bool up) {
  if (mhz <= kLowestClock) return kLowestClock;
  const double unit = std::pow(10, std::floor(std::log10(mhz)) - 2);
  const double units = up ? std::ceil(mhz / unit) : std::floor(mhz / unit);
  return std::stod(fmt::format("{:.3g}", units * unit));
}

}  // namespace

std::vector<params::Axis> searched_axes(const Question& question) {
  const std::vector<std::string> usual = usual_keys(question);
  std::vector<params::Axis> axes = question.axes;
  for (const auto& [key, values] : axes) {
    if (key != params::kInputKey && key != params::kPresetKey)
      static_cast<void>(Settings().table().find(key));
    if (lists_key(kWorkKeys, key)) {
      throw InputError(
          "--vary: {} is no part of the machine, so the search would only choose the easiest task; "
          "run explore once for each value",
          key);
    }
    if (values.empty() && std::ranges::count(usual, key) == 0) {
      throw InputError("--vary: {} needs values, as in {}=A,B; only these have usual ones: {}", key,
                       key, fmt::join(usual, ", "));
    }
  }
  if (!axes.empty()) return axes;
  for (const std::string& key : usual) {
    if (!question.held.contains(key)) axes.push_back({key, {}});
  }
  return axes;
}

std::vector<Point> list_machines(const Plan& plan, const std::vector<params::Axis>& axes,
                                 glm::ivec3 size) {
  std::vector<Point> machines(1);
  for (const auto& [key, given] : in_order_of_choice(axes)) {
    std::vector<Point> more;
    for (const Point& machine : machines) {
      const params::Names values =
          given.empty() ? usual_values(key, plan.job_for(machine), size) : given;
      if (values.empty()) more.push_back(machine);
      for (const std::string& value : values)
        more.emplace_back(machine).assignments.push_back(fmt::format("{}={}", key, value));
      if (more.size() > params::kMaxSweepPoints)
        throw InputError("--vary: there are more than {} machines", params::kMaxSweepPoints);
    }
    machines = std::move(more);
  }
  // A renderer without sections stands once for all their widths.
  std::vector<Point> distinct;
  std::set<std::vector<std::string>> seen;
  for (Point& machine : machines) {
    const MachineType* type = find_machine(plan.job_for(machine).machine());
    if (type != nullptr && type->renders() && !type->has_sections) {
      std::erase_if(machine.assignments,
                    [](const std::string& each) { return each.starts_with(kSectionsKey); });
    }
    if (seen.insert(machine.assignments).second) distinct.push_back(machine);
  }
  return distinct;
}

std::vector<double> clock_ladder(double least, double highest, Objective objective) {
  constexpr double kHighestClock = 10000;
  const bool fine = objective == Objective::kPower;
  const double top = to_three_digits(std::min(highest, kHighestClock), false);
  std::vector<double> clocks;
  for (double excess = fine ? 0.01 : 0.05;; excess *= fine ? 2 : 4) {
    const double mhz = to_three_digits(std::max(least, kLowestClock / 2) * (1 + excess), true);
    if (mhz >= top) break;
    if (clocks.empty() || mhz > clocks.back()) clocks.push_back(mhz);
  }
  clocks.push_back(top);
  return clocks;
}

}  // namespace cubesim::study::explore
