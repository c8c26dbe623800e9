#include "cube4/distance_unit.hpp"

#include <catch2/catch.hpp>

#include "cube4/host/beam_steps.hpp"
#include "cube4/scanner.hpp"
#include "support/bench.hpp"
#include "support/random.hpp"

namespace cubesim::cube4 {
namespace {

using namespace tb;

TEST_CASE("distance_unit: one step a clock gives every voxel its plane equation") {
  const int lanes = GENERATE(1, 3, 20);
  Random random(lanes);
  TriangleSetup setup{{5, 2, 1}, {26, 4, 3}, {}, {}, {}};
  for (int plane = 0; plane < kPlanes; ++plane) {
    setup.start[plane] = random.between(-100000, 100000);
    for (PlaneValues& step : setup.step) step[plane] = random.between(-1000, 1000);
  }
  ScanBox box{};
  PlaneSteps planes{};
  align_to_beams(setup, lanes, box, planes);
  const std::size_t beams = (26 / lanes - 5 / lanes + 1) * 9;

  const auto check = [&](const Distances& beam, Numbers& wrong) {
    for (int lane = 0; lane < lanes; ++lane) {
      const int x = beam.at[0] + lane;
      if ((beam.lanes[Distances::kInBox][lane] != 0) != (x >= 5 && x <= 26)) wrong.push_back(x);
      for (int plane = 0; plane < kPlanes; ++plane) {
        const int exact = setup.start[plane] + (x - 5) * setup.step[0][plane] +
                          (beam.at[1] - 2) * setup.step[1][plane] +
                          (beam.at[2] - 1) * setup.step[2][plane];
        if (beam.lanes[plane][lane] != exact) wrong.push_back(x);
      }
    }
  };
  const sim::Settings settings = bench_settings(lanes);
  const Record run = isolated([&](Record& record) {
    const RunContext context;
    Record unused;
    sim::Simulation simulation("bench", settings, context);
    Source<ScanBox> boxes("boxes", simulation.clock(), {box, box}, record);
    Source<PlaneSteps> steps("steps", simulation.clock(), {planes, planes}, unused);
    Scanner scanner("scanner", simulation.clock(), lanes);
    DistanceUnit unit("distance_unit", simulation.clock(), lanes);
    Sink<Distances> sink("sink", simulation.clock(), 2 * beams, check, record);
    const sim::Channel<ScanBox> first(boxes.out, scanner.in);
    const sim::Channel<Step> second(scanner.out, unit.in);
    const sim::Channel<PlaneSteps> third(steps.out, unit.planes);
    const sim::Channel<Distances> fourth(unit.out, sink.in);
    simulation.run();
    simulation.conclude();
  });
  CHECK(run.numbers.at("values").empty());
  CHECK(run.numbers.at("received") == sequence(3 + 1 + 1, 2 * beams));
}

}  // namespace
}  // namespace cubesim::cube4
