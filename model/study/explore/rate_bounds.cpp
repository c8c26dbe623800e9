#include "study/explore/rate_bounds.hpp"

#include <fmt/format.h>

#include "sim/clock.hpp"
#include "study/machines.hpp"
#include "study/views/view_search.hpp"

namespace cubesim::study::explore {
namespace {

constexpr double kMostlyWanted = 0.9;  // Below this share of its bursts, the layout is to blame.

Volume read_outline(Job& job) {
  const std::unique_ptr<VolumeSource> source = open_input(job, {});
  const Volume& first = source->load(job.settings.input.time_step.value_or(0));
  return Volume::outline(first.size, first.spacing);
}

/// In seconds. It is whole picoseconds, while a run's rate is that of the clock as it was given.
double simulated_period(double mhz) {
  return 1e-12 * static_cast<double>(sim::Clock::period_of(mhz));
}

double count_or_zero(const Statistics& stats, const std::string& name) {
  return stats.has(name) ? stats.number(name) : 0;
}

}  // namespace

double RateBound::at(double mhz) const {
  constexpr double kRounding =
      1e-12;  // A bound can be exact, and must not then fall below the run.
  return (1 + kRounding) * mhz * 1e6 / std::max(cycles, seconds / simulated_period(mhz));
}

std::string describe_view(double azimuth, double elevation) {
  return fmt::format("azimuth {}, elevation {}", azimuth, elevation);
}

FrameWorkload::FrameWorkload(Job job)
    : outline_(read_outline(job)), view_(job.settings.scene.view) {}

Scene FrameWorkload::scene_from(const Direction& direction) const {
  SceneSettings settings;
  settings.view = view_;
  settings.view.azimuth = direction.azimuth;
  settings.view.elevation = direction.elevation;
  return {outline_, settings};
}

Direction FrameWorkload::along(int axis) const {
  return Direction::on_face({axis, false}, {0, 0}, {outline_.spacing, view_.basis});
}

const FrameWorkload::Rays& FrameWorkload::most_rays(int pipelines) {
  const auto [entry, is_new] = rays_.try_emplace(pipelines);
  if (!is_new) return entry->second;
  for (const Direction& view :
       first_directions({outline_.spacing, view_.basis}, view_.perspective(), true)) {
    double count = 0;
    for (const PlaneWork& plane : cube3_work(scene_from(view), pipelines)) count += plane.rays;
    if (count > entry->second.count) entry->second = {count, view};
  }
  return entry->second;
}

RateBound FrameWorkload::beams_of_cube4(const Settings& settings) {
  for (auto axis = static_cast<int>(passes_.size()); axis < 3; ++axis)
    passes_.emplace_back(scenes_.emplace_back(scene_from(along(axis))));
  double most = 0;
  bool bordered = false;
  for (const cube4::renderer::Pass& pass : passes_) {
    const auto sections = pass.sections(settings.memory.section_width.value_or(pass.columns()), 1);
    double beams = 0;
    for (const cube4::renderer::Strip& section : sections)
      beams += divide_up(section.read.size(), settings.sim.pipelines.value_or(1));
    beams *= 1.0 * pass.rows() * pass.slices();
    if (beams <= most) continue;
    most = beams;
    bordered = sections.size() > 1;
  }
  return {most, 0, "pipelines",
          fmt::format("a frame has {:.0f} partial beams{}, and each takes a cycle", most,
                      bordered ? " with the sections' borders" : "")};
}

std::vector<RateBound> FrameWorkload::bounds(const Settings& settings) {
  const int pipelines = settings.sim.pipelines.value_or(1);
  const MachineType& type = machine_type(settings.arch);
  std::vector<RateBound> all;
  if (settings.arch == "cube3") {
    const auto& [count, view] = most_rays(pipelines);
    all.push_back({count, 0, "pipelines",
                   fmt::format("the view at {} has {:.0f} partial rays, and each takes a cycle",
                               describe_view(view.azimuth, view.elevation), count)});
  } else if (settings.arch == "cube4") {
    all.push_back(beams_of_cube4(settings));
  }
  // The rest holds because a parallel view along an axis reads every voxel.
  if (view_.perspective()) return all;
  const double voxels = 1.0 * outline_.size.x * outline_.size.y * outline_.size.z;
  if (settings.memory.mapping == "linear" && pipelines > 1) {
    all.push_back({voxels, 0, "memory.mapping",
                   "in a view along x each beam lies in one module, which gives a voxel a cycle"});
  }
  if (settings.memory.is_dram()) {
    const double peak = settings.memory.dram.part(settings.memory.timing).peak_bytes_per_second();
    all.push_back({0, voxels * sizeof(Voxel) / (pipelines * peak), "memory.timing",
                   "the DRAMs' pins must carry every voxel"});
  }
  if (type.has_fast_bus) {
    const double bus_cycles = voxels / pipelines * settings.cube3.bus_cycles_per_beam;
    const std::optional<double>& mhz = settings.cube3.bus_mhz;
    all.push_back({mhz ? 0 : bus_cycles, mhz ? bus_cycles * simulated_period(*mhz) : 0,
                   settings.cube3.bus_cycles_per_beam > 1 ? "bus.cycles_per_beam" : "bus.mhz",
                   "the Fast Bus must carry every voxel"});
  }
  return all;
}

std::vector<Direction> FrameWorkload::slow_views(const Settings& settings) {
  if (settings.arch != "cube3") return {along(0)};
  return {most_rays(settings.sim.pipelines.value_or(1)).view, along(0)};
}

std::vector<RateBound> bounds_from_run(const Job& job, const Statistics& stats,
                                       const std::string& where) {
  // The counts of a series are not those of its slowest frame, and depend on what was dropped.
  if (stats.has("frames.offered") || stats.has("units.second_port.busy")) return {};
  const Settings& settings = job.settings;
  const bool own_bus = machine_type(job.machine()).has_fast_bus && settings.cube3.bus_mhz;
  if (!settings.memory.is_dram() && !own_bus) {
    return {{stats.number("cycles"), 0, stats.text("limited_by"),
             fmt::format("at any clock it takes the {:.0f} cycles of {}; the limit is {}",
                         stats.number("cycles"), where, stats.text("limit.cause"))}};
  }

  // How long these units work, and how many conflicts they meet, does not depend on their waits.
  // The 2-D buffers' conflicts do: those of filling and of reading can fall into one cycle.
  std::vector<RateBound> all;
  for (const std::string unit : {"controller", "cfb", "trilin", "compositor", "scanner"}) {
    const double conflicts = count_or_zero(stats, "units." + unit + ".stalls.conflict");
    const double cycles = count_or_zero(stats, "units." + unit + ".busy") + conflicts;
    if (cycles == 0) continue;
    all.push_back({cycles, 0, conflicts > 0 ? "memory.mapping" : "pipelines",
                   fmt::format("at any clock the {} has the {:.0f} cycles of work{} of {}", unit,
                               cycles, conflicts > 0 ? " and conflicts" : "", where)});
  }
  // A scheduler that reorders merges bursts, and writes are gathered, as their timing allows.
  if (settings.memory.is_dram() && !settings.memory.policy.reorders() &&
      job.kind == Job::Kind::kRender) {
    const memory::DramPart part = settings.memory.dram.part(settings.memory.timing);
    const double bursts = stats.number("memory.bursts");
    const double wanted = stats.number("memory.wanted_share");
    const bool wasteful = wanted < kMostlyWanted;
    all.push_back(
        {0, bursts * part.burst_bytes() / stats.number("pipelines") / part.peak_bytes_per_second(),
         wasteful ? "memory.layout" : "memory.timing",
         fmt::format(
             "the DRAMs' pins must carry the {:.0f} bursts of {}{}", bursts, where,
             wasteful ? fmt::format(", which wanted {:.0f}% of their bytes", 100 * wanted) : "")});
  }
  return all;
}

}  // namespace cubesim::study::explore
