#include "cli/summary.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "base/text.hpp"
#include "cli/users_verilog.hpp"

namespace cubesim::cli {

void print_row(const std::string& label, const std::string& text) {
  fmt::print("{:<13}{}\n", label, text);
}

std::string grouped(double count) {
  std::string digits = fmt::format("{:.0f}", count);
  for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, ",");
  return digits;
}

std::string describe_machine(const study::Settings& settings) {
  const memory::Settings& memory = settings.memory;
  std::string text =
      fmt::format("{} pipelines at {} MHz, {} {} memory", settings.sim.pipelines.value_or(0),
                  settings.sim.clock_mhz, memory.mapping, memory.timing);
  if (memory.layout != memory::Settings().layout) text += " in " + memory.layout;
  if (memory.is_dram()) text += "; " + describe_controller(memory.policy);
  return text;
}

std::string describe_controller(const memory::DramPolicy& policy) {
  std::string text =
      fmt::format("{}, {} pages", policy.scheduler,
                  policy.page_policy == memory::PagePolicy::kOpen ? "open" : "closed");
  if (policy.address_map != memory::DramPolicy::kPlainAddressMap) text += ", " + policy.address_map;
  if (policy.write_batch > 1) text += fmt::format(", writes in batches of {}", policy.write_batch);
  return text;
}

std::string and_row_conflicts(const Statistics& stats) {
  if (!stats.has("memory.row_conflicts")) return "";
  return fmt::format("; {} row conflicts in the DRAM",
                     grouped(stats.number("memory.row_conflicts")));
}

void print_dram(const Statistics& stats, const std::string& unit) {
  const auto count = [&](const char* name) { return grouped(stats.number(name)); };
  print_row("DRAM", fmt::format("{} row hits, {} misses, {} conflicts; {} refreshes",
                                count("memory.row_hits"), count("memory.row_misses"),
                                count("memory.row_conflicts"), count("memory.refreshes")));
  std::vector<std::string> shares;
  for (const Statistic& each : stats.all()) {
    if (!each.name.starts_with("dram.pins.") || stats.number(each.name) == 0) continue;
    std::string use = split(each.name, ".").back();
    std::ranges::replace(use, '_', ' ');
    shares.push_back(fmt::format("{} {:.1f}%", use, 100 * stats.number(each.name)));
  }
  print_row("data pins", fmt::format("{}", fmt::join(shares, ", ")));
  print_row("latency", fmt::format("{:.1f} {} on average, {} at the 99th percentile, {} at most",
                                   stats.number("memory.latency.mean"), unit,
                                   count("memory.latency.p99"), count("memory.latency.max")));
  if (!stats.has("energy.dram_joules")) return;
  const double joules = stats.number("energy.dram_joules");
  print_row("DRAM energy",
            fmt::format("{:.4g} mJ, or {:.3g} W", joules * 1e3, joules / stats.number("seconds")));
}

void print_memory(const Statistics& stats) {
  const auto count = [&](const char* name) { return grouped(stats.number(name)); };
  const bool dram = stats.has("memory.bursts");
  print_row(
      "bandwidth",
      fmt::format("{:.3g} GB/s of a peak {:.3g}{}", stats.number("memory.bytes_per_second") / 1e9,
                  stats.number("memory.peak_bytes_per_second") / 1e9,
                  dram ? fmt::format("; {:.0f}% of the bursts' bytes were wanted",
                                     100 * stats.number("memory.wanted_share"))
                       : ""));
  if (dram) print_dram(stats, "cycles");
  if (stats.has("sections.count") && stats.number("sections.reread_voxels") > 0) {
    print_row("sections", fmt::format("{}, with {} voxels in a slice; {} voxels read again",
                                      count("sections.count"), count("sections.slice_voxels"),
                                      count("sections.reread_voxels")));
  }
  if (stats.has("memory.contention") && stats.number("memory.contention") > 0) {
    print_row("contention", count("memory.contention") + " cycles of waiting for another port");
  }
}

void print_units(const Statistics& stats) {
  const auto percent = [&](const std::string& name) {
    return fmt::format("{:.1f}%", 100 * stats.number(name) / stats.number("cycles"));
  };
  fmt::print("\n{:<15}{:>12}{:>8}  {}\n", "unit", "utilisation", "idle", "stalled by");
  std::string stalls;
  for (const Statistic& statistic : stats.all()) {
    const std::vector<std::string> levels = split(statistic.name, ".");
    if (levels.front() != "units") continue;
    if (levels[2] == "stalls" && stats.number(statistic.name) > 0) {
      stalls +=
          fmt::format("{} {} {}", stalls.empty() ? " " : ",", levels[3], percent(statistic.name));
    }
    if (levels[2] == "utilisation") {  // The last of a unit's figures.
      const std::string unit = "units." + levels[1];
      fmt::print("{:<15}{:>12}{:>8}{}\n", levels[1], percent(unit + ".busy"),
                 percent(unit + ".idle"), stalls);
      stalls.clear();
    }
  }
  fmt::print("\n");
  print_row("bottleneck", stats.text("bottleneck"));
  print_row("limited by", stats.text("limited_by") + ": " + stats.text("limit.cause"));
  if (stats.has("limit.next")) {
    print_row("next limit", fmt::format("{}: {}; it has headroom for {:.2f} times this rate",
                                        stats.text("limit.next"), stats.text("limit.next_cause"),
                                        stats.number("limit.headroom")));
  }
  if (stats.has("limit.note")) print_row("", stats.text("limit.note"));
}

void print_ending(const Options& options, const Statistics& stats, const std::string& files) {
  if (stats.has("rtl_dir")) print_users_verilog(stats);
  if (stats.has("checked_signals")) {
    print_row(
        "check",
        fmt::format("model and RTL agree in every cycle on the {} signals that the Verilog drives",
                    stats.number("checked_signals")));
  }
  if (stats.has("rtl_model_parts")) print_row("in the model", stats.text("rtl_model_parts"));
  print_row("host time",
            fmt::format("{:.2f} s, {}", stats.number("host.seconds"), stats.text("host.simd")));
  const std::string all = files + (files.empty() ? "" : ", ") + "stats.json, config.toml";
  print_row("results", (std::filesystem::path(options.output) / all).string());
  if (options.address_trace) print_row("addresses", *options.address_trace);
  if (options.trace) print_row("waveform", *options.trace + ", beside its GTKWave layout");
}

void print_explained(const Statistics& stats) {
  for (const Statistic& statistic : stats.all()) {
    const std::string value =
        std::visit([](const auto& each) { return fmt::format("{}", each); }, statistic.value);
    fmt::print("{} = {}\n    {}\n", statistic.name, trim(value + " " + statistic.unit),
               statistic.meaning);
  }
}

}  // namespace cubesim::cli
