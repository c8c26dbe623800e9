#include "sim/settings.hpp"

namespace cubesim::sim {

void Settings::bind(params::Table& table) {
  table.add("pipelines", pipelines, {1, 16384}, "",
            "Parallel lanes, and memory modules. Auto: on Cube-3 the longest beam's voxels, or the "
            "widest top that is built of its Verilog; 4 on Cube-4; 16 on a graphics card.");
  table.add("clock.mhz", clock_mhz, kMhzRange, "MHz",
            "The pipelines' clock, which counts `cycles`.");
  table.add("channel.depth", channel_depth, {1, 64}, "entries",
            "Depth of the queue between two units. One entry halves the throughput.");
  table.add("stall.probability", stall_probability, {0, 1}, "",
            "Chance that a channel refuses an entry in a cycle. 1 is a deadlock.");
  table.add("stall.seed", stall_seed, {0, 2147483647}, "", "Seed of those random stalls.");
  table.add("trace.first_lane", trace.first_lane, {0, 16383}, "", "First lane in a waveform.");
  table.add("trace.lanes", trace.lanes, {0, 16384}, "", "How many lanes a waveform shows.");
  table.add("trace.max_megabytes", trace.max_megabytes, {1, 1000000}, "MB",
            "A waveform ends, as a valid file, at about this size.");
}

}  // namespace cubesim::sim
