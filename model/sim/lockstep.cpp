#include "sim/lockstep.hpp"

#include <algorithm>
#include <map>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::sim {
namespace {

ProbeList probes_of(const std::vector<Unit*>& units, int lanes) {
  ProbeList probes({0, lanes});
  for (const Unit* unit : units) unit->list_probes(probes);
  return probes;
}

/// The model's other signals, such as running counts, are there to help a reader of waveforms.
bool is_port_or_state(const std::string& name) {
  const std::vector<std::string> words = split(name, "_");
  return name == "state" || std::ranges::count(words, "o") + std::ranges::count(words, "i") > 0;
}

std::string describe(const Probe& probe) {
  const Probe::Reading value = probe.read();
  if (!value) return "nothing";
  if (probe.radix != Radix::kText) return std::to_string(*value);
  std::string text;
  for (int shift = 56; shift >= 0; shift -= 8) text += static_cast<char>(*value >> shift);
  return text.substr(0, text.find(' '));
}

}  // namespace

Lockstep::Lockstep(const sc_core::sc_module_name& name, const std::deque<Clock>& clocks, int lanes,
                   const std::vector<Unit*>& model, const std::vector<Unit*>& rtl)
    : Observer(name, clocks.front().simulation()), clocks_(clocks) {
  const ProbeList model_probes = probes_of(model, lanes);
  const ProbeList rtl_probes = probes_of(rtl, lanes);
  std::map<std::string, const Probe*> by_name;
  for (const Probe& probe : rtl_probes.all()) by_name[probe.unit + "." + probe.name] = &probe;
  for (const Probe& probe : model_probes.all()) {
    if (!is_port_or_state(probe.name)) continue;
    pairs_.emplace_back(probe, *by_name.at(probe.unit + "." + probe.name));
  }
}

std::size_t Lockstep::signals() const {
  return std::ranges::count_if(pairs_, [](const auto& pair) { return pair.second.from_verilog; });
}

Picoseconds Lockstep::observe() {
  for (const auto& [model, rtl] : pairs_) {
    if (model.read() == rtl.read()) continue;
    throw RunError(
        "check failed in cycle {}, unit {}, signal {}: the model has {} and the RTL has {}",
        clocks_.front().present(), model.unit, model.name, describe(model), describe(rtl));
  }
  Picoseconds next = kNever;
  for (const Clock& clock : clocks_) next = std::min(next, (clock.present() + 1) * clock.period());
  return next;
}

}  // namespace cubesim::sim
