#include "cube3/sequencer.hpp"

#include <catch2/catch.hpp>
#include <set>

#include "cube3/traffic.hpp"
#include "support/bench.hpp"
#include "support/scenes.hpp"

namespace cubesim::cube3 {
namespace {

using namespace tb;

void describe(const BeamRequest& request, Numbers& values) {
  for (const int field : {request.plane, request.slice, request.row, request.columns.begin,
                          request.columns.end, int{request.ends_plane}}) {
    values.push_back(field);
  }
}

Record run_sequencer(const Pass& pass, int pipelines, double stalls) {
  const sim::Settings settings = bench_settings(pipelines, stalls);
  return isolated([&](Record& record) {
    const RunContext context;
    sim::Simulation simulation("bench", settings, context);
    Sequencer sequencer("sequencer", simulation.clock(), pipelines);
    Sink<BeamRequest> sink("sink", simulation.clock(), all_requests(pass, pipelines).size(),
                           describe, record);
    const sim::Channel<BeamRequest> channel(sequencer.out, sink.in);
    sequencer.start(pass);
    simulation.run();
    record.add(simulation.conclude());
  });
}

TEST_CASE("sequencer: asks for each beam of a parallel view once, one part a cycle") {
  const PassFixture view(Volume({10, 6, 7}), "view.azimuth=25 view.elevation=-35");
  const Record result = run_sequencer(view.pass, 4, 0);
  const Numbers& values = result.numbers.at("values");
  std::set<Numbers> parts;
  for (std::size_t at = 0; at < values.size(); at += 6) {
    parts.insert({values[at + 1], values[at + 2], values[at + 3]});
  }
  CHECK(parts.size() == 6 * 7 * 3);
  CHECK(result.numbers.at("received") == sequence(1, 6 * 7 * 3));
}

TEST_CASE("sequencer: keeps its order under stalls, in perspective") {
  const PassFixture view(Volume({9, 8, 7}), "view.azimuth=10 view.elevation=20 view.fov=40");
  Numbers expected;
  for (const BeamRequest& request : all_requests(view.pass, 5)) describe(request, expected);
  const Record result = run_sequencer(view.pass, 5, 0.5);
  CHECK(result.numbers.at("values") == expected);
  CHECK(result["units.sequencer.stalls.output"] > 0);
}

}  // namespace
}  // namespace cubesim::cube3
