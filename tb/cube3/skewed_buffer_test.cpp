#include "cube3/skewed_buffer.hpp"

#include <catch2/catch.hpp>
#include <deque>

#include "cube3/probes.hpp"
#include "cube3/traffic.hpp"
#include "support/bench.hpp"
#include "support/scenes.hpp"

namespace cubesim::cube3 {
namespace {

using namespace tb;

Record run_skewed_buffer(const PassFixture& view, int pipelines, double stalls = 0) {
  const Pass& pass = view.pass;
  std::deque<std::vector<Voxel>> lanes;
  std::vector<AlignedBeam> beams;
  for (const BeamRequest& request : all_requests(pass, pipelines)) {
    const Span rays = pass.shear.rays(request.slice, request.columns);
    std::vector<Voxel>& voxels = lanes.emplace_back();
    for (int ray = rays.begin; ray < rays.end; ++ray) {
      voxels.push_back(discrete_voxel(pass, ray, request.plane, request.slice));
    }
    beams.push_back({request.slice, rays, voxels.data(), request.ends_plane});
  }
  return run_bench<AlignedBeam, Neighbourhood>(
      bench_settings(pipelines, stalls),
      [&](sim::Clock& clock) {
        return std::make_unique<SkewedBuffer>("skewed_buffer", clock,
                                              view.settings.cube3.buffer_mapping,
                                              memory::MappingShape{pipelines, 4});
      },
      [&](SkewedBuffer& buffers) { buffers.start(pass); }, beams,
      all_partial_rays(pass, pipelines).size(),
      [](const Neighbourhood& voxels, Numbers& values) {
        for (int lane = 0; lane < voxels.at.slices.size(); ++lane) {
          for (int corner = 0; corner < 4; ++corner) {
            values.push_back(lane_of(voxels.front[corner], voxels.live, lane));
            values.push_back(lane_of(voxels.back[corner], voxels.live, lane));
          }
        }
      });
}

TEST_CASE("skewed_buffer: rays start once a plane is whole, and then never pause") {
  const PassFixture view(noise(glm::ivec3(8), 1), "");
  const Record result = run_skewed_buffer(view, 8);
  // The eighth beam is written in cycle 8, and the first ray read in cycle 9.
  CHECK(result.numbers.at("received") ==
        sequence(9 + kBufferLatency + 1, all_partial_rays(view.pass, 8).size()));
  CHECK(result["units.skewed_buffer.stalls.fill"] == 8);
  CHECK(result["memory.writes"] == 512);
  CHECK(result["memory.conflicts"] == 0);
}

TEST_CASE("skewed_buffer: a fourth plane waits for the oldest buffer") {
  const PassFixture view(noise({8, 8, 4}, 1), "");
  const Numbers sent = run_skewed_buffer(view, 8).numbers.at("sent");
  // Planes 0 to 2 fill the buffers. Plane 3 starts when scanline 0's 11 rays, from cycle 5, are
  // read. Its first two beams wait in the channel, so its third is the first to be held.
  CHECK(sent[9] == 9);
  CHECK(sent[10] == 5 + 11 + 1);
}

TEST_CASE("skewed_buffer: without the skew, a ray comes from one module") {
  const PassFixture view(noise(glm::ivec3(8), 1), "buffers.mapping=linear");
  const auto rays = static_cast<double>(all_partial_rays(view.pass, 8).size());
  const Record result = run_skewed_buffer(view, 8);
  CHECK(result["memory.conflicts"] == 2 * 7 * rays);
  CHECK(result["units.skewed_buffer.stalls.conflict"] == 7 * rays);
}

TEST_CASE("skewed_buffer: what goes in by beams comes out by rays") {
  Random random(GENERATE(range(0, 12)));
  const glm::ivec3 size{random.between(1, 12), random.between(1, 12), random.between(1, 70)};
  const PassFixture view(noise(size, 3), random_view(random));
  const int pipelines = random.between(1, 40);
  Numbers expected;
  for (const PartialRay& at : all_partial_rays(view.pass, pipelines)) {
    for (int slice = at.slices.begin; slice < at.slices.end; ++slice) {
      for (int corner = 0; corner < 8; ++corner) {
        expected.push_back(discrete_voxel(view.pass, at.ray + corner / 2 % 2,
                                          at.scanline + corner / 4, slice + corner % 2));
        if (slice + corner % 2 == view.pass.slices()) expected.back() = 0;
      }
    }
  }
  const Record result = run_skewed_buffer(view, pipelines, 0.6);
  CHECK((result.numbers.at("values") == expected));
  CHECK(result["units.skewed_buffer.stalls.output"] > 0);
}

}  // namespace
}  // namespace cubesim::cube3
