#include "hdl/ports.hpp"

#include <cstdlib>
#include <map>

#include "base/error.hpp"
#include "base/text.hpp"

namespace cubesim::hdl {
namespace {

struct Port {
  std::string direction;
  int bits;
};

/// A port is a line like  VL_IN16(&ray_i,15,0);
std::map<std::string, Port> ports_in(const std::string& header) {
  std::map<std::string, Port> ports;
  for (const std::string& line : split(header, "\n")) {
    const char* direction = line.starts_with("VL_INOUT") ? "inout"
                            : line.starts_with("VL_IN")  ? "input"
                            : line.starts_with("VL_OUT") ? "output"
                                                         : nullptr;
    const std::vector<std::string> fields = split(line, "&,)");
    if (direction == nullptr || fields.size() < 4) continue;
    const auto bound = [&](int field) { return parse_number<int>(fields[field]).value_or(0); };
    ports[fields[1]] = {direction, std::abs(bound(2) - bound(3)) + 1};
  }
  return ports;
}

}  // namespace

std::vector<std::string> port_differences(const std::string& our_header,
                                          const std::string& users_header) {
  const std::map<std::string, Port> ours = ports_in(our_header);
  const std::map<std::string, Port> users = ports_in(users_header);
  if (ours.empty()) throw RunError("cannot find the ports in the header that Verilator wrote");
  std::vector<std::string> differences;
  for (const auto& [name, port] : ours) {
    const auto found = users.find(name);
    if (found == users.end()) {
      differences.push_back(fmt::format("the {} {} is missing", port.direction, name));
    } else if (found->second.direction != port.direction) {
      differences.push_back(fmt::format("{} is an {}, and must be an {}", name,
                                        found->second.direction, port.direction));
    } else if (found->second.bits != port.bits) {
      differences.push_back(
          fmt::format("{} has {} bits, and must have {}", name, found->second.bits, port.bits));
    }
  }
  for (const auto& [name, port] : users) {
    if (ours.contains(name) || port.direction == "output") continue;
    differences.push_back(fmt::format("nothing would drive the new {} {}", port.direction, name));
  }
  return differences;
}

}  // namespace cubesim::hdl
