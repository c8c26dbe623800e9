#include "study/cost_run.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "io/input_file.hpp"
#include "sim/clock.hpp"
#include "study/chip.hpp"
#include "study/machines.hpp"

namespace cubesim::study {
namespace {

template <class Use>
auto with_coefficients(const Settings& settings, Use use) {
  const std::string& file = settings.cost.coefficients;
  if (!settings.cost.wanted()) throw InputError("cost.coefficients: with none, there is no cost");
  return io::naming_file("cost.coefficients: " + (file.empty() ? "builtin" : file),
                         [&] { return use(cost::load_coefficients(file)); });
}

cost::ChipEstimate estimate_of(const cost::Chip& chip, const Settings& settings) {
  return with_coefficients(settings, [&](const cost::Coefficients& coefficients) {
    return cost::ChipEstimate(chip, costed_units(chip), coefficients);
  });
}

using cost::model_name;

std::string describe_library(const cost::Coefficients& coefficients) {
  const cost::Technology& technology = coefficients.technology;
  return fmt::format("{} at {:.3g} V, and SRAM {} to {} nm", coefficients.library, technology.volts,
                     coefficients.sram.node_extrapolated(technology) ? "extrapolated" : "scaled",
                     technology.node_nm);
}

double bus_mhz_of(const Settings& settings) {
  return settings.cube3.bus_mhz.value_or(settings.sim.clock_mhz);
}

/// The counters that no parallel view's run falls below, for each voxel of the volume.
Statistics least_counters(const std::vector<cost::UnitCost>& units, int lanes) {
  Statistics run;
  for (const cost::UnitCost& unit : units) {
    if (!unit.name.starts_with("cut_") || unit.name == "cut_filter")
      run.add("units." + model_name(unit.name) + ".busy", 1.0 / lanes, "", "");
  }
  return run;
}

}  // namespace

std::vector<std::string> costed_units(const cost::Chip& chip) {
  std::vector<std::string> names;
  for (const synth::Part& unit : design_of(chip, {}).units) names.push_back(unit.name);
  names.emplace_back(cost::kChannelsUnit);
  return names;
}

RunCost::RunCost(const std::string& machine, const Settings& settings,
                 std::optional<glm::ivec3> size)
    : machine_(machine),
      settings_(settings),
      estimate_(estimate_of(chip_for(machine, settings, size), settings)) {}

double RunCost::idle_logic_watts(const cost::UnitCost& unit) const {
  const double mhz = unit.name == cost::kBusUnit ? bus_mhz_of(settings_) : settings_.sim.clock_mhz;
  const double hertz = 1e12 / static_cast<double>(sim::Clock::period_of(mhz));
  return unit.clock_joules * hertz + unit.logic_leakage_watts;
}

const cost::UnitCost& RunCost::slowest_unit() const {
  return *std::ranges::max_element(estimate_.units(), {}, [](const cost::UnitCost& unit) {
    return unit.name == cost::kBusUnit ? 0 : unit.period_ns;
  });
}

ChipCost RunCost::summary() const {
  ChipCost total{0, 1000 / slowest_unit().period_ns, std::nullopt, 0};
  const int lanes = settings_.sim.pipelines.value_or(1);
  const Statistics least = least_counters(estimate_.units(), lanes);
  for (const cost::UnitCost& unit : estimate_.units()) {
    total.area_mm2 += unit.logic_mm2 + unit.sram_mm2;
    total.idle_watts += idle_logic_watts(unit) + unit.sram_leakage_watts;
    total.voxel_joules += estimate_.switching_joules(unit.name, least, {});
    if (unit.name == cost::kBusUnit) total.bus_max_mhz = 1000 / unit.period_ns;
  }
  if (settings_.memory.is_dram()) {
    if (const auto supply = settings_.memory.dram.part(settings_.memory.timing).supply)
      total.idle_watts += lanes * supply->vdd * std::min(supply->idd2n, supply->idd3n) / 1000;
  }
  return total;
}

void RunCost::warn_of_clocks(const RunContext& context) const {
  const auto check = [&](const char* key, double mhz, double most, const std::string& unit) {
    if (mhz <= most) return;
    context.warn(fmt::format(
        "{} is {}, and the Verilog of {} reaches only about {:.0f} MHz in {}{}", key, mhz, unit,
        std::floor(most), cost::load_coefficients(settings_.cost.coefficients).library,
        estimate_.lanes_extrapolated() ? ", by extrapolation" : ""));
  };
  const ChipCost limits = summary();
  check("clock.mhz", settings_.sim.clock_mhz, limits.max_mhz, slowest_unit().name);
  // A bus that follows a clock that is too high needs no second warning.
  const bool told =
      settings_.sim.clock_mhz > limits.max_mhz && bus_mhz_of(settings_) == settings_.sim.clock_mhz;
  if (limits.bus_max_mhz && !told)
    check("bus.mhz", bus_mhz_of(settings_), *limits.bus_max_mhz, cost::kBusUnit);
}

void RunCost::add_frame(const Scene& scene) {
  frames_.push_back(cost::traffic_of(scene, settings_.cost, settings_.cube3.gradient));
}

void RunCost::report_area(Statistics& stats) const {
  cost::UnitCost total;
  for (const cost::UnitCost& unit : estimate_.units()) {
    total.logic_mm2 += unit.logic_mm2;
    total.sram_mm2 += unit.sram_mm2;
    total.sram_bits += unit.sram_bits;
  }
  const auto add = [&](const std::string& prefix, const cost::UnitCost& part) {
    stats.add(prefix + "logic_mm2", part.logic_mm2, "mm^2", "Cells, estimated before layout.");
    stats.add(prefix + "sram_mm2", part.sram_mm2, "mm^2", "Tables and buffers, estimated.");
    stats.add(prefix + "sram_bits", part.sram_bits, "bits", "In those tables and buffers.");
  };
  stats.add("area.total_mm2", total.logic_mm2 + total.sram_mm2, "mm^2",
            "Logic and SRAM, estimated before layout: no wires and no clock tree.");
  add("area.", total);
  for (const cost::UnitCost& unit : estimate_.units())
    add("area.units." + model_name(unit.name) + ".", unit);
}

void RunCost::report_energy(Statistics& stats) const {
  const double seconds = stats.number("seconds");
  const cost::Traffic traffic = cost::mean_traffic(frames_);
  Statistics figures;
  const auto add = [&](const std::string& prefix, double logic, double sram) {
    figures.add(prefix + "logic_joules", logic, "J",
                "Switching, the flip-flops' clock pins and leakage, estimated before layout.");
    figures.add(prefix + "sram_joules", sram, "J", "Reads, writes and leakage, estimated.");
  };
  double all_logic = 0;
  double all_sram = 0;
  for (const cost::UnitCost& unit : estimate_.units()) {
    const double logic =
        estimate_.switching_joules(unit.name, stats, traffic) + idle_logic_watts(unit) * seconds;
    const double sram =
        estimate_.access_joules(unit.name, stats, traffic) + unit.sram_leakage_watts * seconds;
    add("energy.units." + model_name(unit.name) + ".", logic, sram);
    all_logic += logic;
    all_sram += sram;
  }
  add("energy.", all_logic, all_sram);
  const double total = all_logic + all_sram +
                       (stats.has("energy.dram_joules") ? stats.number("energy.dram_joules") : 0);
  figures.add("energy.total_joules", total, "J", "Logic, SRAM and any DRAM, over the run.");
  const auto frames = static_cast<double>(frames_.size());
  if (frames > 0) figures.add("energy.frame_joules", total / frames, "J", "For a frame.");
  const double voxels =
      frames > 0 ? frames * stats.number("volume_voxels") : stats.number("voxels.scanned");
  figures.add("energy.voxel_joules", voxels > 0 ? total / voxels : 0, "J",
              frames > 0 ? "For a voxel of a frame." : "For a voxel that was scanned.");
  figures.add("power.watts", seconds > 0 ? total / seconds : 0, "W", "The mean over the run.");
  if (frames > 0) {
    figures.add("cost.activity", traffic.activity, "", "As it was measured, given or assumed.");
    figures.add("cost.visible", traffic.visible, "", "As it was measured, given or assumed.");
  }
  stats.append(figures);
}

std::string RunCost::omissions(const Statistics& stats) const {
  const auto is_set = [&](const auto& latency) {
    const std::string busy = "units." + latency.first + ".busy";
    return latency.second && stats.has(busy) && stats.number(busy) > 0;
  };
  const MachineType& machine = machine_type(machine_);
  const bool dram = settings_.memory.is_dram();
  std::vector<std::string> left_out = {"wires", "the clock tree", "the host"};
  left_out.emplace_back(dram ? "the memory controller and the DRAM's area" : "the voxel memory");
  if (dram && !stats.has("energy.dram_joules"))
    left_out.emplace_back("the DRAM's energy, for lack of its currents");
  if (machine.renders() && stats.has("triangles"))
    left_out.emplace_back("the voxelizer, and the units that draw its mesh");
  if (std::ranges::any_of(settings_.sim.latencies, is_set))
    left_out.emplace_back("the stages that latency.* changes");
  if (machine.add_cost_omissions != nullptr) machine.add_cost_omissions(settings_, left_out);
  if (!settings_.rtl_sources.is_ours() && settings_.cost.coefficients.empty())
    left_out.emplace_back("the changes in --rtl-dir");
  return fmt::format("{}", fmt::join(left_out, "; "));
}

void RunCost::report(Statistics& stats) const {
  report_area(stats);
  report_energy(stats);
  const ChipCost limits = summary();
  stats.add("clock.max_mhz", limits.max_mhz, "MHz",
            "The highest clock that the Verilog reaches, estimated before layout.");
  stats.add("clock.limiting_unit", model_name(slowest_unit().name), "",
            "The unit with the longest path.");
  if (limits.bus_max_mhz)
    stats.add("clock.bus_max_mhz", *limits.bus_max_mhz, "MHz", "The same for the Fast Bus.");
  stats.add("cost.library", describe_library(cost::load_coefficients(settings_.cost.coefficients)),
            "", "The technology of the area, the energy and the highest clock.");
  stats.add("cost.omits", omissions(stats), "", "What the area and the energy leave out.");
  if (const std::vector<std::string> outside = estimate_.extrapolations(); !outside.empty()) {
    stats.add("cost.extrapolated", fmt::format("{}", fmt::join(outside, "; ")), "",
              "How the machine lies outside what was characterised.");
  }
}

cost::Traffic measure_traffic(const Volume& volume, const Settings& settings) {
  SceneSettings scene_settings = settings.scene;
  scene_settings.transfer.resolve(volume);
  return cost::traffic_of(Scene(volume, scene_settings), settings.cost, settings.cube3.gradient);
}

}  // namespace cubesim::study
