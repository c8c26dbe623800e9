// Verilog where a unit stands, or where several do. It has their ports, statistics and signals.
//
// The rising edge that ends a cycle is applied at the start of the next tick, so that between
// ticks the Verilog shows the same cycle as the model does.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "cosim/rtl_port.hpp"
#include "cosim/verilog.hpp"
#include "sim/unit.hpp"

namespace cubesim::cosim {

/// What the model's unit looks like from outside.
struct UnitShape {
  std::string name;
  std::vector<std::string> inputs;
  std::vector<sim::FieldShape> output;
  std::vector<sim::Stall> stalls;  ///< In the order of their codes on state_o.
};

template <class Item>
std::vector<sim::FieldShape> shape_of() {
  return {sim::fields<Item>().begin(), sim::fields<Item>().end()};
}

class RtlUnit final : public sim::Unit {
 public:
  RtlUnit(const sc_core::sc_module_name& name, sim::Clock& clock, const BuiltModule& module,
          int slices);

  Verilog& verilog() { return verilog_; }

  template <class Item>
  void add_input(const std::string& name) {
    rtl_ports_.push_back(std::make_unique<RtlInput<Item>>(*this, verilog_, name, lanes()));
  }
  template <class Item>
  void add_output() {
    rtl_ports_.push_back(
        std::make_unique<RtlOutput<Item>>(*this, verilog_, lanes(), settings().channel_depth));
  }
  /// `path` leads to the unit's ports: empty if the module is the unit, or else "instance.".
  void add_part(UnitShape shape, const std::string& path);

  /// Hooks for each cycle: one to set further inputs, and one to look at the settled outputs.
  void before_settling(std::function<void()> hook) { before_.push_back(std::move(hook)); }
  void after_settling(std::function<void()> hook) { after_.push_back(std::move(hook)); }

  void list_probes(sim::ProbeList& probes) const override;
  [[nodiscard]] std::vector<Account> accounts() const override;

 private:
  struct Part {
    UnitShape shape;
    std::string path;
    Wire state;
    sim::Ledger ledger;
  };

  sim::Activity tick() override;
  [[nodiscard]] const sim::Settings& settings() const { return clock().simulation().settings(); }
  [[nodiscard]] int lanes() const { return settings().pipelines.value_or(1); }

  Verilog verilog_;
  std::vector<std::unique_ptr<RtlPort>> rtl_ports_;
  std::deque<Part> parts_;
  std::vector<std::function<void()>> before_;
  std::vector<std::function<void()>> after_;
};

}  // namespace cubesim::cosim
