#include "study/architectures.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "cube4/renderer/renderer.hpp"
#include "gl/clip_solid.hpp"
#include "gl/renderer.hpp"
#include "study/chip.hpp"
#include "study/machines.hpp"

namespace cubesim::study {
namespace {

using Request = RendererRequest;

void resolve_pipelines(const Request& request) {
  Settings& settings = request.settings;
  const int pipelines = pipelines_for(settings, request.series.size);
  settings.sim.pipelines = pipelines;
  if (is_timed(settings) && pipelines > longest_side(request.series.size)) {
    request.context.warn(
        fmt::format("pipelines: no beam is longer than {} voxels, so the rest of the {} stay idle",
                    longest_side(request.series.size), pipelines));
  }
}

std::unique_ptr<Renderer> make_machine(const Request& request) {
  resolve_pipelines(request);
  return machine_type(request.settings.arch).make_renderer(request);
}

std::unique_ptr<Renderer> make_ray_caster(const Request& request) {
  return reference::make_ray_caster(request.settings.ray_caster);
}

template <gl::Path kPath>
std::unique_ptr<Renderer> make_gl(const Request& request) {
  const Settings& settings = request.settings;
  resolve_pipelines(request);
  const gl::Banking banking{settings.memory.mapping,
                            {settings.sim.pipelines.value_or(1), settings.memory.block}};
  return gl::make_renderer(
      kPath, settings.gl, banking, request.series,
      gl::make_clip_solid(settings.gl.clip, request.clip, request.series.size, request.placement),
      request.context.threads);
}

enum Ability : std::uint16_t {
  kCycles = 1 << 0,
  kVerilog = 1 << 1,
  kPerspective = 1 << 2,
  kCuts = 1 << 3,
  kMesh = 1 << 4,
  kMaximum = 1 << 5,
  kAnyProjection = 1 << 6,
  kLight = 1 << 7,
  kClassification = 1 << 8,  ///< By the gradient.
  kThresholds = 1 << 9,
  kCard = 1 << 10,
  kStencil = 1 << 11,
  kSurface = 1 << 12,
  kLights = 1 << 13,  ///< More than one.
};
constexpr int kRayCasting = kMaximum | kAnyProjection | kLight | kClassification | kThresholds;
constexpr int kSlicing = kCard | kPerspective | kCuts | kMaximum | kThresholds | kStencil;

struct Architecture {
  const char* name;
  std::unique_ptr<Renderer> (*make)(const Request&);
  int abilities;
};

constexpr std::array kArchitectures = {
    Architecture{"cube3", make_machine, kRayCasting | kCycles | kVerilog | kPerspective},
    Architecture{"cube4", make_machine, kRayCasting | kCycles | kVerilog | kCuts | kMesh},
    Architecture{"raycast", make_ray_caster, kRayCasting | kPerspective | kCuts | kMesh | kLights},
    Architecture{"slices-2d", make_gl<gl::Path::kSlices2d>, kSlicing},
    Architecture{"slices-3d", make_gl<gl::Path::kSlices3d>, kSlicing},
    Architecture{"sweep-planes", make_gl<gl::Path::kSweepPlanes>,
                 kSlicing | kLight | kLights | kClassification},
    Architecture{"marching-cubes", make_gl<gl::Path::kMarchingCubes>,
                 kCard | kPerspective | kCuts | kLight | kLights | kSurface},
};

const Architecture& named(const std::string& name) {
  return *std::ranges::find(kArchitectures, name, &Architecture::name);
}

void require(const Settings& settings, Ability ability, const char* asked_by, const char* what) {
  if ((named(settings.arch).abilities & ability) != 0) return;
  params::Names able;
  for (const Architecture& each : kArchitectures) {
    if ((each.abilities & ability) != 0) able.emplace_back(each.name);
  }
  throw InputError("{}: --arch {} has no {}; these do: {}", asked_by, settings.arch, what,
                   fmt::join(able, ", "));
}

void check_scene(const Settings& settings) {
  const SceneSettings& scene = settings.scene;
  if (scene.view.perspective()) require(settings, kPerspective, "view.fov", "perspective");
  if (scene.cuts.any())
    require(settings, kCuts, "cut.planes, cut.hither and cut.yon", "cut planes");
  if (scene.projection != Projection::kComposite) {
    require(settings, scene.projection == Projection::kMax ? kMaximum : kAnyProjection,
            "render.projection", "such projection");
  }
  if (!scene.light.others.empty() && scene.light.enabled && is_shaded(scene.projection) &&
      can_light(settings.arch))
    require(settings, kLights, "light.others", "second light");
  const params::Curve& factor = scene.transfer.gradient;
  const bool plain = factor.name == "none" || factor.points == params::Points{{0, 1}};
  if (!plain && is_shaded(scene.projection)) {
    require(settings, kClassification, "transfer.gradient", "gradients to classify by");
    if (runs_on_a_card(settings.arch) && settings.gl.mix) {
      throw InputError(
          "transfer.gradient: sweep_planes.mix draws slices, which have no gradients to classify "
          "by");
    }
  }
  const bool on_a_chip = (named(settings.arch).abilities & kVerilog) != 0;
  if (on_a_chip && settings.cube3.gradient_levels == 1 && is_shaded(scene.projection) &&
      TransferFunction(scene.transfer).last_gradient() > 0) {
    throw InputError(
        "transfer.gradient: a chip with chip.gradient_levels=1 classifies by the value alone; "
        "it needs {} levels",
        cube3::kMostGradientLevels);
  }
  if (scene.threshold_min || scene.threshold_max)
    require(settings, kThresholds, "threshold.min and threshold.max", "samples to leave out");
}

void check_timing(const Settings& settings, Extras extras) {
  if (settings.search == "worst") {
    require(settings, kCycles, "--worst-view", "cycles");
    if (settings.series.turntable_degrees != 0)
      throw InputError("--worst-view: it chooses the view, so turntable.degrees must be 0");
  }
  if (settings.engine != "timing") return;
  require(settings, kCycles, "--engine timing", "cycles, and its work depends on the voxels");
  if (extras.mesh) {
    throw InputError(
        "--engine timing: with --mesh the cycles depend on the mesh and on the scan's voxels, so "
        "it needs --engine systemc");
  }
}

void check_clipping(const Settings& settings, Extras extras) {
  const gl::ClipSettings& clip = settings.gl.clip;
  if (clip.filter != gl::FaceFilter::kNone) require(settings, kCard, "clip.filter", "filters");
  if (clip.shape != gl::ClipShape::kNone || extras.clip)
    require(settings, kStencil, "clip.shape and --clip", "clipping by a solid");
  if (clip.shape != gl::ClipShape::kNone && extras.clip)
    throw InputError("--clip: there is one solid, and clip.shape gives it already");
  if (runs_on_a_card(settings.arch)) settings.gl.validate(settings.scene);
}

}  // namespace

params::Names architecture_names() {
  params::Names names;
  for (const Architecture& each : kArchitectures) names.emplace_back(each.name);
  return names;
}

bool is_timed(const Settings& settings) {
  return (named(settings.arch).abilities & kCycles) != 0 && settings.engine != "functional";
}

bool can_light(const std::string& architecture) {
  return (named(architecture).abilities & kLight) != 0;
}

bool runs_on_a_card(const std::string& architecture) {
  return (named(architecture).abilities & kCard) != 0;
}

int pipelines_for(const Settings& settings, glm::ivec3 size) {
  if (settings.sim.pipelines) return *settings.sim.pipelines;
  if (const MachineType* machine = find_machine(settings.arch))
    return machine->default_pipelines(settings, size);
  return runs_on_a_card(settings.arch) ? gl::kDefaultPipelines : cube4::kDefaultPipelines;
}

void check_render(const Settings& settings, Extras extras) {
  settings.scene.validate();
  settings.check_engine();
  if (settings.rtl_choice().any()) {
    require(settings, kVerilog, "--engine rtl, --rtl and --check", "Verilog");
  }
  if (!settings.sim.trace.file.empty()) require(settings, kCycles, "--trace", "cycles");
  if (!settings.memory.trace.file.empty()) require(settings, kCycles, "--address-trace", "cycles");
  if (is_timed(settings))
    settings.memory.require_burst_of(extras.mesh ? cube4::kMixedVoxelBytes : int{sizeof(Voxel)});
  check_timing(settings, extras);
  check_scene(settings);
  check_clipping(settings, extras);
  if (extras.surface) require(settings, kSurface, "--export", "surface");
  if (!extras.mesh) return;
  require(settings, kMesh, "--mesh", "way to mix a mesh into a scan");
  if (settings.rtl_choice().any()) {
    throw InputError(
        "--mesh: the Verilog of Cube-4's renderer draws a scan alone, so leave out --engine rtl, "
        "--rtl and --check");
  }
  settings.voxelizer.validate();
  if (settings.scene.projection != Projection::kComposite) {
    throw InputError("render.projection: a mesh has its own colour only with composite");
  }
}

std::unique_ptr<Renderer> make_renderer(const RendererRequest& request) {
  return named(request.settings.arch).make(request);
}

}  // namespace cubesim::study
