#include "cli/summary.hpp"

#include <fmt/ranges.h>

#include <vector>

#include "base/text.hpp"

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
  return fmt::format("{} pipelines at {} MHz, {} {} memory", settings.sim.pipelines.value_or(0),
                     settings.sim.clock_mhz, settings.memory.mapping, settings.memory.timing);
}

void print_memory(const Statistics& stats) {
  const auto count = [&](const char* name) { return grouped(stats.number(name)); };
  print_row("bandwidth", fmt::format("{:.3g} GB/s of a peak {:.3g}",
                                     stats.number("memory.bytes_per_second") / 1e9,
                                     stats.number("memory.peak_bytes_per_second") / 1e9));
  if (stats.has("memory.bursts")) {
    print_row("DRAM", fmt::format("{} row hits, {} misses, {} conflicts; {} refreshes",
                                  count("memory.row_hits"), count("memory.row_misses"),
                                  count("memory.row_conflicts"), count("memory.refreshes")));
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
