#include "platform/pins/adapter.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace cubesim::pins {
namespace {

Settings stepped(Settings settings) {
  if (settings.memory.is_dram()) {
    throw InputError(
        "memory.timing: behind pins there is no memory controller, as in the Verilog; connect your "
        "own, or use platform/tlm.hpp");
  }
  settings.sim.stepped = true;
  return settings;
}

}  // namespace

Adapter::Adapter(const Settings& settings)
    : settings_(stepped(settings)), simulation_("model", settings_.sim, context_) {}

sim::Unit& Adapter::unit_named(const std::string& name) const {
  for (sim::Unit* unit : simulation_.units()) {
    if (unit->basename() == name) return *unit;
  }
  throw std::logic_error("the machine has no unit " + name);
}

void Adapter::leave_out(const std::string& unit) {
  simulation_.leave_out(unit_named(unit));
}

void Adapter::keep_only(const std::string& unit) {
  for (const sim::Unit* other : std::vector(simulation_.units())) {
    if (other->basename() != unit) simulation_.leave_out(*other);
  }
  for (const sim::Port* port : unit_named(unit).ports()) expose(unit, port->name(), port->name());
}

void Adapter::expose(const std::string& unit, const std::string& port, const std::string& pins) {
  sim::Unit& owner = unit_named(unit);
  exposed_.push_back({&owner.port<sim::Port>(port), pins});
  exposed_.back().port->open();
}

Pin* Adapter::find(const std::string& port) const {
  const auto found =
      std::ranges::find_if(pins_, [&](Pin* pin) { return pin->port().basename() == port; });
  return found != pins_.end() ? *found : nullptr;
}

bool Adapter::has(const std::string& port) const {
  return find(port) != nullptr;
}

wires::Wire Adapter::wire(const std::string& port, int element_bits, bool /*each_lane*/) const {
  Pin* pin = find(port);
  if (pin == nullptr) throw std::logic_error("the module has no pin " + port);
  wired_.push_back(pin);
  return {{pin->words.data()}, element_bits, false, pin->bits / element_bits, port};
}

wires::Wire Adapter::handshake(const sim::Port& port, const char* ending) const {
  return wire(std::ranges::find(exposed_, &port, &Exposed::port)->pins + ending, 1, false);
}

wires::Side Adapter::side(const char* suffix) const {
  // The Fast Bus keeps the lanes of each beam that is in it. No other unit keeps any.
  const int items = settings_.sim.own_latency("fast_bus").value_or(cube3::kBusLatency) + 2;
  return {*this, suffix, settings_.sim.pipelines.value_or(1), items,
          [this] { return fmt::format("cycle {}: the testbench", cycles()); }};
}

void Adapter::attach(const std::vector<Pin*>& pins) {
  pins_ = pins;
  for (const Exposed& exposed : exposed_) {
    sim::Unit* unit = &exposed.port->owner();
    auto owner = std::ranges::find(at_edge_, unit, &EdgeUnit::unit);
    if (owner == at_edge_.end()) owner = at_edge_.insert(owner, {unit, {}});
    link(*exposed.port);
    made_->pins = std::exchange(wired_, {});
    owner->links.push_back(std::move(made_));
  }
}

bool Adapter::settle(const EdgeUnit& each) {
  for (const auto& link : each.links) link->drive();
  each.unit->settle(cycles());
  bool changed = false;
  for (const auto& link : each.links) changed = link->show_ready() || changed;
  return changed;
}

bool Adapter::look_at_changes() {
  bool changed = false;
  for (const EdgeUnit& each : at_edge_) {
    bool concerned = false;
    for (const auto& link : each.links) {
      if (std::ranges::none_of(link->pins, &Pin::changed)) continue;
      link->look();
      concerned = true;
    }
    if (!concerned) continue;
    each.unit->wake(cycles());
    changed = settle(each) || changed;
  }
  return changed;
}

void Adapter::look_again() {
  for (const EdgeUnit& each : at_edge_) {
    for (const auto& link : each.links) link->look();
  }
}

// The ports of a unit that sleeps stay as they are.
void Adapter::show() {
  for (const EdgeUnit& each : at_edge_) {
    if (each.unit->wakes_at() > cycles()) continue;
    settle(each);
    for (const auto& link : each.links) link->show_entry();
  }
}

void Adapter::edge() {
  for (const EdgeUnit& each : at_edge_) {
    for (const auto& link : each.links) link->commit();
  }
  simulation_.clock().request(cycles());  // So that the statistics count every cycle.
  simulation_.step();
}

void Adapter::reset() {
  simulation_.reset();
  drop_job();
  simulation_.wake_all();
}

Statistics Adapter::statistics() {
  if (cycles() > 0) simulation_.finish();
  const Statistics all = simulation_.conclude();
  Statistics kept;
  for (const Statistic& each : all.all()) {
    if (each.name == "cycles" || each.name == "bottleneck" || each.name.starts_with("units."))
      kept.add(each.name, each.value, each.unit, each.meaning);
  }
  return kept;
}

}  // namespace cubesim::pins
