#include "study/voxelize_run.hpp"

#include <cmath>

#include "base/error.hpp"
#include "cosim/voxelizer_rtl.hpp"
#include "cube3/renderer.hpp"
#include "cube4/host/grid.hpp"
#include "cube4/voxelize.hpp"
#include "reference/exact_distance.hpp"
#include "study/cost_run.hpp"
#include "study/limits.hpp"
#include "study/rtl_difference.hpp"
#include "study/run_record.hpp"

namespace cubesim::study {
namespace {

int level_size(const cube4::Settings& settings, int level) {
  return settings.size >> level;
}

cube4::Grid level_grid(const Bounds& bounds, const cube4::Settings& settings, int level) {
  return settings.pitch
             ? cube4::grid_of_pitch(bounds, std::ldexp(*settings.pitch, level), settings.reach())
             : cube4::grid_around(bounds, level_size(settings, level), settings.reach());
}

/// NRRD's name for the space that a mesh is in.
std::string nrrd_space(const Mesh& mesh) {
  return mesh.space == "LPS"   ? "left-posterior-superior"
         : mesh.space == "RAS" ? "right-anterior-superior"
                               : "";
}

/// So that the poses' filters overlap, the fastest vertex goes half a width from one to the next.
int count_steps(cube4::Motion& motion, const cube4::Settings& settings,
                const std::optional<DensityVolume>& scan) {
  constexpr int kRoughSteps = 64;
  constexpr double kMostSteps = 1024;
  if (!settings.motion.moves()) return 1;
  if (settings.motion.steps) return *settings.motion.steps;
  const double voxel =
      scan ? scan->placement.finest_spacing()
           : level_grid(motion.bounds(kRoughSteps), settings, 0).placement.finest_spacing();
  return static_cast<int>(
      std::clamp(std::ceil(motion.travel() / voxel / (settings.width / 2)), 2.0, kMostSteps));
}

void report_error(const reference::DensityError& error, Statistics& stats) {
  stats.add("error.max", error.worst, "codes",
            "The worst difference from the exact density, unrounded, of 255.");
  stats.add("error.mean", error.sum / static_cast<double>(std::max<std::uint64_t>(error.voxels, 1)),
            "codes", "The mean difference, over the voxels in reach.");
}

}  // namespace

std::string level_suffix(const cube4::Settings& settings, int level) {
  if (level == 0) return "";
  return settings.pitch ? fmt::format("-x{}", 1 << level)
                        : fmt::format("-{}", level_size(settings, level));
}

glm::ivec3 finest_size(const Mesh& mesh, const cube4::Settings& settings) {
  cube4::Motion motion(mesh, settings.motion);
  return level_grid(motion.bounds(count_steps(motion, settings, {})), settings, 0).size;
}

void check_voxelize(const Settings& settings, bool into_scan) {
  const cube4::Settings& own = settings.voxelizer;
  own.validate();
  settings.scene.validate();
  settings.check_engine();
  if (settings.engine == "timing") {
    throw InputError(
        "--engine timing: the voxelizer's cycles depend on the mesh and on the densities that it "
        "has written, so it needs --engine systemc");
  }
  if (settings.search == "worst") throw InputError("view.search: the voxelizer has no view");
  if (into_scan && own.levels > 1) {
    throw InputError("voxelizer.levels: a scan has its one size, so --into takes 1");
  }
  const int smallest = level_size(own, own.levels - 1);
  if (!own.pitch && own.levels > 1 && smallest < 2 * own.reach() + 2) {
    throw InputError(
        "voxelizer.levels: the last of {} would have {} voxels, too few for the filter's margin",
        own.levels, smallest);
  }
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): fit_into() changes the mesh.
Voxelization voxelize(Mesh mesh, std::optional<DensityVolume> scan, Settings& settings,
                      const RunContext& context) {
  std::optional<Voxelization> model;
  if (measures_rtl_difference(settings)) {
    Settings model_settings = on_the_model(settings);
    model_settings.voxelizer.measure_error = false;
    model = voxelize(mesh, scan ? std::optional(scan->copy()) : std::nullopt, model_settings,
                     {.threads = context.threads});
  }

  RunRecord record("cube4", settings.engine, context);
  cube4::Settings& own = settings.voxelizer;
  settings.sim.pipelines = settings.sim.pipelines.value_or(cube4::kDefaultPipelines);
  const cube4::Filter filter(own);
  const cube4::MachineSettings machine{own, settings.sim, settings.memory, filter};
  const std::unique_ptr<cube4::Engine> engine =
      settings.engine == "functional"
          ? cube4::make_functional_engine(context.threads)
          : cube4::make_systemc_engine(
                machine, cosim::voxelizer_substitution(settings.rtl_choice(), machine), context);

  std::optional<RunCost> costing;
  if (settings.engine != "functional" && settings.cost.wanted())
    costing.emplace("voxelizer", settings, std::nullopt).warn_of_clocks(context);

  const std::size_t triangles = mesh.triangles.size();
  const cube4::Solid solid = own.fill ? cube4::make_solid(mesh, context) : cube4::Solid{};
  if (scan && own.placement == cube4::ScanPlacement::kFit) {
    cube4::fit_into(mesh, *scan, own.reach());
  }
  cube4::Motion motion(mesh, own.motion);
  const int steps = count_steps(motion, own, scan);
  if (own.motion.moves()) own.motion.steps = steps;
  cube4::Job job{own,   filter,          *engine, motion,
                 steps, context.threads, {},      own.fill ? &solid : nullptr};
  reference::DensityError error;
  if (own.measure_error) {
    job.inspect = [&](const Mesh& posed, const DensityVolume& volume, const DensityVolume* before) {
      record.untimed([&] {
        error.add(reference::measure_error(posed, volume, before, own.surface_width(),
                                           own.thickness, context.threads));
      });
    };
  }

  const Bounds bounds = motion.bounds(job.steps);
  Voxelization result;
  if (scan) {
    cube4::require_overlap(bounds, *scan, own.reach(), "--into");
    cube4::voxelize(job, result.levels.emplace_back(std::move(*scan)), true, context.progress);
  }
  for (int level = 0; !scan && level < own.levels; ++level) {
    auto [size, placement] = level_grid(bounds, own, level);
    placement.space = nrrd_space(mesh);
    cube4::voxelize(job, result.levels.emplace_back(size, placement), false,
                    [&](double share) { context.progress((level + share) / own.levels); });
  }

  Statistics stats;
  settings.report_rtl_units(stats);
  report_rtl_sources(settings, stats);
  RtlDifference difference;
  for (std::size_t level = 0; model && level < result.levels.size(); ++level) {
    difference.add(result.levels[level].voxels.span(), model->levels[level].voxels.span());
  }
  difference.report(stats);
  stats.add("triangles", triangles, "", "Triangles in the mesh, with lines and points.");
  stats.append(engine->conclude());
  if (stats.has("cycles")) report_limits(settings, result.levels.front().size, stats);
  if (costing) costing->report(stats);
  if (own.measure_error) report_error(error, stats);
  result.stats = record.complete(stats);
  return result;
}

Image preview(const DensityVolume& volume, Settings& settings, const RunContext& context) {
  ViewSettings& view = settings.scene.view;
  if (view.azimuth == 0 && view.elevation == 0 && view.roll == 0 && view.from == ViewFrom::kNone) {
    view.azimuth = 150;
    view.elevation = -25;
    view.roll = 180;
  }
  // Blur shows only if opacity follows density.
  params::Curve& function = settings.scene.transfer.function;
  if (settings.voxelizer.motion.moves() && function.name == "auto") {
    function = {"", {{0, 0.8, 0.85, 0.9, 0}, {kMaxDensity, 1, 1, 1, 0.8}}};
  }
  // At full size, a large volume's 16-bit copy would be twice the volume itself.
  constexpr std::size_t kLargeVolume = 24000000;
  const Volume shown = volume.to_volume(volume.voxels.size() > kLargeVolume ? 2 : 1);
  return cube3::make_renderer(settings.cube3, cube3::make_functional_engine(context.threads))
      ->draw(Scene(shown, settings.scene), {.threads = context.threads, .warn = context.warn});
}

}  // namespace cubesim::study
