// A hardware unit: a SystemC module with one clocked process, for all its lanes.
//
// A unit sleeps unless something can change. Its ports wake it when an entry or a free slot that
// it waited for arrives, and in the cycle after each transfer. For anything else, such as a timer,
// tick() calls wake(). Cycles slept through are charged to what tick() last returned.
#pragma once

#include <string>
#include <systemc>
#include <vector>

#include "sim/clock.hpp"
#include "sim/ledger.hpp"
#include "sim/probe.hpp"

namespace cubesim::sim {

class Port;

/// Only a datapath unit can be named as the bottleneck. A host gets no statistics at all.
enum class Role : std::uint8_t { kDatapath, kControl, kHost };

class Unit : public sc_core::sc_module {
 public:
  [[nodiscard]] Clock& clock() const { return clock_; }
  /// The cycle of the unit's latest tick.
  [[nodiscard]] Cycle now() const { return now_; }
  [[nodiscard]] Role role() const { return role_; }
  [[nodiscard]] const Ledger& ledger() const { return ledger_; }
  [[nodiscard]] const std::vector<const Port*>& ports() const { return ports_; }

  /// Asks for a tick in `cycle`, which must lie ahead, or sooner. Lapses at the next tick.
  void wake(Cycle cycle) {
    if (cycle >= wake_at_) return;
    wake_at_ = cycle;
    clock_.request(cycle);
  }

  /// From within tick(): asks for the next cycle too.
  void stay_awake() { wake_at_ = now_ + 1; }

  /// Adds the state and the handshakes, then what add_probes() adds.
  void list_probes(ProbeList& probes) const;

 protected:
  Unit(const sc_core::sc_module_name& name, Clock& clock, Role role = Role::kDatapath);

  /// One cycle: looks at the ports, makes its transfers and moves to the next state.
  virtual Activity tick() = 0;
  virtual void add_probes(ProbeList& /*probes*/) const {}

  Activity add_stall(const std::string& name, Blame blame, const std::string& meaning) {
    return ledger_.add_stall(name, blame, meaning);
  }
  Activity add_output_stall() {
    return add_stall("output", Blame::kOthers, "Cycles held up by a full channel after the unit.");
  }

 private:
  friend class Port;
  SC_HAS_PROCESS(Unit);
  void on_edge();

  Clock& clock_;
  Role role_;
  Cycle now_ = 0;
  Cycle wake_at_ = kNever;
  Ledger ledger_;
  std::vector<const Port*> ports_;
};

}  // namespace cubesim::sim
