#include "study/render_run.hpp"

#include "base/error.hpp"
#include "cosim/cube3_rtl.hpp"
#include "cube3/render.hpp"
#include "study/run_record.hpp"

namespace cubesim::study {
namespace {

bool is_timed(const Settings& settings) {
  return settings.arch != "raycast" && settings.engine != "functional";
}

void resolve(Settings& settings, const Volume& volume) {
  settings.scene.transfer.resolve(volume);
  settings.sim.pipelines = settings.sim.pipelines.value_or(
      cosim::cube3_pipelines(settings.rtl_choice(), volume.longest_side()));
  settings.cube3.bus_mhz = settings.cube3.bus_mhz.value_or(settings.sim.clock_mhz);
}

Image render_on_cube3(const Scene& scene, const Settings& settings, const RunContext& context,
                      Statistics& stats) {
  if (!is_timed(settings)) {
    return cube3::render(scene, settings.cube3, *cube3::make_functional_engine(context.threads),
                         context, stats);
  }
  if (settings.sim.pipelines > scene.volume.longest_side()) {
    context.warn(
        fmt::format("pipelines: no beam is longer than {} voxels, so the rest of the {} stay idle",
                    scene.volume.longest_side(), settings.sim.pipelines.value_or(0)));
  }
  if (settings.cube3.interpolation == cube3::Interpolation::kExact) {
    context.warn(
        "render.interpolation: exact changes the picture only; the cycles are the sheared "
        "machine's");
  }
  const cube3::MachineSettings machine{settings.cube3, settings.sim, settings.memory};
  const auto engine = cube3::make_systemc_engine(
      machine,
      cosim::cube3_substitution(settings.rtl_choice(), machine, scene.volume.longest_side()),
      context);
  settings.report_rtl_units(stats);
  return cube3::render(scene, settings.cube3, *engine, context, stats);
}

}  // namespace

void check_render(const Settings& settings) {
  settings.scene.validate();
  settings.check_engine();
  if (settings.rtl_choice().any() && settings.arch == "raycast") {
    throw InputError("--engine rtl, --rtl and --check: --arch raycast has no Verilog");
  }
  if (!settings.sim.trace.file.empty() && !is_timed(settings)) {
    throw InputError("--trace: --arch {} has no cycles", settings.arch);
  }
}

Rendering render(const Volume& volume, Settings& settings, const RunContext& context) {
  const RunRecord record(settings.arch, is_timed(settings) ? settings.engine : "functional",
                         context);
  resolve(settings, volume);
  const Scene scene(volume, settings.scene);
  Statistics stats;
  Image image = settings.arch == "raycast"
                    ? reference::cast_rays(scene, settings.ray_caster, context, stats)
                    : render_on_cube3(scene, settings, context, stats);
  return {std::move(image), record.complete(stats)};
}

}  // namespace cubesim::study
