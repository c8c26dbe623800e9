#include "cli/cost_summary.hpp"

#include <fmt/format.h>

#include <cmath>

#include "cli/summary.hpp"

namespace cubesim::cli {
namespace {

/// Three digits, with no exponent.
std::string three_digits(double value) {
  return value >= 999.5 ? grouped(value) : fmt::format("{:.3g}", value);
}

/// Such as 12.3 mJ.
std::string with_prefix(double value, const char* unit) {
  for (const char* prefix : {"", "m", "u", "n"}) {
    if (value >= 0.9995 || value == 0)
      return fmt::format("{} {}{}", three_digits(value), prefix, unit);
    value *= 1000;
  }
  return fmt::format("{} p{}", three_digits(value), unit);
}

}  // namespace

void print_cost(const study::Settings& settings, const Statistics& stats) {
  if (!stats.has("area.total_mm2")) return;
  const auto area = [&](const char* name) { return three_digits(stats.number(name)); };
  const auto energy = [&](const char* name) { return with_prefix(stats.number(name), "J"); };
  const auto power = [&](const char* name) {
    return with_prefix(stats.number(name) / std::max(stats.number("seconds"), 1e-12), "W");
  };
  print_row("area", fmt::format("{} mm^2: logic {}, and SRAM {} for {} bits",
                                area("area.total_mm2"), area("area.logic_mm2"),
                                area("area.sram_mm2"), grouped(stats.number("area.sram_bits"))));
  print_row(
      "power",
      fmt::format("{}: logic {}, SRAM {}{}", power("energy.total_joules"),
                  power("energy.logic_joules"), power("energy.sram_joules"),
                  stats.has("energy.dram_joules") ? ", DRAM " + power("energy.dram_joules") : ""));
  const bool assumed =
      settings.engine == "timing" && !(settings.cost.activity && settings.cost.visible);
  print_row("energy",
            stats.has("energy.frame_joules")
                ? fmt::format("{} a frame, {} a voxel{}", energy("energy.frame_joules"),
                              energy("energy.voxel_joules"),
                              assumed ? ", for the voxels of a typical scan" : "")
                : fmt::format("{}, or {} for a voxel scanned", energy("energy.total_joules"),
                              energy("energy.voxel_joules")));
  const auto mhz = [&](const char* name) { return std::floor(stats.number(name)); };
  print_row(
      "max clock",
      fmt::format("{} MHz, set by {}{}", mhz("clock.max_mhz"), stats.text("clock.limiting_unit"),
                  stats.has("clock.bus_max_mhz")
                      ? fmt::format("; {} MHz on the bus", mhz("clock.bus_max_mhz"))
                      : ""));
  print_row("", "These are estimates before layout, for " + stats.text("cost.library") + ".");
  print_row("not counted", stats.text("cost.omits"));
  if (stats.has("cost.extrapolated")) print_row("extrapolated", stats.text("cost.extrapolated"));
}

}  // namespace cubesim::cli
