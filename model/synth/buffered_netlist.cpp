#include "synth/buffered_netlist.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <deque>
#include <set>
#include <utility>

#include "hdl/port_trace.hpp"
#include "synth/blif.hpp"

namespace cubesim::synth {
namespace {

class BufferedWriter {
 public:
  BufferedWriter(std::string_view blif, const CellLibrary& library)
      : modules_(read_blif(blif)), library_(library) {}

  std::string text() {
    for (const auto& [name, module] : modules_) ports_of(name);
    return std::move(text_);
  }

 private:
  using Net = BlifModule::Net;
  static constexpr int kFanOut = 8;  // As within a module.

  struct Port {
    std::string name;
    int pins = 0;  ///< That an input drives, at any depth and before any buffer.
  };
  using Ports = std::map<std::string_view, Port>;
  /// An input of an instance.
  struct Load {
    Net* net;
    int pins;
  };
  struct Buffer {
    Net from;
    Net to;
  };

  /// Writes the module, after those in it, at the first call.
  const Ports& ports_of(std::string_view name) {
    if (!ports_.contains(name)) ports_[name] = write_module(name, modules_.at(name));
    return ports_.at(name);
  }

  /// Returns how many pins are left on `root`.
  static int add_tree(Net root, std::vector<Load> loads, Net& next_net,
                      std::deque<Buffer>& buffers) {
    while (true) {
      int pins = 0;
      for (const Load& load : loads) pins += load.pins;
      if (pins <= kFanOut || loads.size() == 1) return pins;
      std::vector<Load> level;
      int taken = 0;
      for (const Load& load : loads) {
        if (level.empty() || taken + load.pins > kFanOut) {
          level.push_back({&buffers.emplace_back(Buffer{root, next_net++}).from, 1});
          taken = 0;
        }
        *load.net = buffers.back().to;
        taken += load.pins;
      }
      loads = std::move(level);
    }
  }

  Ports write_module(std::string_view name, BlifModule& module) {
    std::vector<int> pins(module.nets.size());
    std::map<Net, std::vector<Load>> shared;
    for (BlifModule::Instance& instance : module.instances) {
      const Ports* ports = modules_.contains(instance.type) ? &ports_of(instance.type) : nullptr;
      for (auto& [port, net] : instance.connections) {
        if (ports == nullptr) {
          ++pins[net];
        } else if (const int inside = ports->at(port).pins; inside > 0 && net >= kConstants) {
          shared[net].push_back({&net, inside});
        }
      }
    }
    auto net_count = static_cast<Net>(module.nets.size());
    std::deque<Buffer> buffers;
    for (const auto& [net, loads] : shared) pins[net] += add_tree(net, loads, net_count, buffers);

    std::vector<std::string> names(kConstants, "1'b0");
    names[1] = "1'b1";
    while (names.size() < net_count) names.push_back(fmt::format("n{}", names.size()));
    Ports ports;
    for (const std::string_view bit : module.outputs) ports[bit] = {names[module.nets.at(bit)]};
    for (const std::string_view bit : module.inputs) {
      const Net net = module.nets.at(bit);
      const bool is_clock = hdl::PortTrace::is_clock(std::string(bit));
      if (is_clock) names[net] = bit;
      ports[bit] = {names[net], is_clock ? 0 : pins[net]};  // Clocks are ideal.
    }
    print(name, module, ports, names, buffers);
    return ports;
  }

  void print(std::string_view name, const BlifModule& module, const Ports& ports,
             const std::vector<std::string>& names, const std::deque<Buffer>& buffers) {
    const auto out = std::back_inserter(text_);
    std::set<std::string_view> port_names;
    for (const auto& [bit, port] : ports) port_names.insert(port.name);
    fmt::format_to(out, "module \\{} ({});\n", name, fmt::join(port_names, ", "));
    for (const auto bit : module.inputs) fmt::format_to(out, "input {};\n", ports.at(bit).name);
    for (const auto bit : module.outputs) fmt::format_to(out, "output {};\n", ports.at(bit).name);
    for (const auto& [from, to] : module.joined)
      fmt::format_to(out, "assign {} = {};\n", names[to], names[from]);
    int instances = 0;
    for (const BlifModule::Instance& instance : module.instances) {
      const auto inner = ports_.find(instance.type);
      fmt::format_to(out, "\\{} c{} (", instance.type, instances++);
      const char* comma = "";
      for (const auto& [port, net] : instance.connections) {
        fmt::format_to(out, "{}.{}({})", std::exchange(comma, ", "),
                       inner == ports_.end() ? port : inner->second.at(port).name, names[net]);
      }
      text_ += ");\n";
    }
    for (const auto& [from, to] : buffers) {
      fmt::format_to(out, "\\{} c{} (.{}({}), .{}({}));\n", library_.buffer, instances++,
                     library_.buffer_input, names[from], library_.buffer_output, names[to]);
    }
    text_ += "endmodule\n";
  }

  static constexpr Net kConstants = 3;
  BlifModules modules_;
  const CellLibrary& library_;
  std::map<std::string_view, Ports> ports_;
  std::string text_;
};

}  // namespace

std::string buffered_verilog(std::string_view blif, const CellLibrary& library) {
  return BufferedWriter(blif, library).text();
}

}  // namespace cubesim::synth
