#include "cosim/rtl_unit.hpp"

#include "base/error.hpp"
#include "rtl/common_pkg.hpp"

namespace cubesim::cosim {

static_assert(common::kStateIdle == static_cast<int>(sim::Activity::kIdle) &&
              common::kStateBusy == static_cast<int>(sim::Activity::kBusy));

RtlUnit::RtlUnit(const sc_core::sc_module_name& name, sim::Clock& clock, const BuiltModule& module,
                 int slices)
    : Unit(name, clock), verilog_(module, slices) {}

void RtlUnit::add_part(UnitShape shape, const std::string& path) {
  Part& part = parts_.emplace_back(
      Part{std::move(shape), path, verilog_.wire(path + "state_o", common::kStateBits), {}});
  for (const sim::Stall& stall : part.shape.stalls) part.ledger.add_stall(stall);
}

sim::Activity RtlUnit::tick() {
  if (now() > 0) verilog_.clock();
  for (const auto& port : rtl_ports_) port->drive();
  for (const auto& hook : before_) hook();
  verilog_.settle();
  for (const auto& hook : after_) hook();
  for (const auto& port : rtl_ports_) port->transfer();

  sim::Activity activity = sim::Activity::kIdle;
  for (Part& part : parts_) {
    const std::uint32_t state = part.state.get();
    if (state > common::kStateBusy + part.shape.stalls.size()) {
      throw RunError("cycle {}: the Verilog of {} is in the unknown state {}", now(),
                     part.shape.name, state);
    }
    part.ledger.charge(now(), static_cast<sim::Activity>(state));
    if (state == common::kStateBusy) activity = sim::Activity::kBusy;
  }
  stay_awake();  // Nothing tells when Verilog has nothing to do.
  return activity;
}

void RtlUnit::list_probes(sim::ProbeList& probes) const {
  for (const Part& part : parts_) {
    probes.enter_unit(part.shape.name);
    probes.add(
        "state", 64, [&part] { return part.ledger.current_letters(); }, sim::Radix::kText);
    const auto add_bit = [&](const std::string& name) {
      probes.add(name, 1, [wire = verilog_.wire(part.path + name)] { return wire.get(); });
    };
    for (const std::string& input : part.shape.inputs) {
      add_bit(input + "_valid_i");
      add_bit(input + "_ready_o");
    }
    add_bit("out_valid_o");
    add_bit("out_ready_i");

    const Wire valid = verilog_.wire(part.path + "out_valid_o");
    for (const sim::FieldShape& field : part.shape.output) {
      const auto wire = std::make_shared<Wire>(
          verilog_.wire(part.path + field.name + "_o", field.bits, field.count == field.kOneALane));
      field.for_each_signal(probes.lanes(), [&](const std::string& name, int index) {
        probes.add(name, field.bits, [valid, wire, index] {
          return valid.get() != 0 ? sim::Probe::Reading(wire->get(index)) : std::nullopt;
        });
      });
    }
  }
  verilog_.add_probes(probes, std::string("rtl_") + basename());
}

std::vector<sim::Unit::Account> RtlUnit::accounts() const {
  std::vector<Account> all;
  all.reserve(parts_.size());
  for (const Part& part : parts_)
    all.push_back({part.shape.name, &part.ledger, sim::Role::kDatapath});
  return all;
}

}  // namespace cubesim::cosim
