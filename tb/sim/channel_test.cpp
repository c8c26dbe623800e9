#include <catch2/catch.hpp>
#include <numeric>

#include "sim/stage.hpp"
#include "support/bench.hpp"

namespace cubesim::tb {
namespace {

using Catch::Contains;

std::vector<int> counting(std::size_t count) {
  std::vector<int> items(count);
  std::iota(items.begin(), items.end(), 0);
  return items;
}

void note(const int& item, Numbers& values) {
  values.push_back(item);
}

/// A source wired straight to a sink, which waits for `expected` items.
Record run_channel(const sim::Settings& settings, std::size_t count, std::size_t expected,
                   sim::Link link = sim::Link::kSameClock, double source_mhz = 100) {
  return isolated([&](Record& record) {
    const RunContext context;
    sim::Simulation simulation("bench", settings, context);
    Source<int> source("source", simulation.add_clock("source_clk", source_mhz), counting(count),
                       record);
    Sink<int> sink("sink", simulation.clock(), expected, note, record);
    const sim::Channel<int> channel(source.out, sink.in, link);
    simulation.run();
    record.add(simulation.conclude());
  });
}

/// Stays awake and never takes anything.
class Spinner final : public sim::Unit {
 public:
  Spinner(const sc_core::sc_module_name& name, sim::Clock& clock) : Unit(name, clock) {}
  sim::Input<int> in{*this};
  sim::Output<int> out{*this};

 private:
  sim::Activity tick() override {
    stay_awake();
    return sim::Activity::kIdle;
  }
};

TEST_CASE("channel: an entry arrives in the next cycle, and one follows in each") {
  const Record run = run_channel(bench_settings(1), 10, 10);
  CHECK(run.numbers.at("sent") == sequence(0, 10));
  CHECK(run.numbers.at("received") == sequence(1, 10));
  CHECK(run["cycles"] == 11);
}

TEST_CASE("channel: a single entry halves the throughput") {
  sim::Settings settings = bench_settings(1);
  settings.channel_depth = 1;
  CHECK(run_channel(settings, 10, 10).numbers.at("received") == sequence(1, 10, 2));
}

TEST_CASE("channel: a crossing adds its synchronizer and keeps full throughput") {
  const Record run = run_channel(bench_settings(1), 40, 40, sim::Link::kCrossing);
  CHECK(run.numbers.at("received") == sequence(1 + sim::kSynchronizerStages, 40));
}

TEST_CASE("channel: across clocks the slower one sets the rate") {
  const Record slow = run_channel(bench_settings(1), 20, 20, sim::Link::kCrossing, 25);
  CHECK(slow.numbers.at("received") == sequence(4 + sim::kSynchronizerStages, 20, 4));
  const Record fast = run_channel(bench_settings(1), 50, 50, sim::Link::kCrossing, 330);
  CHECK(fast.numbers.at("received") == sequence(sim::kSynchronizerStages, 50));
}

TEST_CASE("channel: random stalls take their share of the cycles and lose nothing") {
  const double probability = GENERATE(0.1, 0.5, 0.9);
  sim::Settings settings = bench_settings(1, probability);
  const Record run = run_channel(settings, 3000, 3000);
  CHECK(run.numbers.at("values") == sequence(0, 3000));
  CHECK(run["cycles"] == Approx(3000 / (1 - probability)).epsilon(0.06));

  CHECK(run_channel(settings, 3000, 3000).numbers.at("sent") == run.numbers.at("sent"));
  settings.stall_seed = 2;
  CHECK(run_channel(settings, 3000, 3000).numbers.at("sent") != run.numbers.at("sent"));
}

TEST_CASE("simulation: a deadlock names the units that wait") {
  CHECK_THROWS_WITH(run_channel(bench_settings(1), 5, 6),
                    Contains("deadlock") && Contains("sink (idle) waits for data from source"));
  CHECK_THROWS_WITH(run_channel(bench_settings(1, 1), 5, 5),
                    Contains("source (idle) waits to send to sink"));
}

TEST_CASE("simulation: stalls that are almost certain are no deadlock") {
  sim::Settings settings;
  settings.stall_probability = 0.99999;
  CHECK(run_channel(settings, 10, 10)["cycles"] > 300000);
}

TEST_CASE("simulation: a unit that spins without moving anything is a deadlock too") {
  sim::Settings settings;
  const auto run = [&] {
    return run_bench<int, int>(
        settings, [](sim::Clock& clock) { return std::make_unique<Spinner>("spinner", clock); },
        [](Spinner&) {}, counting(5), 5, note);
  };
  CHECK_THROWS_WITH(run(), Contains("deadlock") && Contains("waits to send to spinner"));
}

}  // namespace
}  // namespace cubesim::tb
