#include "cube3/fast_bus.hpp"

#include <catch2/catch.hpp>

#include "cube3/traffic.hpp"
#include "support/bench.hpp"
#include "support/scenes.hpp"

namespace cubesim::cube3 {
namespace {

using namespace tb;

/// The views look along z, so that each beam is a row of the volume. Notes ray, voxel, ray, ...
Record run_fast_bus(const PassFixture& view, int pipelines, int cycles_per_beam,
                    double stalls = 0) {
  std::vector<Beam> beams;
  for (const BeamRequest& request : all_requests(view.pass, pipelines)) {
    beams.push_back({request, &view.volume.voxels[view.volume.index(request.columns.begin,
                                                                    request.row, request.slice)]});
  }
  return run_bench<Beam, AlignedBeam>(
      bench_settings(pipelines, stalls),
      [&](sim::Clock& clock) {
        return std::make_unique<FastBus>("fast_bus", clock, pipelines, cycles_per_beam);
      },
      [&](FastBus& bus) { bus.start(view.pass); }, beams, beams.size(),
      [](const AlignedBeam& beam, Numbers& values) {
        for (int lane = 0; lane < beam.rays.size(); ++lane) {
          values.push_back(beam.rays.begin + lane);
          values.push_back(beam.voxels[lane]);
        }
      });
}

TEST_CASE("fast_bus: a beam takes its cycles, no fewer and no more") {
  const int cycles = GENERATE(1, 2, 16);
  const Record result = run_fast_bus(PassFixture(noise(glm::ivec3(4), 1), ""), 4, cycles);
  CHECK(result.numbers.at("received") ==
        sequence(kTwoChannels + cycles - 1 + kBusLatency, 16, cycles));
  CHECK(result["units.fast_bus.busy"] == 16 * cycles);
}

TEST_CASE("fast_bus: shear and de-fanning give each discrete ray its voxel") {
  const bool perspective = GENERATE(false, true);
  const int pipelines = GENERATE(1, 7, 41);
  const PassFixture view(noise({41, 5, 30}, 2),
                         perspective ? "view.azimuth=5 view.fov=50" : "view.azimuth=-30");
  Numbers expected;
  for (const BeamRequest& request : all_requests(view.pass, pipelines)) {
    for (int ray = 1; ray <= view.pass.rays(); ++ray) {
      if (!request.columns.contains(view.pass.x.voxel(ray, request.slice))) continue;
      expected.push_back(ray);
      expected.push_back(discrete_voxel(view.pass, ray, request.plane, request.slice));
    }
  }
  const Record result = run_fast_bus(view, pipelines, 1, 0.3);
  CHECK(result.numbers.at("values") == expected);
  CHECK((expected.size() / 2 < view.volume.voxels.size()) == perspective);
  CHECK(result["units.fast_bus.stalls.output"] > 0);
}

}  // namespace
}  // namespace cubesim::cube3
