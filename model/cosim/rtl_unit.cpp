#include "cosim/rtl_unit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "rtl/common_pkg.hpp"
#include "sim/stall_pattern.hpp"

namespace cubesim::cosim {

static_assert(common::kStateIdle == static_cast<int>(sim::Activity::kIdle) &&
              common::kStateBusy == static_cast<int>(sim::Activity::kBusy));

std::vector<std::string> chosen_modules(const Choice& choice, const std::string& top,
                                        const std::vector<UnitShape>& shapes) {
  std::vector<std::string> known(shapes.size());
  std::ranges::transform(shapes, known.begin(), &UnitShape::name);
  for (const std::string& name : choice.units) {
    if (std::ranges::count(known, name) > 0) continue;
    throw InputError("--rtl: '{}' is not one of this machine's units, {}; did you mean '{}'?", name,
                     fmt::join(known, ", "), nearest(name, known));
  }
  return choice.whole ? std::vector<std::string>{top} : choice.units;
}

void refuse_own_timing(const std::string& module, const std::vector<UnitShape>& shapes,
                       const sim::Settings& settings) {
  const bool whole = std::ranges::count(shapes, module, &UnitShape::name) == 0;
  for (const UnitShape& shape : shapes) {
    if ((whole || shape.name == module) && settings.own_latency(shape.name)) {
      throw InputError(
          "latency.{0}: the Verilog of {0} is as deep as its arithmetic; leave this at auto",
          shape.name);
    }
    if (whole && &shape != &shapes.back() && settings.own_depth(shape.name)) {
      throw InputError(
          "channel.{}.depth: the channels inside the Verilog of {} have no depths of their own; "
          "leave this at auto, or use --rtl UNIT,...",
          shape.name, module);
    }
  }
}

/// Ticks the Verilog at the edges of a clock other than the unit's.
class RtlUnit::SecondDomain final : public sim::Unit {
 public:
  SecondDomain(const sc_core::sc_module_name& name, sim::Clock& clock, RtlUnit& owner)
      : Unit(name, clock, sim::Role::kHost), owner_(owner) {}
  void list_probes(sim::ProbeList& /*probes*/) const override {}

 private:
  sim::Activity tick() override {
    owner_.apply_edges();
    owner_.settle();
    stay_awake();
    return owner_.charge_parts(clock()) ? sim::Activity::kBusy : sim::Activity::kIdle;
  }

  RtlUnit& owner_;
};

RtlUnit::RtlUnit(const sc_core::sc_module_name& name, sim::Clock& clock, const BuiltModule& module,
                 int slices)
    : Unit(name, clock), verilog_(module, slices), clocks_{{verilog_.wire("clk_i"), &clock}} {}

wires::Side RtlUnit::side(const char* suffix) const {
  int deepest = settings().channel_depth;
  for (const auto& [name, depth] : settings().depths)
    deepest = std::max(deepest, depth.value_or(0));
  return {verilog_, suffix, lanes(), deepest + 2,
          [this] { return fmt::format("cycle {}: the Verilog of {}", now(), basename()); }};
}

void RtlUnit::add_clock(const std::string& wire, sim::Clock& other) {
  clocks_.emplace_back(verilog_.add_clock(wire), &other);
  if (&other != &clock()) {
    second_domain_ = std::make_unique<SecondDomain>("second_domain", other, *this);
  }
}

void RtlUnit::add_part(UnitShape shape, const std::string& path, const sim::Clock& domain) {
  Part& part = parts_.emplace_back(Part{
      std::move(shape), path, &domain, verilog_.wire(path + "state_o", common::kStateBits), {}});
  for (const sim::Stall& stall : part.shape.stalls) part.ledger.add_stall(stall);
}

const RtlUnit::Part& RtlUnit::part_named(const std::string& name) const {
  return *std::ranges::find(parts_, name, [](const Part& part) { return part.shape.name; });
}

void RtlUnit::follow_channel(const std::string& from, sim::Link link) {
  const auto source =
      std::ranges::find(parts_, from, [](const Part& part) { return part.shape.name; });
  follow_channel(from, source[1].shape.name, "in", link);
}

void RtlUnit::follow_channel(const std::string& from, const std::string& to,
                             const std::string& input, sim::Link link) {
  const Part& source = part_named(from);
  const Part& reader = part_named(to);
  channels_.push_back(
      {&source,
       &reader,
       input,
       link,
       {verilog_.wire(source.path + "out_valid_o"), verilog_.wire(source.path + "out_ready_i")},
       {verilog_.wire(reader.path + input + "_valid_i"),
        verilog_.wire(reader.path + input + "_ready_o")},
       &clock().simulation().add_channel(
           {from, sim::channel_depth(settings(), from, link), reader.clock->period()}),
       {}});
}

void RtlUnit::note_transfers(const sim::Clock& domain) {
  const auto moves = [](const std::array<Wire, 2>& end) {
    return end[0].get() != 0 && end[1].get() != 0;
  };
  for (InnerChannel& channel : channels_) {
    std::deque<sim::Cycle>& entries = channel.offered_from;
    if (channel.to->clock == &domain && !entries.empty() && moves(channel.pop)) {
      channel.occupancy->note_take(domain.now(), [&](int behind) {
        return behind < std::ssize(entries) ? entries[behind] : sim::kNever;
      });
      entries.pop_front();
    }
    if (channel.from->clock == &domain && moves(channel.push))
      entries.push_back(sim::arrival(domain.now(), domain, *channel.to->clock, channel.link));
  }
}

void RtlUnit::drive_stalls() {
  for (int channel = 0; channel + 1 < static_cast<int>(parts_.size()); ++channel)
    drive_stall(channel, parts_[channel].shape.name);
}

void RtlUnit::drive_stall(int bit, const std::string& from) {
  const Wire wire = verilog_.wire("stall_i");
  wire.set(bit, 0);
  if (settings().stall_probability == 0) return;
  set_inputs.emplace_back([wire, bit, domain = part_named(from).clock,
                           pattern = sim::StallPattern(settings(), from + ".out")] {
    wire.set(bit, pattern.stalls(domain->present()) ? 1 : 0);
  });
}

void RtlUnit::pulse(const Wire& wire) {
  pulses_.push_back(wire);
}

// Edges that coincide go in one evaluation, or the later would see what the earlier has just done.
void RtlUnit::apply_edges() {
  const sim::Picoseconds time = clock().time();
  const bool pulsing = !pulses_.empty() && time % clock().period() == 0;
  if (time == edges_applied_at_ && !pulsing) return;
  edges_applied_at_ = time;
  for (const auto& [wire, domain] : clocks_) {
    wire.set(time % domain->period() == 0 && (time > 0 || domain == &clock()) ? 1 : 0);
  }
  if (!pulsing) {
    verilog_.evaluate();
    return;
  }
  for (const Wire& wire : pulses_) wire.set(1);
  verilog_.evaluate();
  for (const Wire& wire : pulses_) wire.set(0);
  pulses_.clear();
}

void RtlUnit::settle() {
  for (const Hook& hook : set_inputs) hook();
  verilog_.settle();
  for (const Hook& hook : answer_outputs) hook();
  if (!answer_outputs.empty()) verilog_.settle();
}

bool RtlUnit::charge_parts(const sim::Clock& domain) {
  note_transfers(domain);
  bool busy = false;
  for (Part& part : parts_) {
    if (part.clock != &domain) continue;
    const std::uint32_t state = part.state.get();
    if (state > common::kStateBusy + part.shape.stalls.size()) {
      throw RunError("cycle {}: the Verilog of {} is in the unknown state {}", now(),
                     part.shape.name, state);
    }
    if (state == common::kStateBusy && !part.ledger.busy()) ++starts_;
    part.ledger.charge(domain.now(), static_cast<sim::Activity>(state));
    busy = busy || state == common::kStateBusy;
  }
  return busy;
}

sim::Activity RtlUnit::tick() try {
  apply_edges();
  for (const Hook& hook : after_own_edge) hook();
  for (const auto& port : rtl_ports_) port->drive();
  settle();
  for (const Hook& hook : count) hook();
  for (const auto& port : rtl_ports_) port->transfer();
  stay_awake();  // Nothing tells when Verilog has nothing to do.
  return charge_parts(clock()) ? sim::Activity::kBusy : sim::Activity::kIdle;
} catch (const VerilogStopped& stop) {
  throw RunError("cycle {}: {}", now(), stop.what());
}

void RtlUnit::list_probes(sim::ProbeList& probes) const {
  for (const Part& part : parts_) {
    probes.enter_unit(part.shape.name);
    probes.add(
        "state", 64, [&part] { return part.ledger.current_letters(); }, sim::Radix::kText);
    probes.mark_from_verilog();
    const auto add_bit = [&](const std::string& name, bool driven) {
      probes.add(name, 1, [wire = verilog_.wire(part.path + name)] { return wire.get(); });
      if (driven) probes.mark_from_verilog();
    };
    // A handshake that comes in is the Verilog's only if its channel is.
    for (const std::string& input : part.shape.inputs) {
      add_bit(input + "_valid_i", std::ranges::any_of(channels_, [&](const InnerChannel& channel) {
                return channel.to == &part && channel.input == input;
              }));
      add_bit(input + "_ready_o", true);
    }
    if (part.shape.output.empty()) continue;
    add_bit("out_valid_o", true);
    add_bit("out_ready_i", std::ranges::count(channels_, &part, &InnerChannel::from) > 0);

    const Wire valid = verilog_.wire(part.path + "out_valid_o");
    for (const sim::FieldShape& field : part.shape.output) {
      const auto wire = std::make_shared<Wire>(
          verilog_.wire(part.path + field.name + "_o", field.bits, field.count == field.kOneALane));
      field.for_each_signal(probes.lanes(), [&](const std::string& name, int index) {
        probes.add(name, field.bits, [valid, wire, index] {
          return valid.get() != 0 ? sim::Probe::Reading(wire->get(index)) : std::nullopt;
        });
        probes.mark_from_verilog();
      });
    }
  }
  verilog_.add_probes(probes, std::string("rtl_") + basename());
}

std::vector<sim::Unit::Account> RtlUnit::accounts() const {
  std::vector<Account> all;
  all.reserve(parts_.size());
  for (const Part& part : parts_) {
    all.push_back({part.shape.name, &part.ledger, part.shape.role, part.clock});
  }
  return all;
}

}  // namespace cubesim::cosim
