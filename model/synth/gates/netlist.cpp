#include "synth/gates/netlist.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "synth/blif.hpp"
#include "synth/cell_report.hpp"

namespace cubesim::synth {
namespace {

using Net = Netlist::Net;

/// `bit` is name[index], or a name alone.
void add_port_bit(Netlist::Ports& ports, std::string_view bit, Net net) {
  const std::vector<std::string> pieces = split(bit, "[]");
  std::vector<Net>& nets = ports[pieces.front()];
  const auto index = pieces.size() > 1 ? parse_number<std::size_t>(pieces[1]).value_or(0) : 0;
  nets.resize(std::max(nets.size(), index + 1), Netlist::kOpen);
  nets[index] = net;
}

class Flattener {
 public:
  Flattener(Netlist& flat, const BlifModules& modules, const std::vector<Part>& units,
            const CellModels& library)
      : flat_(flat), modules_(modules), units_(units), library_(library) {}

  void add_top(const BlifModule& top) {
    const std::vector<Net> nets = add(top, static_cast<int>(units_.size()));
    for (const auto bit : top.inputs) add_port_bit(flat_.inputs, bit, nets[top.nets.at(bit)]);
    for (const auto bit : top.outputs) add_port_bit(flat_.outputs, bit, nets[top.nets.at(bit)]);

    const auto merge = [&](Netlist::Ports& ports) {
      for (auto& [name, bits] : ports) {
        for (Net& net : bits) net = root(net);
      }
    };
    for (Net& net : flat_.pins) net = root(net);
    for (Netlist::Memory& memory : flat_.memories) merge(memory.ports);
    merge(flat_.inputs);
    merge(flat_.outputs);
    flat_.net_count = static_cast<Net>(same_as_.size());
  }

 private:
  Net root(Net net) {
    while (same_as_[net] != net) net = same_as_[net] = same_as_[same_as_[net]];
    return net;
  }

  /// The lower number stands for both, so a constant stays one.
  void join(Net one, Net other) {
    const auto [low, high] = std::minmax({root(one), root(other)});
    if (high > Netlist::kOpen) same_as_[high] = low;
  }

  /// Returns the flat net for each of the module's.
  std::vector<Net> add(const BlifModule& module, int unit) {
    std::vector<Net> nets = {Netlist::kLow, Netlist::kHigh, Netlist::kLow};
    while (nets.size() < module.nets.size())
      nets.push_back(same_as_.emplace_back(static_cast<Net>(same_as_.size())));
    for (const auto& [one, other] : module.joined) join(nets[one], nets[other]);
    for (const BlifModule::Instance& instance : module.instances) {
      if (const auto inner = modules_.find(instance.type); inner != modules_.end()) {
        add_instance(instance, inner->second, nets, unit);
      } else {
        add_cell(instance, nets, unit);
      }
    }
    return nets;
  }

  void add_instance(const BlifModule::Instance& instance, const BlifModule& module,
                    const std::vector<Net>& outer, int unit) {
    const std::string name = plain_module_name(std::string(instance.type));
    if (name == "ram") {
      Netlist::Memory memory{{}, unit};
      for (const auto& [bit, net] : instance.connections)
        add_port_bit(memory.ports, bit, outer[net]);
      flat_.memories.push_back(std::move(memory));
      return;
    }
    if (unit == std::ssize(units_))
      unit = static_cast<int>(std::ranges::find(units_, name, &Part::module) - units_.begin());
    const std::vector<Net> inner = add(module, unit);
    for (const auto& [bit, net] : instance.connections)
      join(inner[module.nets.at(bit)], outer[net]);
  }

  void add_cell(const BlifModule::Instance& instance, const std::vector<Net>& nets, int unit) {
    const auto found = library_.cells.find(instance.type);
    if (found == library_.cells.end())
      throw RunError("the netlist has the cell {}, and the library has none", instance.type);
    const CellModel& model = found->second;
    const std::size_t first = flat_.pins.size();
    flat_.cells.push_back({&model, static_cast<std::uint32_t>(first), unit});
    flat_.pins.resize(first + model.pins.size(), Netlist::kOpen);
    for (const auto& [pin, net] : instance.connections) {
      const int index = model.find_pin(pin);
      if (index < 0) throw RunError("the library's cell {} has no pin {}", model.name, pin);
      flat_.pins[first + index] = nets[net];
    }
  }

  Netlist& flat_;
  const BlifModules& modules_;
  const std::vector<Part>& units_;
  const CellModels& library_;
  std::vector<Net> same_as_ = {Netlist::kLow, Netlist::kHigh, Netlist::kOpen};
};

}  // namespace

Netlist::Netlist(std::string_view blif, const std::string& top, const std::vector<Part>& units,
                 const CellModels& library)
    : unit_count(static_cast<int>(units.size()) + 1) {
  const BlifModules modules = read_blif(blif);
  if (!modules.contains(top)) throw RunError("the netlist has no module {}", top);
  Flattener(*this, modules, units, library).add_top(modules.at(top));
}

}  // namespace cubesim::synth
