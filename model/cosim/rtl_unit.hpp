// Verilog where a unit stands, or where several do. It has their ports, statistics and signals.
//
// The rising edge that ends a cycle is applied at the start of the next tick, so that between
// ticks the Verilog shows the same cycle as the model does.
#pragma once

#include <array>
#include <deque>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "cosim/choice.hpp"
#include "cosim/rtl_port.hpp"
#include "cosim/verilog.hpp"
#include "sim/field.hpp"
#include "sim/unit.hpp"

namespace cubesim::cosim {

/// What the model's unit looks like from outside.
struct UnitShape {
  std::string name;
  std::vector<std::string> inputs;
  std::vector<sim::FieldShape> output;  ///< Empty if the unit has no output port.
  std::vector<sim::Stall> stalls;       ///< In the order of their codes on state_o.
  sim::Role role = sim::Role::kDatapath;
};

template <class Item>
std::vector<sim::FieldShape> shape_of() {
  return {sim::fields<Item>().begin(), sim::fields<Item>().end()};
}

/// The top, or else the units that --rtl names. Throws InputError for one that has no shape.
std::vector<std::string> chosen_modules(const Choice& choice, const std::string& top,
                                        const std::vector<UnitShape>& shapes);

/// Throws InputError if the settings give a latency to a unit that is to be Verilog, or a depth to
/// a channel inside a top. `module` is a unit, or else the top.
void refuse_own_timing(const std::string& module, const std::vector<UnitShape>& shapes,
                       const sim::Settings& settings);

class RtlUnit final : public sim::Unit {
 public:
  using Hook = std::function<void()>;

  RtlUnit(const sc_core::sc_module_name& name, sim::Clock& clock, const BuiltModule& module,
          int slices);

  Verilog& verilog() { return verilog_; }
  [[nodiscard]] const sim::Settings& settings() const { return clock().simulation().settings(); }
  [[nodiscard]] int lanes() const { return settings().pipelines.value_or(1); }
  [[nodiscard]] wires::Side inputs() const { return side("_i"); }
  [[nodiscard]] wires::Side outputs() const { return side("_o"); }

  template <class Item>
  void add_input(const std::string& name, Writer<Item> write) {
    rtl_ports_.push_back(std::make_unique<RtlInput<Item>>(*this, verilog_, name, std::move(write)));
  }
  template <class Item>
  void add_output(Reader<Item> read, const std::string& name = "out") {
    rtl_ports_.push_back(std::make_unique<RtlOutput<Item>>(*this, verilog_, name, std::move(read)));
  }
  /// Drives a second clock input. No port may be in its domain.
  void add_clock(const std::string& wire, sim::Clock& other);
  /// `path` leads to the unit's ports: empty if the module is the unit, or else "instance.".
  void add_part(UnitShape shape, const std::string& path, const sim::Clock& domain);
  /// Follows the channel from a part to the next, inside a top, for its statistics.
  void follow_channel(const std::string& from, sim::Link link = sim::Link::kSameClock);
  /// The same for a channel to any input of any part.
  void follow_channel(const std::string& from, const std::string& to, const std::string& input,
                      sim::Link link = sim::Link::kSameClock);
  /// Drives stall_i from the random stalls of the channel after each part but the last.
  void drive_stalls();
  /// Drives one bit of stall_i from the random stalls of the channel after a part.
  void drive_stall(int bit, const std::string& from);

  // Hooks, in the order of a cycle. The middle two run at the edges of every clock, and must do
  // the same if they run twice.
  std::vector<Hook> after_own_edge;  ///< For a register outside the Verilog.
  std::vector<Hook> set_inputs;      ///< May read outputs that come from registers.
  std::vector<Hook>
      answer_outputs;       ///< May read any output. The Verilog settles again after these.
  std::vector<Hook> count;  ///< Once in each cycle of the unit's own clock.

  /// Holds an input high for the next edge of the unit's clock.
  void pulse(const Wire& wire);

  [[nodiscard]] std::uint64_t progress() const override { return Unit::progress() + starts_; }
  void list_probes(sim::ProbeList& probes) const override;
  [[nodiscard]] std::vector<Account> accounts() const override;

 private:
  class SecondDomain;
  struct Part {
    UnitShape shape;
    std::string path;
    const sim::Clock* clock;
    Wire state;
    sim::Ledger ledger;
  };

  struct InnerChannel {
    const Part* from;
    const Part* to;
    std::string input;
    sim::Link link;
    std::array<Wire, 2> push;  ///< Valid and ready.
    std::array<Wire, 2> pop;
    sim::Occupancy* occupancy;
    std::deque<sim::Cycle> offered_from;  ///< For each entry in it.
  };

  [[nodiscard]] wires::Side side(const char* suffix) const;
  [[nodiscard]] const Part& part_named(const std::string& name) const;
  sim::Activity tick() override;
  void note_transfers(const sim::Clock& domain);
  void apply_edges();
  void settle();
  /// Returns whether any part was busy.
  bool charge_parts(const sim::Clock& domain);

  Verilog verilog_;
  std::vector<std::pair<Wire, const sim::Clock*>> clocks_;
  std::unique_ptr<sim::Unit> second_domain_;
  sim::Picoseconds edges_applied_at_ = 0;
  std::vector<Wire> pulses_;
  std::vector<std::unique_ptr<RtlPort>> rtl_ports_;
  std::deque<Part> parts_;
  std::vector<InnerChannel> channels_;
  std::uint64_t starts_ = 0;  ///< Of work by a part. The channels between parts are no ports.
};

}  // namespace cubesim::cosim
