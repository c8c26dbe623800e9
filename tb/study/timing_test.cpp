// The timing engine, and the parameters that change only the timing.
#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <set>

#include "base/text.hpp"
#include "study/parts.hpp"
#include "support/meshes.hpp"
#include "support/series.hpp"

namespace cubesim::study {
namespace {

using namespace tb;

/// A few of the parts of all machines, so some of any one.
std::string random_depths_and_latencies(Random& random) {
  std::string how;
  for (const char* unit : kPipelinedUnits) {
    if (random.chance(0.3)) how += fmt::format("latency.{}={} ", unit, random.pick({1, 7, 90}));
  }
  for (const char* channel : kChannels) {
    if (random.chance(0.3))
      how += fmt::format("channel.{}.depth={} ", channel, random.pick({1, 3, 200}));
  }
  return how + fmt::format("buffers.count={} ", random.between(2, 6));
}

std::string random_renderer(Random& random) {
  std::string how = random_picture(random);
  how += random_memory(random);
  how += fmt::format("pipelines={} ", random.between(1, 24));
  if (random.chance(0.3)) how += "stall.probability=0.2 ";
  if (random.chance(0.3)) how += "bus.mhz=37 bus.cycles_per_beam=2 buffers.mapping=blocked ";
  return how +
         random.pick({"", "", "", "arch=cube4 view.fov=0 ", "arch=cube4 view.fov=0 cut.hither=1 "});
}

std::vector<Volume> random_steps(Random& random) {
  return noise_steps({random.between(1, 24), random.between(1, 24), random.between(1, 24)},
                     random.pick({1, 1, 3}));
}

void drop_pictures(Record& record) {
  std::erase_if(record.numbers, [](const auto& each) {
    return each.first.starts_with("image") || each.first.starts_with("host.");
  });
  record.texts.erase("engine");
}

TEST_CASE("timing: the engine has every cycle count and counter of systemc") {
  Random random(GENERATE(range(0, 60)));
  const std::vector<Volume> steps = random_steps(random);
  std::string how = random_renderer(random);
  if (random.chance(0.5)) how += random_depths_and_latencies(random);
  if (steps.size() > 1) how += random_acquisition(random);
  CAPTURE(how);
  how += " cost.activity=0.5 cost.visible=0.5";  // Without voxels, these cannot be measured.
  Record full = render_series(steps, how);
  Record timed = render_series(steps, how + " engine=timing");
  drop_pictures(full);
  drop_pictures(timed);
  CHECK(full["cycles"] > 0);
  CHECK((timed.numbers == full.numbers));
  CHECK((timed.texts == full.texts));
}

TEST_CASE("timing: running ahead and skipping repeats change no counter of the plain run") {
  Random random(GENERATE(range(0, 4)));
  double skipped = 0;
  for (int machine = 0; machine < 12; ++machine) {
    glm::ivec3 size(random.between(30, 150), random.between(30, 150), random.between(1, 150));
    size[random.between(0, 2)] = random.between(1, 12);
    const Volume volume = Volume::outline(size, {1, random.pick({1.0, 0.7, 2.0}), 1});
    std::string how = random_view(random) +
                      fmt::format(
                          "engine=timing cost.coefficients=none pipelines={} memory.mapping={} "
                          "bus.cycles_per_beam={} ",
                          random.pick({1, 3, 4, 8, 11, 32, 150}),
                          random.pick({"skewed", "skewed", "linear", "blocked", "xor", "tiled"}),
                          random.pick({1, 1, 1, 2, 5}));
    for (const char* option :
         {"memory.timing=pc133 ", "bus.mhz=71 ", "channel.depth=1 ",
          "series.frames=3 turntable.degrees=100 ", "series.frames=2 acquisition.rate=9000 "}) {
      if (random.chance(0.12)) how += option;
    }
    if (random.chance(0.3)) how += random_depths_and_latencies(random);
    CAPTURE(size.x, size.y, size.z, volume.spacing.y, how);
    const auto run = [&](bool ahead) {
      return isolated([&](Record& record) {
        Settings settings = settings_with(how);
        settings.sim.runs_ahead = ahead;
        record.add(study::render(volume, settings, {}).stats);
      });
    };
    Record plain = run(false);
    Record quick = run(true);
    skipped += quick["host.skipped_cycles"] / quick["cycles"];
    drop_pictures(plain);
    drop_pictures(quick);
    for (const auto& [name, values] : plain.numbers) {
      CAPTURE(name);
      REQUIRE(quick.numbers.at(name) == values);
    }
    CHECK((quick.texts == plain.texts));
  }
  CHECK(skipped > 1);
}

TEST_CASE("timing: no depth, latency or number of buffers changes a picture") {
  Random random(GENERATE(range(100, 140)));
  const std::vector<Volume> steps = random_steps(random);
  const std::string how = random_renderer(random);
  const std::string parts = random_depths_and_latencies(random);
  CAPTURE(how, parts);
  CHECK(pictures_among(render_series(steps, how + parts),
                       render_series(steps, how + "engine=functional")) == std::ssize(steps));
}

TEST_CASE("timing: nor a voxel of the voxelizer") {
  Random random(GENERATE(range(0, 12)));
  const Mesh mesh = make_builtin_mesh("builtin:sphere-1");
  std::string how = "voxelizer.size=14 pipelines=3 " + random_memory(random);
  const Record plain = simulate(mesh, how);
  how += random_depths_and_latencies(random);
  CAPTURE(how);
  CHECK((simulate(mesh, how).numbers.at("volume") == plain.numbers.at("volume")));
}

TEST_CASE("timing: the Verilog's units take any depths and latencies around them") {
  Random random(GENERATE(range(0, 14)));
  const std::string unit =
      random.pick({"cfb", "fast_bus", "skewed_buffer", "trilin", "abc_shader"});
  const Volume volume = noise({random.between(1, 14), random.between(1, 14), 11}, 1);
  const std::string how =
      random_depths_and_latencies(random) +
      fmt::format("pipelines=8 image.size=16 view.azimuth=30 buffers.count=3 latency.{}=auto",
                  unit);
  CAPTURE(unit, how);
  CHECK(simulate(volume, how, "check," + unit)["cycles"] == simulate(volume, how)["cycles"]);
}

TEST_CASE("timing: a unit's latency adds just its cycles to a frame that flows freely") {
  const auto [arch, unit, usual] =
      GENERATE(table<std::string, std::string, int>({{"cube3", "trilin", 3},
                                                     {"cube3", "abc_shader", 20},
                                                     {"cube3", "cone", 5},
                                                     {"cube3", "skewed_buffer", 2},
                                                     {"cube4", "shader", 16},
                                                     {"cube4", "slice_buffer", 2},
                                                     {"cube4", "interpolator", 5},
                                                     {"cube4", "cut_filter", 3}}));
  const Volume volume = Volume::outline(glm::ivec3(16));
  const std::string how = fmt::format("engine=timing pipelines=4 arch={} ", arch);
  CHECK(simulate(volume, how + fmt::format("latency.{}=100", unit))["cycles"] ==
        simulate(volume, how)["cycles"] + 100 - usual);
}

TEST_CASE("timing: two buffers fill and are read in turn, and three do both at once") {
  const Volume volume = Volume::outline(glm::ivec3(64));
  const Record three = simulate(volume, "engine=timing pipelines=2");
  const Record two = simulate(volume, "engine=timing pipelines=2 buffers.count=2");
  const double reading = three["units.skewed_buffer.busy"];
  CHECK(three["cycles"] == Approx(reading).epsilon(0.02));
  CHECK(two["cycles"] == Approx(reading + two["bus.transfers"]).epsilon(0.01));
}

TEST_CASE("timing: a channel is full before a slow unit, and holds one entry after it") {
  const Record run = simulate(Volume::outline(glm::ivec3(32)),
                              "engine=timing pipelines=4 bus.cycles_per_beam=10 "
                              "channel.sequencer.depth=13");
  CHECK(run["channels.sequencer.depth"] == 13);
  CHECK(run["channels.sequencer.peak_occupancy"] == 13);
  CHECK(run["channels.sequencer.mean_occupancy"] == Approx(13).epsilon(0.03));
  CHECK(run["channels.trilin.peak_occupancy"] == 1);
  CHECK(run["channels.trilin.transfers"] == run["units.trilin.busy"]);
  CHECK(run["channels.trilin.mean_occupancy"] == Approx(run["units.trilin.utilisation"]));
}

TEST_CASE("timing: the channels that have a parameter are those that the machines have") {
  const std::vector<Volume> steps = noise_steps(glm::ivec3(6), 2);
  std::set<std::string> found;
  for (const Record& run :
       {render_series(steps, ""), render_series(steps, "arch=cube4 memory.layout=mini-blocks"),
        render_series(steps, "arch=cube4 voxelizer.placement=fit voxelizer.width=1",
                      make_builtin_mesh("builtin:sphere-1"))}) {
    for (const auto& [name, value] : run.numbers) {
      if (name.starts_with("channels.")) found.insert(split(name, ".")[1]);
    }
  }
  CHECK((found == std::set<std::string>(kChannels.begin(), kChannels.end())));
}

}  // namespace
}  // namespace cubesim::study
