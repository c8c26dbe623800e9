// What was on a module's ports at each clock edge of a run. Co-simulation records it, and a netlist
// can then be given the same traffic.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace cubesim::hdl {

struct PortTrace {
  struct Port {
    std::string name;
    bool is_input;
    int bits;
    std::size_t first_bit;  ///< Within an edge's record.
  };

  /// The first bit of a record is set if the edge is one of the run's `cycles`, and not of its
  /// reset or its set-up.
  static constexpr std::size_t kCountedBit = 0;

  static bool is_clock(const std::string& port) { return port.ends_with("clk_i"); }

  /// Each port takes whole bytes of a record.
  void add_port(const std::string& name, bool is_input, int bits) {
    ports.push_back({name, is_input, bits, 8 * record_bytes});
    record_bytes += (bits + 7) / 8;
  }

  [[nodiscard]] std::size_t edges() const { return records.size() / record_bytes; }
  /// A clock's bit is set if it rises at this edge. Any other has its value from just before.
  [[nodiscard]] bool bit(std::size_t edge, std::size_t index) const {
    return (static_cast<std::uint8_t>(records[edge * record_bytes + index / 8]) >> index % 8 & 1) !=
           0;
  }

  std::vector<Port> ports;
  std::size_t record_bytes = 1;
  std::string records;
};

}  // namespace cubesim::hdl
