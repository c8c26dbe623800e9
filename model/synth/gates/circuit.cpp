#include "synth/gates/circuit.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "hdl/port_trace.hpp"

namespace cubesim::synth {
namespace {

class CircuitBuilder {
 public:
  CircuitBuilder(Circuit& circuit, const Netlist& netlist, double volts)
      : circuit_(circuit),
        netlist_(netlist),
        joules_per_farad_(volts * volts / 2),
        wires_(netlist.net_count),
        states_(netlist.cells.size()) {}

  void build() {
    circuit_.units.resize(netlist_.unit_count);
    add_sources();
    circuit_.first_gate = circuit_.nodes.size();
    for (std::size_t cell = 0; cell < netlist_.cells.size(); ++cell) add_cell(cell);
    for (const Netlist::Memory& memory : netlist_.memories) {
      const auto port = [&](const char* name) { return signals_of(memory.ports.at(name)); };
      circuit_.memories.push_back({require_clock(port("clk_i").front()), port("write").front(),
                                   port("read").front(), port("write_address"),
                                   port("read_address"), port("write_data"), port("read_data"),
                                   memory.unit});
    }
    for (const auto& [name, nets] : netlist_.inputs) circuit_.inputs[name] = signals_of(nets);
    for (const auto& [name, nets] : netlist_.outputs) circuit_.outputs[name] = signals_of(nets);
  }

 private:
  using Signal = Circuit::Signal;
  static constexpr Signal kUnknown = ~Signal{0};
  static constexpr Signal kInProgress = kUnknown - 1;

  struct Wire {
    Signal signal = kUnknown;
    int driver = -1;  ///< A cell.
    int pin = 0;
    double farads = 0;
    double transition = 0;  ///< With no wires and an ideal clock, only cells slow an edge.
  };

  Signal add_node(Signal one, Signal other, bool is_xor, int unit) {
    circuit_.nodes.push_back({one, other, 0, static_cast<std::uint16_t>(unit), is_xor});
    return 2 * static_cast<Signal>(circuit_.nodes.size() - 1);
  }

  void add_sources() {
    const int between = netlist_.unit_count - 1;
    wires_[Netlist::kLow].signal = wires_[Netlist::kOpen].signal = add_node(0, 0, false, between);
    wires_[Netlist::kHigh].signal = 1;
    for (std::size_t index = 0; index < netlist_.cells.size(); ++index) {
      const auto& [model, first_pin, unit] = netlist_.cells[index];
      if (model->flip_flop) states_[index] = add_node(0, 0, false, unit);
      for (int pin = 0; pin < std::ssize(model->pins); ++pin) {
        Wire& wire = wires_[netlist_.pins[first_pin + pin]];
        wire.farads += model->pins[pin].farads;
        if (!model->pins[pin].function) continue;
        wire.driver = static_cast<int>(index);
        wire.pin = pin;
      }
    }
    const auto add_driven = [&](Netlist::Net net, int unit) {
      wires_[net].signal = add_node(0, 0, false, unit);
      charge(wires_[net].signal, unit, joules_per_farad_ * wires_[net].farads);
    };
    for (const auto& [name, nets] : netlist_.inputs) {
      for (const Netlist::Net net : nets) {
        if (!hdl::PortTrace::is_clock(name)) {
          add_driven(net, between);
          continue;
        }
        clocks_.push_back(wires_[net].signal = add_node(0, 0, false, between));
      }
    }
    for (const Netlist::Memory& memory : netlist_.memories) {
      for (const Netlist::Net net : memory.ports.at("read_data")) add_driven(net, memory.unit);
    }
  }

  [[nodiscard]] bool is_clock(Signal signal) const {
    return std::ranges::count(clocks_, signal & ~Signal{1}) > 0;
  }

  [[nodiscard]] Signal require_clock(Signal signal) const {
    if (std::ranges::count(clocks_, signal) > 0) return signal;
    throw RunError("gate-level simulation needs every register on the rising edge of a clock port");
  }

  /// For each change of the signal. Returns an equal signal, whose node is the unit's.
  Signal charge(Signal signal, int unit, double joules) {
    if (signal < 2) return signal;
    if (is_clock(signal)) {
      circuit_.units[unit].clock_joules += 2 * joules;
      return signal;
    }
    if (circuit_.nodes[signal / 2].unit != unit) signal = add_node(signal, signal, false, unit);
    circuit_.nodes[signal / 2].picojoules += static_cast<float>(joules * 1e12);
    return signal;
  }

  Circuit::Signals signals_of(const std::vector<Netlist::Net>& nets) {
    Circuit::Signals signals;
    for (const Netlist::Net net : nets) signals.push_back(signal_of(net));
    return signals;
  }

  Signal signal_of(Netlist::Net net) {
    Wire& wire = wires_[net];
    if (wire.signal == kInProgress) throw RunError("the netlist has a combinational loop");
    if (wire.signal != kUnknown) return wire.signal;
    if (wire.driver < 0) return wire.signal = 0;
    wire.signal = kInProgress;
    const Netlist::Cell& cell = netlist_.cells[wire.driver];
    const PinModel& pin = cell.model->pins[wire.pin];
    double slowest = 0;
    const Signal value = evaluate(pin.function.value_or(Expression{}), wire.driver, slowest);
    wire.transition = pin.transition(wire.farads, slowest);
    const double joules = joules_per_farad_ * wire.farads + pin.joules(wire.farads, slowest);
    return wire.signal = charge(value, cell.unit, joules);
  }

  Signal operand(const std::string& name, std::size_t index, double& slowest) {
    const Netlist::Cell& cell = netlist_.cells[index];
    if (const int pin = cell.model->find_pin(name); pin >= 0) {
      const Netlist::Net net = netlist_.pins[cell.first_pin + pin];
      const Signal signal = signal_of(net);
      slowest = std::max(slowest, wires_[net].transition);
      return signal;
    }
    if (name == "0" || name == "1") return name == "1" ? 1 : 0;
    const auto& flip_flop = cell.model->flip_flop;
    if (flip_flop && name == flip_flop->state) return states_[index];
    if (flip_flop && name == flip_flop->inverse_state) return states_[index] ^ 1;
    throw RunError("gate-level simulation cannot follow the state {} of the cell {}", name,
                   cell.model->name);
  }

  /// `slowest` rises to the transition time of the pins that the expression reads.
  Signal evaluate(const Expression& expression, std::size_t cell, double& slowest) {
    using Operation = Expression::Operation;
    std::vector<Signal> stack;
    for (const auto& [operation, name] : expression.steps) {
      if (operation == Operation::kName) {
        stack.push_back(operand(name, cell, slowest));
      } else if (operation == Operation::kNot) {
        stack.back() ^= 1;
      } else {
        const Signal inverts = operation == Operation::kOr ? 1 : 0;  // By De Morgan's law.
        const Signal other = stack.back() ^ inverts;
        stack.pop_back();
        stack.back() = inverts ^ add_node(stack.back() ^ inverts, other,
                                          operation == Operation::kXor, netlist_.cells[cell].unit);
      }
    }
    return stack.back();
  }

  void add_cell(std::size_t index) {
    const auto& [model, first_pin, unit] = netlist_.cells[index];
    circuit_.units[unit].leakage_watts += model->leakage_watts;
    for (std::size_t pin = 0; pin < model->pins.size(); ++pin) {
      const PinModel& own = model->pins[pin];
      const Netlist::Net net = netlist_.pins[first_pin + pin];
      const Signal signal = signal_of(net);
      if (own.function) continue;
      // No cell drives a clock port, so the pins on it pay for their own charge.
      const bool on_clock_port = is_clock(signal) && wires_[net].driver < 0;
      const double joules = own.joules(0, wires_[net].transition) +
                            (on_clock_port ? joules_per_farad_ * own.farads : 0);
      if (joules != 0) charge(signal, unit, joules);
    }
    if (const auto& flip_flop = model->flip_flop) {
      double unused = 0;
      circuit_.flip_flops.push_back({states_[index], evaluate(flip_flop->next_state, index, unused),
                                     require_clock(evaluate(flip_flop->clock, index, unused))});
    }
  }

  Circuit& circuit_;
  const Netlist& netlist_;
  double joules_per_farad_;  ///< For one change of a net.
  std::vector<Wire> wires_;
  std::vector<Signal> states_;  ///< Of each cell that is a flip-flop.
  std::vector<Signal> clocks_;
};

}  // namespace

Circuit::Circuit(const Netlist& netlist, double volts) {
  CircuitBuilder(*this, netlist, volts).build();
}

}  // namespace cubesim::synth
