#include "study/characterize/fitting.hpp"

#include <fmt/format.h>

#include "cost/fit.hpp"
#include "study/chip.hpp"
#include "study/cost_run.hpp"

namespace cubesim::study {
namespace {

struct UnitObservations {
  std::vector<cost::Observation> area;
  std::vector<cost::Observation> clock;
  std::vector<cost::Observation> leakage;
  std::vector<cost::Observation> period;
  std::vector<cost::Observation> switching;
};

cost::Chip chip_at(const DesignPoint& design) {
  return chip_for(design.machine, design.settings(), std::nullopt);
}

double switching_joules(const MeasuredPoint& point, std::size_t trial, const std::string& unit) {
  return point.figures.number(fmt::format("trials.{}.{}.joules", trial, unit));
}

void observe(const MeasuredPoint& point, std::map<std::string, UnitObservations>& units) {
  const cost::Chip chip = chip_at(point.design);
  for (const std::string& name : point.units()) {
    const cost::Terms size = cost::size_terms(chip, name);
    UnitObservations& unit = units[name];
    unit.area.push_back({size, point.of_unit(name, "area_um2")});
    unit.clock.push_back({size, 1e12 * point.of_unit(name, "clock_joules")});
    unit.leakage.push_back({size, 1e9 * point.of_unit(name, "leakage_watts")});
    unit.period.push_back(
        {cost::period_terms(chip, name), point.of_unit(name, "period_ns"), 1000 / point.max_mhz()});
  }
  for (std::size_t index = 0; index < point.trials.size(); ++index) {
    const Trial& trial = point.trials[index];
    const Settings settings = point.design.settings(trial.assignments + " cost.coefficients=none");
    const Statistics run = trial.run_in_child(settings);
    const cost::Traffic traffic =
        trial.volume ? measure_traffic(*trial.volume, settings) : cost::Traffic{};
    for (const std::string& name : point.units()) {
      const double joules = switching_joules(point, index, name);
      const double clock = point.of_unit(name, "clock_joules") * run.number("cycles");
      units[name].switching.push_back(
          {cost::switching_terms(chip, name, run, traffic), 1e12 * joules, 1e12 * clock});
    }
  }
}

}  // namespace

std::vector<std::string> MeasuredPoint::units() const {
  return costed_units(chip_at(design));
}

double MeasuredPoint::of_unit(const std::string& unit, const char* figure) const {
  return figures.number(fmt::format("units.{}.{}", unit, figure));
}

double MeasuredPoint::total(const char* figure) const {
  double sum = 0;
  for (const std::string& unit : units()) sum += of_unit(unit, figure);
  return sum;
}

double MeasuredPoint::max_mhz() const {
  double period = 0;
  for (const std::string& unit : units()) {
    if (unit != cost::kBusUnit) period = std::max(period, of_unit(unit, "period_ns"));
  }
  return 1000 / period;
}

double MeasuredPoint::logic_joules(std::size_t trial, const Statistics& run) const {
  double joules =
      total("clock_joules") * run.number("cycles") + total("leakage_watts") * run.number("seconds");
  for (const std::string& unit : units()) joules += switching_joules(*this, trial, unit);
  return joules;
}

cost::MachineCoefficients fit_machine(const std::string& machine,
                                      const std::vector<MeasuredPoint>& points) {
  cost::MachineCoefficients result;
  std::map<std::string, UnitObservations> units;
  for (const MeasuredPoint& point : points) {
    if (point.design.machine != machine || point.design.held_out) continue;
    observe(point, units);
    for (const auto& [name, ends] : cost::dimensions(chip_at(point.design))) {
      std::array<double, 2>& range = result.ranges.try_emplace(name, ends).first->second;
      range = {std::min(range[0], ends[0]), std::max(range[1], ends[1])};
    }
  }
  for (const auto& [name, unit] : units) {
    result.units[name] = {cost::fit_terms(unit.area), cost::fit_terms(unit.clock),
                          cost::fit_terms(unit.leakage), cost::fit_terms(unit.period),
                          cost::fit_terms(unit.switching)};
  }
  return result;
}

}  // namespace cubesim::study
