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

class VerilatedVar;

namespace cubesim::cosim {

/// A signal, as elements of up to 32 bits. It may be spread over slices, a lane in each.
class Wire {
 public:
  Wire() = default;
  Wire(std::vector<void*> slices, int element_bits, bool sliced, int elements, std::string name)
      : slices_(std::move(slices)),
        bits_(element_bits),
        sliced_(sliced),
        elements_(elements),
        name_(std::move(name)) {}

  // These throw RunError for an element beyond the signal's end.
  [[nodiscard]] std::uint32_t get(int element = 0) const;
  /// One that is not spread goes to every slice.
  void set(int element, std::uint32_t value) const;
  void set(std::uint32_t value) const { set(0, value); }
  /// Sets the first `count` elements to `value(element)`.
  template <class Value>
  void set_each(int count, Value value) const {
    for (int element = 0; element < count; ++element) {
      set(element, static_cast<std::uint32_t>(value(element)));
    }
  }
  /// Whether a one-bit signal is high in any slice.
  [[nodiscard]] bool any() const;

 private:
  void require(int element) const;

  std::vector<void*> slices_;
  int bits_ = 0;
  bool sliced_ = false;
  int elements_ = 0;
  std::string name_;
};

class Verilog {
 public:
  Verilog(const BuiltModule& module, int slices);

  [[nodiscard]] bool has(const std::string& port) const;
  /// `path` is a port's name, or instance.name for a signal further in. With `each_lane`, the
  /// elements are the slices, if there are several.
  [[nodiscard]] Wire wire(const std::string& path, int element_bits = 1,
                          bool each_lane = false) const;

  /// A port as each slice has it.
  [[nodiscard]] std::vector<Wire> wires_of_slices(const std::string& port, int element_bits) const;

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
