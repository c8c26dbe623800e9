#include "memory/controller.hpp"

#include <catch2/catch.hpp>
#include <deque>
#include <numeric>

#include "sim/assembly.hpp"
#include "support/bench.hpp"
#include "support/scenes.hpp"

namespace cubesim::memory {
namespace {

using namespace tb;
using Traffic = std::vector<Access>;

/// A port for each traffic, on 4 modules of 64 x 64 x 64. Port N's cycles are under "received.N",
/// and the last port must be the last to finish.
Record run(const std::string& assignments, const std::vector<Traffic>& traffics) {
  const Settings settings = settings_with(assignments).memory;
  return isolated([&](Record& record) {
    const RunContext context;
    sim::Simulation simulation("bench", bench_settings(4), context);
    sim::Assembly parts;
    Controller controller("controller", simulation.clock(), settings, 2);
    controller.lay_out(Address(64));
    std::deque<Record> ports;
    for (const Traffic& traffic : traffics) {
      const std::string name = "p" + std::to_string(ports.size());
      Record& port = ports.emplace_back();
      controller.add_port<Access>(name, [](const Access& access) { return access; });
      auto& source = parts.add(std::make_unique<Source<Access>>(("from_" + name).c_str(),
                                                                simulation.clock(), traffic, port));
      auto& sink = parts.add(std::make_unique<Sink<Access>>(
          ("to_" + name).c_str(), simulation.clock(),
          &traffic == &traffics.back() ? traffic.size() : 0, [](const Access&, Numbers&) {}, port));
      parts.connect<Access>(name + ".out", source, controller, name.c_str());
      parts.connect<Access>("controller." + name + "_done", controller, sink);
    }
    simulation.run();
    Statistics stats = simulation.conclude();
    controller.conclude(stats);
    record.add(stats);
    for (std::size_t port = 0; port < ports.size(); ++port) {
      record.numbers["received." + std::to_string(port)] = ports[port].numbers["received"];
    }
  });
}

Traffic raster(int requests, bool write = false) {
  Traffic traffic;
  for (int index = 0; index < requests; ++index) {
    traffic.push_back(
        {{{index % 16 * 4, index / 16 % 64, index / 1024}, 0, 4}, write, 0, index + 1 == requests});
  }
  return traffic;
}

TEST_CASE("controller: ideal memory serves a request a cycle, or one for each conflict") {
  CHECK(run("", {raster(20)}).numbers.at("received.0") == sequence(kTwoChannels + 1, 20));
  const Record clashing = run("memory.mapping=linear", {Traffic(10, {{{6, 0, 0}, 1, 3}})});
  CHECK(clashing.numbers.at("received.0") == sequence(kTwoChannels + 3, 10, 3));
  CHECK(clashing["units.controller.stalls.conflict"] == 20);
  CHECK(clashing.numbers.at("memory.modules.reads") == Numbers{0, 0, 30, 0});
  CHECK(clashing.numbers.at("memory.modules.conflicts") == Numbers{0, 0, 20, 0});
  CHECK(clashing.numbers.at("memory.modules.bytes_per_second")[2] ==
        Approx(clashing["memory.bytes_per_second"]));
}

TEST_CASE("controller: a read takes the DRAM's time, in the pipelines' cycles") {
  // From cycle 1, at 10 ns: 20 ns to open the row, 20 to its data, and 40 for the burst.
  CHECK(run("memory.timing=pc100", {raster(1)}).numbers.at("received.0") == Numbers{1 + 8 + 1});
  // The DRAM's next edge is at 10 ns, and 22 + 22 + 4 clocks later is 40 ns. FR-FCFS takes 2 more.
  CHECK(run("memory.timing=ddr4-3200", {raster(1)}).numbers.at("received.0") == Numbers{4 + 1});
  const Record reordered = run("memory.timing=pc100 dram.scheduler=fr-fcfs", {raster(1)});
  CHECK(reordered.numbers.at("received.0") == Numbers{1 + 2 + 8 + 1});
  CHECK(reordered["memory.latency.max"] == 2 + 8);
  CHECK(reordered["memory.wanted_share"] == 0.25);
}

TEST_CASE("controller: a burst serves four voxels of each module, read or written") {
  const bool write = GENERATE(false, true);
  const Record result = run("memory.timing=pc100 dram.trefi=1000000", {raster(2048, write)});
  CHECK(result["memory.bursts"] == 2048);
  CHECK(result.numbers.at("memory.modules.row_misses") == Numbers(4, 4));
  CHECK(result.numbers.at("memory.modules.row_conflicts") == Numbers(4, 4));
  CHECK(result.numbers.at("memory.modules.row_hits") == Numbers(4, 512 - 8));
  CHECK(result.numbers.at(write ? "memory.modules.writes" : "memory.modules.reads") ==
        Numbers(4, 2048));
  CHECK(result["memory.peak_bytes_per_second"] == Approx(0.8e9));
  CHECK(result.numbers.at("memory.modules.peak_bytes_per_second") == Numbers(4, 0.2e9));
  CHECK(result["memory.bytes_per_second"] == Approx(0.8e9).epsilon(0.01));
  CHECK(result["memory.burst_bytes_per_second"] == Approx(result["memory.bytes_per_second"]));
}

TEST_CASE("controller: refresh and a short queue each cost cycles") {
  const Record deep = run("memory.timing=pc100", {raster(8000)});
  CHECK(deep["memory.refreshes"] == 4 * 5);
  CHECK(deep.numbers.at("memory.modules.refreshes") == Numbers(4, 5));
  CHECK(deep["cycles"] > 8000 + 5 * 7);
  const Record shallow = run("memory.timing=pc100 memory.queue_depth=2", {raster(8000)});
  CHECK(shallow["cycles"] > 2 * deep["cycles"]);
  CHECK(shallow["units.controller.stalls.queue"] > 8000);
}

TEST_CASE("controller: latency and occupancy are those of each request, and obey Little's law") {
  // Each takes 3 cycles, and leaves in the next. The last of 100 needs only 1.
  Traffic traffic(99, {{{6, 0, 0}, 1, 3}});
  traffic.push_back({{{0, 0, 0}, 0, 4}});
  const Record result = run("memory.mapping=linear", {traffic});
  CHECK(result["memory.latency.mean"] == Approx(2.98));
  CHECK(result["memory.latency.p99"] == 3);
  CHECK(result["memory.ports.p0.mean_occupancy"] * result["cycles"] == Approx(298));
  CHECK(result["memory.ports.p0.peak_occupancy"] == 1);
  std::ranges::fill(traffic, Access{{{0, 0, 0}, 0, 4}});
  traffic[50] = {{{6, 0, 0}, 1, 4}};
  const Record rare = run("memory.mapping=linear", {traffic});
  CHECK(rare["memory.latency.p99"] == 1);
  CHECK(rare["memory.latency.max"] == 4);
}

TEST_CASE("controller: a queue counted in bursts holds as many requests as they answer") {
  const std::string how = "memory.timing=hbm2 dram.cl=3000 memory.queue_depth=4 ";
  const Record requests = run(how, {raster(1024)});
  const Record bursts = run(how + "memory.queue_unit=bursts", {raster(1024)});
  CHECK(requests["memory.ports.p0.peak_occupancy"] == 4);
  CHECK(bursts["memory.ports.p0.peak_occupancy"] > 3 * 32);
  CHECK(bursts["cycles"] < requests["cycles"] / 2.5);
}

TEST_CASE("controller: one module standing for all gives what each on its own does") {
  Random random(GENERATE(range(0, 8)));
  const std::array<std::int32_t, 4> all = {1, 1, 1, 1};
  Traffic alike;
  for (int index = 0; index < 1500; ++index) {
    const int axis = index < 1000 ? 0 : random.between(0, 2);
    alike.push_back(
        {{{4 * random.between(0, 15), random.between(0, 60), random.between(0, 9)}, axis, 4},
         random.chance(0.3),
         random.between(0, 1),
         random.chance(0.05)});
  }
  Traffic apart = alike;
  for (Access& access : apart) access.enabled = all.data();
  const std::string how = std::string("memory.timing=") + random.pick({"pc133", "hbm2"}) +
                          " memory.mapping=" + random.pick({"skewed", "xor", "linear"}) +
                          " dram.scheduler=" + random.pick({"in-order", "fr-fcfs"}) +
                          " dram.write_batch=" + random.pick({"1", "4"}) +
                          " memory.layout=" + random.pick({"raster", "mini-blocks", "page-blocks"});
  CHECK((run(how, {alike}).numbers == run(how, {apart}).numbers));
}

TEST_CASE("controller: two ports take turns, and each one's waiting is counted") {
  const Record result = run("memory.turn=3", {raster(6), raster(6, true)});
  CHECK(result.numbers.at("received.0") == Numbers{3, 4, 5, 9, 10, 11});
  CHECK(result.numbers.at("received.1") == Numbers{6, 7, 8, 12, 13, 14});
  CHECK(result["memory.ports.p0.contention"] == 3);
  CHECK(result["memory.ports.p1.contention"] == 6);
  CHECK(result["memory.ports.p1.requests"] == 6);
  CHECK(result["memory.contention"] == 9);
}

TEST_CASE("controller: longer turns save the DRAM's turnarounds") {
  const std::vector<Traffic> both = {raster(2000), raster(2400, true)};
  CHECK(run("memory.timing=pc133 memory.turn=1", both)["cycles"] >
        1.1 * run("memory.timing=pc133 memory.turn=64", both)["cycles"]);
}

}  // namespace
}  // namespace cubesim::memory
