#include "synth/gates/netlist.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "base/error.hpp"
#include "base/text.hpp"
#include "synth/cell_report.hpp"

namespace cubesim::synth {
namespace {

using Net = Netlist::Net;

/// One .model, with numbers of its own for its nets.
struct BlifModule {
  struct Instance {
    std::string_view type;
    std::vector<std::pair<std::string_view, Net>> connections;
  };

  Net net(std::string_view name) {
    return nets.try_emplace(name, static_cast<Net>(nets.size())).first->second;
  }

  std::unordered_map<std::string_view, Net> nets{
      {"$false", Netlist::kLow}, {"$true", Netlist::kHigh}, {"$undef", Netlist::kOpen}};
  std::vector<std::string_view> inputs;
  std::vector<std::string_view> outputs;
  std::vector<std::pair<Net, Net>> joined;
  std::vector<Instance> instances;
};

using BlifModules = std::unordered_map<std::string_view, BlifModule>;

std::string_view cut_at(std::string_view& text, char separator) {
  const std::string_view piece = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(piece.size() + 1, text.size()));
  return piece;
}

void read_blif_line(std::string_view keyword, std::string_view rest, BlifModule& module) {
  if (keyword == ".inputs" || keyword == ".outputs") {
    auto& ports = keyword == ".inputs" ? module.inputs : module.outputs;
    while (!rest.empty()) module.net(ports.emplace_back(cut_at(rest, ' ')));
  } else if (keyword == ".conn") {
    const Net from = module.net(cut_at(rest, ' '));
    module.joined.emplace_back(from, module.net(rest));
  } else if (keyword == ".subckt") {
    BlifModule::Instance& instance = module.instances.emplace_back();
    instance.type = cut_at(rest, ' ');
    while (!rest.empty()) {
      std::string_view connection = cut_at(rest, ' ');
      const std::string_view port = cut_at(connection, '=');
      instance.connections.emplace_back(port, module.net(connection));
    }
  } else if (keyword == ".latch" || (keyword == ".names" && !module.nets.contains(rest))) {
    throw RunError("the netlist has logic that is no cell of the library: {} {}", keyword, rest);
  }
}

BlifModules read_blif(std::string_view text) {
  BlifModules modules;
  BlifModule* module = nullptr;
  while (!text.empty()) {
    std::string_view line = cut_at(text, '\n');
    const std::string_view keyword = cut_at(line, ' ');
    if (keyword == ".model") module = &modules[line];
    if (module != nullptr) read_blif_line(keyword, line, *module);
  }
  return modules;
}

/// `bit` is name[index], or a name alone.
void add_port_bit(Netlist::Ports& ports, std::string_view bit, Net net) {
  std::vector<Net>& nets = ports[std::string(cut_at(bit, '['))];
  const auto index = parse_number<std::size_t>(cut_at(bit, ']')).value_or(0);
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
