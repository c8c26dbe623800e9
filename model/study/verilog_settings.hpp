// What the commands that hand the Verilog to another tool have in common.
#pragma once

#include <string>

#include "base/error.hpp"
#include "study/settings.hpp"

namespace cubesim::study {

/// Throws InputError for a parameter that only the model has. `result` is what the command makes.
inline void refuse_model_only_timing(const Settings& settings, const std::string& result) {
  const auto refuse = [&](const std::string& key) {
    throw InputError("{}: the Verilog has no such parameter, so {} would not change", key, result);
  };
  for (const auto& [unit, latency] : settings.sim.latencies) {
    if (latency) refuse("latency." + unit);
  }
  for (const auto& [channel, depth] : settings.sim.depths) {
    if (depth) refuse("channel." + channel + ".depth");
  }
  if (settings.cube3.buffers != cube3::kSkewedBuffers) refuse("buffers.count");
}

inline void report_rtl_dir(const hdl::Sources& sources, Statistics& stats) {
  if (!sources.is_ours())
    stats.add("rtl_dir", sources.root().string(), "", "The folder of --rtl-dir.");
}

}  // namespace cubesim::study
