#include "cost/estimate.hpp"

#include "base/error.hpp"
#include "io/input_file.hpp"

namespace cubesim::cost {
namespace {

template <class Value>
const Value& entry_for(const std::map<std::string, Value>& entries, const std::string& name) {
  const auto found = entries.find(name);
  if (found == entries.end())
    throw InputError("it has no figures for {}; cubesim characterize makes them", name);
  return found->second;
}

double sum_of(const Terms& factors, const Terms& terms, const std::string& unit) {
  return io::naming_file(unit, [&] {
    double sum = 0;
    for (const auto& [name, value] : terms) sum += entry_for(factors, name) * value;
    for (const auto& [name, factor] : factors) {
      if (!terms.contains(name)) throw InputError("the term {} is not known", name);
    }
    return sum;
  });
}

}  // namespace

ChipEstimate::ChipEstimate(Chip chip, const std::vector<std::string>& units,
                           const Coefficients& coefficients)
    : chip_(std::move(chip)), machine_(entry_for(coefficients.machines, chip_.machine)) {
  for (const Memory& memory : memories(chip_)) {
    memories_.emplace_back(
        memory, coefficients.sram.cost(memory.words, memory.width, coefficients.technology));
  }
  for (const auto& [name, value] : dimensions(chip_)) entry_for(machine_.ranges, name);
  for (const std::string& name : units) {
    const UnitCoefficients& factors = entry_for(machine_.units, name);
    const Terms size = size_terms(chip_, name);
    UnitCost& unit =
        units_.emplace_back(UnitCost{name, 1e-6 * sum_of(factors.area_um2, size, name),
                                     sum_of(factors.period_ns, period_terms(chip_, name), name),
                                     1e-12 * sum_of(factors.clock_pj, size, name),
                                     1e-9 * sum_of(factors.leakage_nw, size, name)});
    sum_of(factors.switching_pj, switching_terms(chip_, name, {}, {}), name);  // Before any run.
    if (unit.logic_mm2 == 0 || (unit.period_ns == 0 && name != kChannelsUnit))
      throw InputError("{}: its area and its period must be above 0", name);
    for (const auto& [memory, each] : memories_) {
      if (memory.unit != name) continue;
      unit.sram_mm2 += static_cast<double>(memory.count) * each.area_mm2;
      unit.sram_leakage_watts += static_cast<double>(memory.count) * each.leakage_watts;
      unit.sram_bits += memory.bits();
    }
  }
}

double ChipEstimate::switching_joules(const std::string& unit, const Statistics& run,
                                      const Traffic& traffic) const {
  return 1e-12 * sum_of(machine_.units.at(unit).switching_pj,
                        switching_terms(chip_, unit, run, traffic), unit);
}

double ChipEstimate::access_joules(const std::string& unit, const Statistics& run,
                                   const Traffic& traffic) const {
  double joules = 0;
  for (const auto& [memory, each] : memories_) {
    if (memory.unit != unit) continue;
    const auto [reads, writes] = accesses(chip_, memory, run, traffic.visible);
    joules += reads * each.read_joules + writes * each.write_joules;
  }
  return joules;
}

bool ChipEstimate::lanes_extrapolated() const {
  const auto outside = [&](const char* dimension) {
    const auto [least, most] = machine_.ranges.at(dimension);
    return chip_.lanes < least || chip_.lanes > most;
  };
  return outside(kLanesDimension) || (chip_.arbiter && outside(kArbiterDimension));
}

std::vector<std::string> ChipEstimate::extrapolations() const {
  constexpr double kShareWorthTelling = 0.05;
  std::vector<std::string> found;
  for (const auto& [name, ends] : dimensions(chip_)) {
    const auto [least, most] = machine_.ranges.at(name);
    if (ends[0] >= least && ends[1] <= most) continue;
    found.push_back(fmt::format("{} is {}, and the logic was fitted from {} to {}", name,
                                ends[0] < least ? ends[0] : ends[1], least, most));
  }
  double outside = 0;
  double all = 0;
  for (const auto& [memory, each] : memories_) {
    const double area = static_cast<double>(memory.count) * each.area_mm2;
    all += area;
    if (each.size_extrapolated) outside += area;
  }
  if (outside > kShareWorthTelling * all) {
    found.push_back(fmt::format("{:.0f}% of the SRAM's area is in shapes that were not fitted",
                                100 * outside / all));
  }
  return found;
}

}  // namespace cubesim::cost
