#include "cube4/write_back.hpp"

#include <catch2/catch.hpp>

#include "cube4/voxel_memory.hpp"
#include "support/bench.hpp"
#include "support/meshes.hpp"

namespace cubesim::cube4 {
namespace {

using namespace tb;

struct Beam {
  int y;
  std::array<int, 2> densities;
};

/// Two lanes, on a memory of 2 × 4 voxels that all start at 50.
Record run(const std::vector<Beam>& beams, int latency, int queue_depth = 16) {
  RowsOf<std::int32_t> rows(static_cast<int>(beams.size()) * Densities::kRows, 2);
  std::vector<Densities> items;
  for (const Beam& beam : beams) {
    const Lanes own{rows[static_cast<int>(items.size()) * Densities::kRows], rows.stride()};
    std::ranges::copy(beam.densities, own[Densities::kDensity]);
    items.push_back({{0, beam.y, 0}, items.size() + 1 == beams.size() ? 1 : 0, own});
  }
  const sim::Settings settings = bench_settings(2);
  return isolated([&](Record& record) {
    const RunContext context;
    DensityVolume volume = unit_grid({2, 4, 1});
    std::ranges::fill(volume.voxels.span(), 50);
    std::uint64_t hazards = 0;
    sim::Simulation simulation("bench", settings, context);
    Source<Densities> source("source", simulation.clock(), items, record);
    WriteBack unit("write_back", simulation.clock(), 2, queue_depth, hazards);
    VoxelMemory memory("memory", simulation.clock(), 2, latency, {});
    const sim::Channel<Densities> in(source.out, unit.in);
    const sim::Channel<Request> requests(unit.out, memory.in);
    const sim::Channel<Answer> answers(memory.out, unit.answer);
    memory.start(volume);
    simulation.run();
    Statistics stats = simulation.conclude();
    memory.counts().report("memory", "", stats);
    stats.add("hazards", hazards, "", "");
    record.add(stats);
    record.numbers["volume"].assign(volume.voxels.data(), volume.voxels.data() + 8);
  });
}

// From taking a beam to the cycle of its write: the request's register, a channel, the memory,
// a channel, and the queue.
constexpr int round_trip(int latency) {
  return 1 + 1 + latency + 1 + 1;
}

TEST_CASE("write_back: reads only what is in reach, and writes only what grows") {
  const Record result = run({{0, {0, 0}}, {1, {51, 0}}, {2, {50, 49}}, {3, {7, 200}}}, 3);
  CHECK(result.numbers.at("volume") == Numbers{50, 50, 51, 50, 50, 50, 50, 200});
  CHECK(result["memory.reads"] == 5);
  CHECK(result["memory.writes"] == 2);
  CHECK(result["memory.requests"] == 3 + 2);
  CHECK(result["hazards"] == 0);
}

TEST_CASE("write_back: a beam waits for an earlier write to it, for just the round trip") {
  const int latency = GENERATE(1, 2, 30);
  const Record result = run({{1, {200, 60}}, {1, {100, 70}}}, latency);
  CHECK(result.numbers.at("volume") == Numbers{50, 50, 200, 70, 50, 50, 50, 50});
  CHECK(result["hazards"] == 1);
  CHECK(result["units.write_back.stalls.hazard"] == round_trip(latency));
}

TEST_CASE("write_back: a hazard reaches back as far as the round trip, and no further") {
  const auto hazards = [](int between) {
    std::vector<Beam> beams(between + 2, {0, {0, 0}});
    beams.front() = beams.back() = {1, {99, 99}};
    return run(beams, 5)["hazards"];
  };
  CHECK(hazards(round_trip(5) - 1) == 1);
  CHECK(hazards(round_trip(5)) == 0);
}

TEST_CASE("write_back: a full queue holds the next read until a slot is free") {
  const std::vector<Beam> beams = {{0, {1, 1}}, {1, {1, 1}}, {2, {1, 1}}};
  CHECK(run(beams, 10, 3)["units.write_back.stalls.queue"] == 0);
  CHECK(run(beams, 10, 2)["units.write_back.stalls.queue"] == round_trip(10) - 1);
}

}  // namespace
}  // namespace cubesim::cube4
