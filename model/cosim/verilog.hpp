// A Verilated module, or several slices of one side by side, with its signals reached by name.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "base/span.hpp"
#include "cosim/catalogue.hpp"
#include "sim/probe.hpp"

namespace cubesim::cosim {

/// A signal, as elements of up to 32 bits. It may be spread over slices, a lane in each.
class Wire {
 public:
  Wire() = default;
  Wire(std::vector<void*> slices, int element_bits, bool sliced)
      : slices_(std::move(slices)), bits_(element_bits), sliced_(sliced) {}

  [[nodiscard]] std::uint32_t get(int element = 0) const;
  /// One that is not spread goes to every slice.
  void set(int element, std::uint32_t value) const;
  void set(std::uint32_t value) const { set(0, value); }
  /// Whether a one-bit signal is high in any slice.
  [[nodiscard]] bool any() const;

 private:
  std::vector<void*> slices_;
  int bits_ = 0;
  bool sliced_ = false;
};

class Verilog {
 public:
  Verilog(const BuiltModule& module, int slices);

  [[nodiscard]] bool has(const std::string& port) const;
  /// `path` is a port's name, or instance.name for a signal further in. With `each_lane`, the
  /// elements are the slices, if there are several.
  [[nodiscard]] Wire wire(const std::string& path, int element_bits = 1,
                          bool each_lane = false) const;

  /// Lets the inputs take effect. Throws RunError if an assertion has failed.
  void settle();
  /// The rising edge. The clock falls again with the next settle().
  void clock();
  /// Holds the module in reset for some cycles, and calls `each_cycle` before each edge.
  void reset(
      int cycles = 1, const std::function<void(int)>& each_cycle = [](int) {});

  /// Every port and register, under `scope`. Lanes outside the list's are left out.
  void add_probes(sim::ProbeList& probes, const std::string& scope) const;

 private:
  std::string module_;
  std::vector<std::string> names_;
  std::vector<std::unique_ptr<Instance>> slices_;
  Wire clock_;
};

}  // namespace cubesim::cosim
