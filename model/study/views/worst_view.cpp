#include "study/views/worst_view.hpp"

#include <fmt/format.h>

#include "base/child_pool.hpp"
#include "study/architectures.hpp"
#include "study/machines.hpp"
#include "study/views/view_search.hpp"

namespace cubesim::study {
namespace {

/// One volume for every time step of a series.
class RepeatedVolume final : public VolumeSource {
 public:
  RepeatedVolume(const Volume& volume, const VolumeSource& like) : volume_(volume), like_(like) {}

  [[nodiscard]] int steps() const override { return like_.steps(); }
  const Volume& load(int /*step*/) override { return volume_; }
  [[nodiscard]] Placement placement() const override { return like_.placement(); }

 private:
  const Volume& volume_;
  const VolumeSource& like_;
};

/// The same machine, with nothing that does not change its cycles.
Settings for_cycles_alone(Settings settings, glm::ivec3 size, bool with_mesh) {
  settings.sim.pipelines = pipelines_for(settings, size);
  settings.engine = with_mesh ? "systemc" : "timing";
  settings.rtl_units.clear();
  settings.check = false;
  settings.cost.coefficients = "none";
  settings.sim.trace.file.clear();
  settings.memory.trace.file.clear();
  return settings;
}

Child::Parts time_view(VolumeSource& source, const Meshes& meshes, const Settings& machine,
                       const Direction& direction) {
  Settings settings = machine;
  settings.scene.view.azimuth = direction.azimuth;
  settings.scene.view.elevation = direction.elevation;
  const Statistics stats = render(source, meshes, settings, {}, [](const RenderedFrame&) {}).stats;
  const double rate = stats.number(
      stats.has("frames.slowest_per_second") ? "frames.slowest_per_second" : "frames_per_second");
  return {fmt::format("{}", rate), fmt::format("{:.0f}", stats.number("cycles")),
          stats.text("base_plane_axes")};
}

std::vector<ViewTime> time_views(const std::vector<Direction>& directions, int at_once,
                                 const std::function<Child::Parts(const Direction&)>& time) {
  std::vector<ViewTime> times(directions.size());
  const auto work = [&](std::size_t index) { return time(directions[index]); };
  const auto on_end = [&](std::size_t index, Child& child) {
    const Child::Parts parts = child.result();
    times[index] = {std::stod(parts.at(0)), std::stoll(parts.at(1)), parts.at(2)};
  };
  ChildPool{at_once, work, on_end}.run(directions.size());
  return times;
}

void report(const std::string& which, const std::string& word, const ViewSearch::View& view,
            Statistics& stats) {
  const std::string prefix = "views." + which;
  stats.add(prefix + ".azimuth", view.direction.azimuth, "degrees", "Of the " + word + " view.");
  stats.add(prefix + ".elevation", view.direction.elevation, "degrees",
            "Of the " + word + " view.");
  stats.add(prefix + ".frames_per_second", view.time.frames_per_second, "1/s",
            "Its rate; of a series, that of its slowest frame.");
}

std::string list_views(const ViewSearch& search) {
  std::string csv = "azimuth,elevation,base_planes,cycles,frames_per_second\n";
  for (const auto& [direction, work, time] : search.simulated()) {
    // The apostrophe keeps a spreadsheet from running +z as a formula.
    csv += fmt::format("{},{},'{},{},{}\n", direction.azimuth, direction.elevation,
                       time.base_planes, time.cycles, time.frames_per_second);
  }
  return csv;
}

std::string map_views(const ViewSearch& search) {
  constexpr int kStep = 3;
  const double slowest = search.worst().time.frames_per_second;
  const double fastest = search.best().time.frames_per_second;
  std::string csv = "azimuth,elevation,frames_per_second\n";
  for (int elevation = -90; elevation <= 90; elevation += kStep) {
    for (int azimuth = -180; azimuth <= 180; azimuth += kStep) {
      const double rate = 1 / search.interpolate(azimuth, elevation);
      csv += fmt::format("{},{},{:.5g}\n", azimuth, elevation, std::clamp(rate, slowest, fastest));
    }
  }
  return csv;
}

}  // namespace

WorstView turn_to_worst_view(VolumeSource& source, const Meshes& meshes, Settings& settings,
                             const RunContext& context) {
  // Processes that share an open file would move each other's place in it, so none reads a step.
  const Volume& first = source.load(settings.input.time_step.value_or(0));
  const Volume outline = Volume::outline(first.size, first.spacing);
  RepeatedVolume steps(meshes.mixed ? first : outline, source);
  const Settings machine = for_cycles_alone(settings, first.size, meshes.mixed.has_value());

  ViewProblem problem{
      {first.spacing, machine.scene.view.basis}, machine.scene.view.perspective(), {}, {}};
  problem.simulate = [&](const std::vector<Direction>& directions) {
    return time_views(directions, context.threads, [&](const Direction& direction) {
      return time_view(steps, meshes, machine, direction);
    });
  };
  if (const auto view_work = machine_type(machine.arch).view_work) {
    problem.work = [&, view_work](const Direction& direction) {
      SceneSettings scene;
      scene.view = machine.scene.view;
      scene.view.azimuth = direction.azimuth;
      scene.view.elevation = direction.elevation;
      return view_work(Scene(outline, scene), machine.sim.pipelines.value_or(1));
    };
  }
  const ViewSearch search(problem, context.progress);

  WorstView found{{}, list_views(search), map_views(search)};
  found.stats.add("views.count", search.simulated().size(), "", "Directions that were simulated.");
  report("worst", "slowest", search.worst(), found.stats);
  report("best", "fastest", search.best(), found.stats);
  settings.scene.view.azimuth = search.worst().direction.azimuth;
  settings.scene.view.elevation = search.worst().direction.elevation;
  return found;
}

}  // namespace cubesim::study
