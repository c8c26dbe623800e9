#include "sim/settings.hpp"

#include "base/text.hpp"

namespace cubesim::sim {
namespace {

std::optional<int> entry(const std::map<std::string, std::optional<int>>& all,
                         const std::string& name) {
  const auto found = all.find(name);
  return found == all.end() ? std::nullopt : found->second;
}

}  // namespace

void Settings::bind(params::Table& table) {
  table.add("pipelines", pipelines, {1, 16384}, "",
            "Parallel lanes, and memory modules. Auto: on Cube-3 the longest beam's voxels, or the "
            "widest top that is built of its Verilog; 4 on Cube-4; 16 on a graphics card.");
  table.add("clock.mhz", clock_mhz, kMhzRange, "MHz",
            "The pipelines' clock, which counts `cycles`.");
  table.add("channel.depth", channel_depth, {1, 64}, "entries",
            "Depth of the queue between two units, except that the two at the Fast Bus hold 8. "
            "One entry halves the throughput.");
  table.add("stall.probability", stall_probability, {0, 1}, "",
            "Chance that a channel refuses an entry in a cycle. 1 is a deadlock.");
  table.add("stall.seed", stall_seed, {0, 2147483647}, "", "Seed of those random stalls.");
  table.add("trace.first_lane", trace.first_lane, {0, 16383}, "", "First lane in a waveform.");
  table.add("trace.lanes", trace.lanes, {0, 16384}, "", "How many lanes a waveform shows.");
  table.add("trace.max_megabytes", trace.max_megabytes, {1, 1000000}, "MB",
            "A waveform ends, as a valid file, at about this size.");
}

void Settings::bind_depth(params::Table& table, const std::string& channel) {
  table.add("channel." + channel + ".depth", depths[channel], {1, 4096}, "entries",
            "This one channel's depth. Auto: as channel.depth says.");
}

void Settings::bind_latency(params::Table& table, const std::string& unit) {
  table.add("latency." + unit, latencies[unit], {1, 1000}, "cycles",
            "From taking an entry to offering its result. Auto: as the machine's page says.");
}

std::optional<int> Settings::own_depth(const std::string& channel) const {
  return entry(depths, channel);
}

std::optional<int> Settings::own_latency(const std::string& unit) const {
  return entry(latencies, unit);
}

std::string channel_key(const std::string& port) {
  return replace_all(port.ends_with(".out") ? port.substr(0, port.rfind('.')) : port, ".", "_");
}

}  // namespace cubesim::sim
