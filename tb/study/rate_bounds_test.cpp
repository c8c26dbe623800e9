// The bounds by which explore rejects a candidate, against simulation on random machines.
#include "study/explore/rate_bounds.hpp"

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "base/child.hpp"
#include "io/json_reader.hpp"
#include "io/json_writer.hpp"
#include "io/meshes/mesh_reader.hpp"
#include "study/cost_run.hpp"
#include "study/voxelize_run.hpp"
#include "support/series.hpp"

namespace cubesim::study::explore {
namespace {

std::string any_memory_and_lanes(tb::Random& random) {
  std::string how = tb::random_memory(random);
  how += fmt::format("pipelines={} ", random.pick({1, 2, 3, 4, 7, 8, 16}));
  const auto sometimes = [&](double chance, const char* key,
                             std::initializer_list<const char*> values) {
    if (random.chance(chance)) how += fmt::format("{}={} ", key, random.pick(values));
  };
  sometimes(0.5, "memory.mapping", {"linear", "linear", "blocked", "xor", "tiled"});
  sometimes(0.5, "memory.layout", {"mini-blocks", "mini-blocks-unskewed", "page-blocks", "morton"});
  sometimes(0.25, "dram.scheduler", {"fr-fcfs"});
  sometimes(0.2, "dram.page_policy", {"closed"});
  sometimes(0.2, "dram.write_batch", {"8"});
  sometimes(0.15, "stall.probability", {"0.2"});
  sometimes(0.15, "channel.depth", {"1", "8"});
  sometimes(0.4, "sections.width", {"1", "5", "8"});
  sometimes(0.3, "bus.mhz", {"15", "66", "400"});
  sometimes(0.3, "bus.cycles_per_beam", {"2", "16"});
  sometimes(0.2, "buffers.mapping", {"linear", "blocked"});
  sometimes(0.2, "buffers.count", {"2", "5"});
  sometimes(0.2, "section.max", {"0.5,0.3,0.6"});
  sometimes(0.3, "raw.spacing", {"1,1,2", "3,1,0.5"});
  return how;
}

Statistics run_at(const Job& given, double mhz, const Direction& view) {
  Job job = given;
  job.settings.sim.clock_mhz = mhz;
  job.settings.scene.view.azimuth = view.azimuth;
  job.settings.scene.view.elevation = view.elevation;
  const auto simulate = [&]() -> Child::Parts {
    return {
        io::to_json(job.kind == Job::Kind::kRender
                        ? draw(job, {}).stats
                        : voxelize(io::read_mesh(job.inputs.front()), {}, job.settings, {}).stats)};
  };
  return io::statistics_from_json(Child(simulate).result().at(0));
}

void check_bounds(const std::vector<RateBound>& bounds, double mhz, double rate) {
  CHECK(!bounds.empty());
  for (const RateBound& bound : bounds) {
    CAPTURE(bound.cause, mhz);
    CHECK(bound.at(mhz) >= rate);
  }
}

double any_clock(tb::Random& random) {
  return std::pow(10, random.real(1, 3.5));
}

TEST_CASE("explore: no renderer beats a bound on its rate or its power") {
  tb::Random random(GENERATE(range(0, 80)));
  const glm::ivec3 size{random.between(1, 20), random.between(1, 20), random.between(1, 20)};
  std::string how = any_memory_and_lanes(random) + "engine=timing image.size=32 ";
  how += random.pick({"arch=cube4 ", "arch=cube4 ", "", "view.zoom=3 ", "view.fov=50 "});
  CAPTURE(how, size.x, size.y, size.z);
  Job job;
  job.inputs = {fmt::format("{}x{}x{}", size.x, size.y, size.z)};
  job.settings = tb::settings_with(how);
  const double mhz = job.settings.sim.clock_mhz = any_clock(random);
  const ChipCost cost = chip_cost(job.machine(), job.settings, size);
  const double voxels = job.settings.scene.view.perspective() ? 0 : size.x * size.y * size.z;

  FrameWorkload work(job);
  std::vector<Direction> views = work.slow_views(job.settings);
  for (const double elevation : {0.0, 90.0}) views.push_back({0, elevation, {}, {}, {}});
  double slowest = HUGE_VAL;
  Statistics first;
  for (const Direction& view : views) {
    const Statistics stats = run_at(job, mhz, view);
    const double rate = stats.number("frames_per_second");
    slowest = std::min(slowest, rate);
    CHECK(stats.number("power.watts") >= cost.idle_watts + rate * voxels * cost.voxel_joules);
    if (&view == views.data()) first = stats;
  }
  check_bounds(work.bounds(job.settings), mhz, slowest);
  check_bounds(bounds_from_run(job, run_at(job, any_clock(random), views.front()), ""), mhz,
               first.number("frames_per_second"));
}

TEST_CASE("explore: no voxelizer beats the bounds from its run at another clock") {
  tb::Random random(GENERATE(range(100, 130)));
  std::string how = any_memory_and_lanes(random);
  how += fmt::format("voxelizer.size={} ", random.between(10, 16));
  how += random.pick({"", "voxelizer.fill=true ", "voxelizer.queue_depth=2 "});
  CAPTURE(how);
  Job job;
  job.kind = Job::Kind::kVoxelize;
  job.inputs = {"builtin:sphere-1"};
  job.settings = tb::settings_with(how);
  const double mhz = job.settings.sim.clock_mhz = any_clock(random);
  const Statistics stats = run_at(job, mhz, {});
  check_bounds(bounds_from_run(job, run_at(job, any_clock(random), {}), ""), mhz,
               1 / stats.number("seconds"));
  CHECK(stats.number("power.watts") >=
        chip_cost("voxelizer", job.settings, {16, 16, 16}).idle_watts);
}

}  // namespace
}  // namespace cubesim::study::explore
