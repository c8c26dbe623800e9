#include "sim/unit.hpp"

#include "sim/channel.hpp"
#include "sim/simulation.hpp"

namespace cubesim::sim {

Unit::Unit(const sc_core::sc_module_name& name, Clock& clock, Role role)
    : sc_module(name), clock_(clock), role_(role) {
  SC_METHOD(on_edge);
  sensitive << clock.edge();
  dont_initialize();
  clock.simulation().add(*this);
}

void Unit::on_edge() {
  clock_.enter_edge();
  if (wake_at_ <= clock_.now()) {
    now_ = clock_.now();
    wake_at_ = kNever;
    ledger_.charge(now_, tick());
  }
  clock_.request(wake_at_);
}

void Unit::list_probes(ProbeList& probes) const {
  probes.enter_unit(basename());
  const auto state = [this] {
    std::string text = ledger_.current();
    text.resize(sizeof(std::uint64_t), ' ');
    std::uint64_t letters = 0;
    for (const char letter : text) letters = letters << 8 | static_cast<unsigned char>(letter);
    return letters;
  };
  probes.add("state", 64, state, Radix::kText);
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
