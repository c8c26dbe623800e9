// A Verilated module, or several slices of one side by side, with its signals reached by name.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "base/span.hpp"
#include "cosim/catalogue.hpp"
#include "sim/probe.hpp"
#include "wires/wire.hpp"

class VerilatedVar;

namespace cubesim::cosim {

using wires::Wire;

class Verilog final : public wires::Signals {
 public:
  Verilog(const BuiltModule& module, int slices);

  [[nodiscard]] bool has(const std::string& port) const override;
  /// `path` is a port's name, or instance.name for a signal further in. With `each_lane`, the
  /// elements are the slices, if there are several.
  [[nodiscard]] Wire wire(const std::string& path, int element_bits = 1,
                          bool each_lane = false) const override;

  [[nodiscard]] std::vector<Wire> wires_of_slices(const std::string& port,
                                                  int element_bits) const override;

  /// Names a clock besides clk_i.
  const Wire& add_clock(const std::string& name) { return clocks_.emplace_back(wire(name)); }

  /// Throws VerilogStopped.
  void evaluate();
  /// With the clocks low.
  void settle();
  /// A whole cycle of clk_i, outside simulated time.
  void step();
  /// With an edge of every clock.
  void reset();

  /// The signals of signals.vlt, under `scope`. Lanes outside the list's are left out.
  void add_probes(sim::ProbeList& probes, const std::string& scope) const;

 private:
  /// The signal of one slice. Throws RunError if there is none.
  [[nodiscard]] const VerilatedVar& find(const std::string& slice, const std::string& path) const;
  [[nodiscard]] Wire wire_in(std::span<const std::string> slices, const std::string& path,
                             int element_bits, bool sliced) const;

  std::string module_;
  std::vector<std::string> names_;
  std::vector<std::unique_ptr<Instance>> slices_;
  std::vector<Wire> clocks_;
};

}  // namespace cubesim::cosim
