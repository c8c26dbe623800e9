#include "synth/blif.hpp"

#include "base/error.hpp"

namespace cubesim::synth {
namespace {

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
    const BlifModule::Net from = module.net(cut_at(rest, ' '));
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

}  // namespace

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

}  // namespace cubesim::synth
