#include "cube3/cfb.hpp"

#include <catch2/catch.hpp>

#include "cube3/traffic.hpp"
#include "support/bench.hpp"
#include "support/scenes.hpp"

namespace cubesim::cube3 {
namespace {

using namespace tb;

Record run_cfb(const PassFixture& view, int pipelines, double stalls = 0) {
  const std::vector<BeamRequest> requests = all_requests(view.pass, pipelines);
  return run_bench<BeamRequest, Beam>(
      bench_settings(pipelines, stalls),
      [&](sim::Clock& clock) {
        return std::make_unique<Cfb>("cfb", clock, pipelines, view.settings.memory);
      },
      [&](Cfb& cfb) { cfb.start(view.pass); }, requests, requests.size(),
      [](const Beam& beam, Numbers& values) {
        values.insert(values.end(), beam.voxels, beam.voxels + beam.request.columns.size());
      });
}

TEST_CASE("cfb: skewed memory gives a beam a cycle along every axis") {
  const PassFixture view(noise(glm::ivec3(8), 1),
                         GENERATE("", "view.azimuth=90", "view.elevation=90"));
  const Record result = run_cfb(view, 8);
  CHECK(result.numbers.at("received") == sequence(kTwoChannels + kCfbLatency, 64));
  CHECK(result["memory.conflicts"] == 0);
  CHECK(result["memory.reads"] == 512);
}

TEST_CASE("cfb: a beam in one module takes a cycle for each voxel") {
  const PassFixture view(noise(glm::ivec3(8), 1), "view.azimuth=90 memory.mapping=linear");
  const Record result = run_cfb(view, 8);
  CHECK(result.numbers.at("received") == sequence(kTwoChannels + kCfbLatency + 7, 64, 8));
  CHECK(result["memory.conflicts"] == 64 * 7);
  CHECK(result["units.cfb.stalls.conflict"] == 64 * 7);
  CHECK(result["units.cfb.busy"] == 64);
}

TEST_CASE("cfb: gives the volume's voxels from all six sides, under stalls") {
  const PassFixture view(noise({37, 35, 9}, 2),
                         GENERATE("view.azimuth=20", "view.azimuth=170", "view.azimuth=60",
                                  "view.azimuth=-50", "view.elevation=70", "view.elevation=-60"));
  Numbers expected;
  for (const BeamRequest& request : all_requests(view.pass, 16)) {
    for (int column = request.columns.begin; column < request.columns.end; ++column) {
      const glm::ivec3 at = view.pass.view.frame.address(column, request.row, request.slice);
      expected.push_back(view.volume.at(at.x, at.y, at.z));
    }
  }
  const Record result = run_cfb(view, 16, 0.4);
  CHECK(expected.size() == view.volume.voxels.size());
  CHECK(result.numbers.at("values") == expected);
  CHECK(result["units.cfb.stalls.output"] > 0);
}

}  // namespace
}  // namespace cubesim::cube3
