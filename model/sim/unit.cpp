#include "sim/unit.hpp"

#include <algorithm>
#include <stdexcept>

#include "sim/channel.hpp"
#include "sim/simulation.hpp"

namespace cubesim::sim {

Unit::Unit(const sc_core::sc_module_name& name, Clock& clock, Role role)
    : sc_module(name), clock_(clock), role_(role) {
  clock.add(*this);
  clock.simulation().add(*this);
}

Port& Unit::find_port(std::string_view name) const {
  const auto found = std::ranges::find(ports_, name, &Port::name);
  if (found == ports_.end()) {
    throw std::logic_error(basename() + (" has no port " + std::string(name)));
  }
  return **found;
}

void Unit::visit_state(StateVisitor& visitor) {
  visitor.cycle(wake_at_);
  ledger_.visit_state(visitor);
  for (Port* port : ports_) port->visit_state(visitor);
  visit_own_state(visitor);
}

void Unit::clear() {
  for (Port* port : ports_) port->reset();
  for (const auto& empty : resets_) empty();
  reset();
}

std::uint64_t Unit::progress() const {
  std::uint64_t total = 0;
  for (const Port* port : ports_) total += port->transfers();
  return total;
}

void Unit::list_probes(ProbeList& probes) const {
  probes.enter_unit(basename());
  probes.add(
      "state", 64, [this] { return ledger_.current_letters(); }, Radix::kText);
  for (const Port* port : ports_) {
    const bool input = port->is_input();
    probes.add(port->name() + (input ? "_valid_i" : "_valid_o"), 1,
               [port] { return port->valid_now(); });
    probes.add(port->name() + (input ? "_ready_o" : "_ready_i"), 1,
               [port] { return port->ready_now(); });
  }
  add_probes(probes);
}

}  // namespace cubesim::sim
