#include "study/architectures.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "cosim/cube3_rtl.hpp"
#include "cube3/renderer.hpp"
#include "cube4/renderer/engine.hpp"

namespace cubesim::study {
namespace {

struct Request {
  Settings& settings;
  const Series& series;
  cube4::MovingMesh* mesh;
  const RunContext& context;

  [[nodiscard]] int longest_side() const {
    return std::max({series.size.x, series.size.y, series.size.z});
  }
};

void resolve_pipelines(const Request& request, int otherwise) {
  Settings& settings = request.settings;
  const int pipelines = settings.sim.pipelines.value_or(otherwise);
  settings.sim.pipelines = pipelines;
  if (is_timed(settings) && pipelines > request.longest_side()) {
    request.context.warn(
        fmt::format("pipelines: no beam is longer than {} voxels, so the rest of the {} stay idle",
                    request.longest_side(), pipelines));
  }
}

std::unique_ptr<Renderer> make_cube3(const Request& request) {
  Settings& settings = request.settings;
  resolve_pipelines(request, cosim::cube3_pipelines(settings.rtl_choice(), request.longest_side()));
  settings.cube3.bus_mhz = settings.cube3.bus_mhz.value_or(settings.sim.clock_mhz);
  if (!is_timed(settings)) {
    return cube3::make_renderer(settings.cube3,
                                cube3::make_functional_engine(request.context.threads));
  }
  if (settings.cube3.interpolation == cube3::Interpolation::kExact) {
    request.context.warn(
        "render.interpolation: exact changes the picture only; the cycles are the sheared "
        "machine's");
  }
  const cube3::MachineSettings machine{settings.cube3, settings.sim, settings.memory,
                                       request.series};
  const cube3::Substitution rtl =
      cosim::cube3_substitution(settings.rtl_choice(), machine, request.longest_side());
  return cube3::make_renderer(settings.cube3,
                              cube3::make_systemc_engine(machine, rtl, request.context));
}

std::unique_ptr<Renderer> make_cube4(const Request& request) {
  using namespace cube4::renderer;
  const Settings& settings = request.settings;
  resolve_pipelines(request, cube4::kDefaultPipelines);
  return cube4::renderer::make_renderer(
      is_timed(settings)
          ? make_systemc_engine({settings.sim, settings.memory, request.series, request.mesh},
                                request.context)
          : make_functional_engine(request.context.threads));
}

std::unique_ptr<Renderer> make_ray_caster(const Request& request) {
  return reference::make_ray_caster(request.settings.ray_caster);
}

enum Ability : std::uint8_t { kCycles = 1, kVerilog = 2, kPerspective = 4, kCuts = 8, kMesh = 16 };

struct Architecture {
  const char* name;
  std::unique_ptr<Renderer> (*make)(const Request&);
  int abilities;
};

constexpr std::array kArchitectures = {
    Architecture{"cube3", make_cube3, kCycles | kVerilog | kPerspective},
    Architecture{"cube4", make_cube4, kCycles | kCuts | kMesh},
    Architecture{"raycast", make_ray_caster, kPerspective | kCuts | kMesh},
};

const Architecture& chosen(const Settings& settings) {
  return *std::ranges::find(kArchitectures, settings.arch, &Architecture::name);
}

void require(const Settings& settings, Ability ability, const char* asked_by, const char* what) {
  if ((chosen(settings).abilities & ability) != 0) return;
  params::Names able;
  for (const Architecture& each : kArchitectures) {
    if ((each.abilities & ability) != 0) able.emplace_back(each.name);
  }
  throw InputError("{}: --arch {} has no {}; these do: {}", asked_by, settings.arch, what,
                   fmt::join(able, ", "));
}

}  // namespace

params::Names architecture_names() {
  params::Names names;
  for (const Architecture& each : kArchitectures) names.emplace_back(each.name);
  return names;
}

bool is_timed(const Settings& settings) {
  return (chosen(settings).abilities & kCycles) != 0 && settings.engine != "functional";
}

void check_render(const Settings& settings, bool with_mesh) {
  settings.scene.validate();
  settings.check_engine();
  if (settings.rtl_choice().any())
    require(settings, kVerilog, "--engine rtl, --rtl and --check", "Verilog");
  if (!settings.sim.trace.file.empty()) require(settings, kCycles, "--trace", "cycles");
  if (!settings.memory.trace.file.empty()) require(settings, kCycles, "--address-trace", "cycles");
  if (settings.scene.view.perspective()) require(settings, kPerspective, "view.fov", "perspective");
  if (settings.scene.cuts.any())
    require(settings, kCuts, "cut.planes, cut.hither and cut.yon", "cut planes");
  if (!with_mesh) return;
  require(settings, kMesh, "--mesh", "way to mix a mesh into a scan");
  settings.voxelizer.validate();
  if (settings.scene.projection != Projection::kComposite) {
    throw InputError("render.projection: a mesh has its own colour only with composite");
  }
}

std::unique_ptr<Renderer> make_renderer(Settings& settings, const Series& series,
                                        cube4::MovingMesh* mesh, const RunContext& context) {
  return chosen(settings).make({settings, series, mesh, context});
}

}  // namespace cubesim::study
