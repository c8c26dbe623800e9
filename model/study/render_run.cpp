#include "study/render_run.hpp"

#include <set>

#include "study/architectures.hpp"
#include "study/cost_run.hpp"
#include "study/limits.hpp"
#include "study/rtl_difference.hpp"
#include "study/run_record.hpp"
#include "study/series_transfer.hpp"

namespace cubesim::study {
namespace {

FrameLog plan_frames(const Settings& settings, int steps, bool with_mesh) {
  constexpr int kFramesOfAMotion = 36;
  const std::optional<int>& chosen = settings.input.time_step;
  const double turn = settings.series.turntable_degrees;
  const bool moves = turn != 0 || (with_mesh && settings.voxelizer.motion.moves());
  const int frames = settings.series.frames.value_or(steps > 1 && !chosen ? steps
                                                     : moves              ? kFramesOfAMotion
                                                                          : 1);
  FrameLog log(frames);
  for (int frame = 0; frame < frames; ++frame) {
    log[frame].step = chosen.value_or(frame % steps);
    log[frame].azimuth = settings.scene.view.azimuth + turn * frame / frames;
  }
  return log;
}

/// A mesh in the scan. For an engine without cycles, this voxelizes it.
class MeshLayer {
 public:
  MeshLayer(Mesh mesh, const Settings& settings, const Placement& placement, const Series& series,
            const RunContext& context)
      : settings_(settings),
        mesh_(std::move(mesh), {series.size, placement}, settings.voxelizer, settings.mesh,
              series.frames, context),
        voxelizer_(is_timed(settings) ? nullptr : cube4::make_functional_engine(context.threads)),
        threads_(context.threads) {}

  cube4::MovingMesh& mesh() { return mesh_; }

  Scene scene(int frame, const SceneSettings& scan) {
    if (voxelizer_ && (frame == 0 || mesh_.moves())) {
      voxelizer_->run(mesh_.begin(frame), [](double) {});
      mesh_.show(threads_);
    }
    const cube4::Settings& filter = settings_.voxelizer;
    return {mesh_.shown(), settings_.mesh.scene(scan, filter.width + filter.thickness)};
  }

  void report(Statistics& stats) {
    stats.add("triangles", mesh_.triangles(), "", "Triangles in the mesh, with lines and points.");
    if (voxelizer_) stats.append(voxelizer_->conclude());
  }

 private:
  const Settings& settings_;
  cube4::MovingMesh mesh_;
  std::unique_ptr<cube4::Engine> voxelizer_;
  int threads_;
};

}  // namespace

// NOLINTNEXTLINE(performance-unnecessary-value-param): the mixed mesh is moved from.
RenderedSeries render(VolumeSource& source, Meshes meshes, Settings& settings,
                      const RunContext& context, const FrameCallback& on_frame) {
  FrameLog log = plan_frames(settings, source.steps(), meshes.mixed.has_value());
  if (source.steps() > 1 && settings.engine != "timing") resolve_for_series(settings.scene, source);
  std::optional<Volume> outline;  // For the timing engine, which a source may offer voxels too.
  const auto load = [&](int step) -> const Volume& {
    return outline ? *outline : source.load(step);
  };
  if (const Volume& given = load(log.front().step); settings.engine == "timing")
    outline = Volume::outline(given.size, given.spacing);
  const Volume& first = load(log.front().step);
  const Series series{
      first.size, static_cast<int>(log.size()),
      settings.memory.acquisition.rate || (log.size() > 1 && log[0].step != log[1].step),
      outline.has_value()};

  RunRecord record(settings.arch, is_timed(settings) ? settings.engine : "functional", context);
  settings.scene.transfer.resolve(first);
  if (!first.has_voxels() && !settings.sim.trace.file.empty()) settings.sim.trace.lanes = 0;
  std::optional<MeshLayer> layer;
  if (meshes.mixed) {
    layer.emplace(std::move(*meshes.mixed), settings, source.placement(), series, context);
  }
  const std::unique_ptr<Renderer> renderer =
      make_renderer({settings, series, source.placement(), layer ? &layer->mesh() : nullptr,
                     meshes.clip ? &*meshes.clip : nullptr, context});

  std::optional<RunCost> costing;
  if (is_timed(settings) && settings.cost.wanted())
    costing.emplace(settings.arch, settings, series.size).warn_of_clocks(context);

  Settings model_settings = on_the_model(settings);
  const RunContext quiet{.threads = context.threads};
  const std::unique_ptr<Renderer> model =
      measures_rtl_difference(settings) && !layer
          ? make_renderer({model_settings, series, source.placement(), nullptr, nullptr, quiet})
          : nullptr;
  RtlDifference difference;

  int frame = 0;
  std::set<std::string> warned;
  const RunContext of_frame{
      context.threads, [&](double share) { context.progress((frame + share) / series.frames); },
      [&](const std::string& text) {
        if (warned.insert(text).second) context.warn(text);
      }};
  SceneSettings scene_settings = settings.scene;
  for (; frame < series.frames; ++frame) {
    frame = renderer->next_frame(frame);
    const Volume* volume = nullptr;
    record.untimed([&] { volume = &load(log[frame].step); });
    scene_settings.view.azimuth = log[frame].azimuth;
    Scene scene(*volume, scene_settings);
    std::optional<Scene> meshed;
    if (layer) scene.mesh = &meshed.emplace(layer->scene(frame, scene_settings));
    const Image image = renderer->draw(scene, of_frame);
    if (costing) costing->add_frame(scene);
    log[frame].drawn = true;
    log[frame].timing = renderer->timing();
    // A torn frame mixes two time steps, and the functional engine has no such picture.
    if (model && !renderer->timing().value_or(FrameTiming{}).torn) {
      record.untimed([&] { difference.add(image, model->draw(scene, quiet)); });
    }
    record.untimed([&] { on_frame({frame_suffix(frame, series.frames), scene, image}); });
  }

  Statistics stats;
  settings.report_rtl_units(stats);
  report_rtl_sources(settings, stats);
  difference.report(stats);
  stats.add("volume_voxels", std::int64_t{first.size.x} * first.size.y * first.size.z, "voxels",
            "In the volume.");
  stats.append(renderer->conclude());
  report(log, settings.memory.acquisition.rate.has_value(), stats);
  if (layer) layer->report(stats);
  if (is_timed(settings)) report_limits(settings, series.size, stats);
  if (costing) costing->report(stats);
  return {series.size, std::move(log), record.complete(stats), difference.picture()};
}

Rendering render_last(VolumeSource& source, Meshes meshes, Settings& settings,
                      const RunContext& context) {
  Rendering rendering;
  const auto keep = [&](const RenderedFrame& drawn) { rendering.image = drawn.image; };
  rendering.stats = render(source, std::move(meshes), settings, context, keep).stats;
  return rendering;
}

Rendering render(const Volume& volume, Settings& settings, const RunContext& context) {
  StillVolume source(volume);
  return render_last(source, {}, settings, context);
}

}  // namespace cubesim::study
