#include "study/serve/open_volume.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "params/toml.hpp"
#include "study/architectures.hpp"
#include "study/series_transfer.hpp"
#include "study/serve/draft.hpp"

namespace cubesim::study {
namespace {

/// The values of the parameters whose keys begin with any of these.
std::string values_under(Settings settings, std::initializer_list<const char*> beginnings) {
  const params::Table table = settings.table();
  std::string values;
  for (const params::Parameter& parameter : table.all()) {
    if (std::ranges::any_of(beginnings,
                            [&](const char* each) { return parameter.key.starts_with(each); }))
      values += params::to_toml(parameter.get()) + ";";
  }
  return values;
}

/// Takes out what a viewer's scene may have, and puts back as much as the architecture can draw.
void keep_what_can_be_drawn(Settings& settings, const RunContext& context) {
  const Settings asked = settings;
  settings.scene.view.fov = 0;
  settings.scene.cuts = {};
  settings.scene.light.others.clear();
  settings.gl.clip.filter = gl::FaceFilter::kNone;
  settings.gl.clip.kernel.clear();
  check_render(settings);
  const auto put_back = [&](const char* otherwise, const auto& change) {
    Settings tried = settings;
    change(tried);
    try {
      check_render(tried);
      settings = tried;
    } catch (const InputError& refusal) {
      context.warn(fmt::format("{} ({})", otherwise, refusal.what()));
    }
  };
  put_back("The picture is in parallel projection",
           [&](Settings& with) { with.scene.view.fov = asked.scene.view.fov; });
  put_back("The clip planes are left out",
           [&](Settings& with) { with.scene.cuts = asked.scene.cuts; });
  put_back("Only the brightest light counts",
           [&](Settings& with) { with.scene.light = asked.scene.light; });
  put_back("No face is filtered", [&](Settings& with) { with.gl.clip = asked.gl.clip; });
  if (!can_light(settings.arch) && settings.scene.light.enabled)
    context.warn(fmt::format("{} has no gradients, so the lights have no effect", settings.arch));
}

}  // namespace

Settings OpenVolume::prepare(const std::vector<std::string>& assignments,
                             const RunContext& context) {
  Job job;
  job.inputs = inputs_;
  Settings& settings = job.settings;
  const params::Table table = settings.table();
  for (const std::string& assignment : assignments) params::apply_assignment(table, assignment);
  // One picture, of the view that is asked for.
  settings.search = "none";
  settings.series = {};
  if (settings.engine == "timing") settings.engine = "systemc";

  if (const std::string with = values_under(settings, {"raw.", "volume.", "view.fr"});
      !source_ || with != read_with_) {
    source_.reset();
    reduced_.reset();
    resolved_with_.clear();
    read_warnings_.clear();
    source_ = open_input(job, {.threads = context.threads, .warn = [this](const std::string& text) {
                                 read_warnings_.push_back(text);
                               }});
    basis_ = settings.scene.view.basis;
    read_with_ = with;
  }
  for (const std::string& text : read_warnings_) context.warn(text);
  settings.scene.view.basis = basis_;
  settings.input.check_step(source_->steps());
  if (source_->steps() > 1) settings.input.time_step = settings.input.time_step.value_or(0);

  if (const std::string with = values_under(settings, {"transfer.", "render.projection", "xray."});
      with != resolved_with_) {
    resolved_ = settings.scene;
    if (source_->steps() > 1) resolve_for_series(resolved_, *source_);
    resolved_.transfer.resolve(volume(settings));
    resolved_with_ = with;
  }
  settings.scene.transfer = resolved_.transfer;
  settings.scene.xray_white = resolved_.xray_white;
  return settings;
}

ViewDescription OpenVolume::describe(const std::vector<std::string>& assignments,
                                     const RunContext& context) {
  const Settings settings = prepare(assignments, context);
  const Volume& shown = volume(settings);
  const ObjectSpace space(shown, settings.scene.view);
  const Camera camera(settings.scene.view, shown);
  ViewDescription description{shown.size,
                              source_->steps(),
                              glm::dmat3(1),
                              shown.range,
                              std::vector<std::int64_t>(256),
                              settings.scene.transfer.function.points,
                              space.camera(camera),
                              space.lights(Lighting(settings.scene.light, camera)),
                              {},
                              {}};
  for (int axis = 0; axis < 3; ++axis)
    description.edges[axis] =
        space.direction(description.edges[axis]) * (shown.size[axis] * shown.spacing[axis]);
  for (const Voxel voxel : shown.voxels.span()) ++description.histogram[voxel >> 8];
  for (const params::List& cut : settings.scene.cuts.planes) {
    cut.size() > 4 ? description.slabs.push_back(cut)
                   : description.planes.push_back(space.plane(cut));
  }
  return description;
}

ViewPicture OpenVolume::draw(const ViewRequest& request, const RunContext& context) {
  Settings settings = prepare(request.assignments, context);
  const Volume* shown = &volume(settings);
  const ObjectSpace space(*shown, settings.scene.view);
  if (request.camera) space.set_camera(*request.camera, settings.scene.view);
  if (request.lights) space.set_lights(*request.lights, settings.scene);
  for (const glm::dvec4& plane : request.planes)
    settings.scene.cuts.planes.push_back(space.cut(plane));
  Settings kept = settings;
  settings.engine = "functional";
  keep_what_can_be_drawn(settings, context);
  kept.scene = settings.scene;
  kept.gl = settings.gl;

  if (request.draft) {
    if (const int step = settings.input.time_step.value_or(0); !reduced_ || step != reduced_step_) {
      reduced_ = reduced_for_drafts(*shown, context.threads);
      reduced_step_ = step;
    }
    make_draft(settings, *shown, *reduced_);
    shown = &*reduced_;
  }
  const RunContext quiet{.threads = context.threads};
  Rendering rendering = render(*shown, settings, request.draft ? quiet : context);
  if (rendering.stats.has("iso_value"))
    settings.scene.iso_value = rendering.stats.number("iso_value");
  const Scene scene(*shown, settings.scene);
  return {std::move(rendering),
          reference::coverage_of(scene, request.draft ? quiet : context),
          space.camera(scene.camera),
          space.direction(scene.camera.right),
          request.draft ? "" : params::to_toml(kept.table()),
          is_timed(kept)};
}

}  // namespace cubesim::study
