// A hardware unit: a SystemC module that its clock ticks once a cycle, for all its lanes.
//
// A unit sleeps unless something can change. Its ports wake it when an entry or a free slot that
// it waited for arrives, and in the cycle after each transfer. For anything else, such as a timer,
// tick() calls wake(). Cycles slept through are charged to what tick() last returned.
#pragma once

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <systemc>
#include <vector>

#include "sim/clock.hpp"
#include "sim/ledger.hpp"
#include "sim/probe.hpp"
#include "sim/state_visitor.hpp"

namespace cubesim::sim {

class Port;

/// Only a datapath unit can be named as the bottleneck. A host gets no statistics at all.
enum class Role : std::uint8_t { kDatapath, kControl, kHost };

class Unit : public sc_core::sc_module {
 public:
  [[nodiscard]] Clock& clock() const { return clock_; }
  /// The cycle of the unit's latest tick.
  [[nodiscard]] Cycle now() const { return now_; }
  [[nodiscard]] const std::vector<Port*>& ports() const { return ports_; }

  /// Asks for a tick in `cycle`, which must lie ahead, or sooner. Lapses at the next tick.
  void wake(Cycle cycle) {
    if (cycle >= wake_at_) return;
    wake_at_ = cycle;
    clock_.request(cycle);
  }

  /// wake(), for a wait that may be long: until then, stillness is no deadlock.
  void sleep_until(Cycle cycle) {
    wake(cycle);
    awaited_ = std::max(awaited_, cycle);
  }
  [[nodiscard]] Cycle wakes_at() const { return wake_at_; }
  [[nodiscard]] Cycle awaited() const { return awaited_; }

  /// From within tick(): asks for the next cycle too.
  void stay_awake() { wake_at_ = now_ + 1; }

  /// Drives the ports as tick() would in `cycle`, and makes no transfer and no change of state.
  /// Pins need this, since their ready signals must be out before the clock's edge.
  void settle(Cycle cycle) {
    now_ = cycle;
    settling_ = true;
    tick();
    settling_ = false;
  }
  /// If so, tick() must return once it has driven its ports.
  [[nodiscard]] bool settling() const { return settling_; }

  /// Shows all that decides the unit's timing, and its counters, with those of the channels after
  /// it. A unit with state of its own adds that in visit_own_state().
  void visit_state(StateVisitor& visitor);

  /// For a part of the unit, such as a pipeline, that Simulation::reset() must empty.
  void at_reset(std::function<void()> empty) { resets_.push_back(std::move(empty)); }

  /// Grows whenever something moves, on a port or inside.
  [[nodiscard]] virtual std::uint64_t progress() const;

  /// The port of this name, which must have this type.
  template <class Kind>
  Kind& port(std::string_view name) {
    if (auto* found = dynamic_cast<Kind*>(&find_port(name))) return *found;
    throw std::logic_error(basename() + ("." + std::string(name)) + " is a port of another kind");
  }

  /// Adds the state and the handshakes, then what add_probes() adds.
  virtual void list_probes(ProbeList& probes) const;

  struct Account {
    std::string name;
    const Ledger* ledger;
    Role role;
    const Clock* clock;
  };
  /// What stands under `units` in the statistics. A module that holds several units has several.
  [[nodiscard]] virtual std::vector<Account> accounts() const {
    return {{basename(), &ledger_, role_, &clock_}};
  }

  /// For a unit that runs as Verilog: the part of its work that C++ does, in words.
  std::string left_to_model;

 protected:
  Unit(const sc_core::sc_module_name& name, Clock& clock, Role role = Role::kDatapath);

  /// One cycle: looks at the ports, makes its transfers and moves to the next state.
  virtual Activity tick() = 0;
  /// Drops the job, and whatever else the ports, pipelines and timers do not hold.
  virtual void reset() {}
  virtual void visit_own_state(StateVisitor& /*visitor*/) {}
  virtual void add_probes(ProbeList& /*probes*/) const {}

  Activity add_stall(const Stall& stall) { return ledger_.add_stall(stall); }

 private:
  friend class Port;
  friend class Clock;
  friend class Simulation;
  friend class Repeats;
  void clear();
  /// Returns whether it has asked for the next cycle too.
  bool tick_if_awake(Cycle cycle) {
    if (wake_at_ > cycle) return false;
    now_ = cycle;
    wake_at_ = kNever;
    ledger_.charge(cycle, tick());
    return wake_at_ == cycle + 1;
  }
  [[nodiscard]] Port& find_port(std::string_view name) const;

  Clock& clock_;
  Role role_;
  bool settling_ = false;
  Cycle now_ = 0;
  Cycle wake_at_ = kNever;
  Cycle awaited_ = 0;
  Cycle skips_until_ = 0;
  Ledger ledger_;
  std::vector<Port*> ports_;
  std::vector<std::function<void()>> resets_;
};

}  // namespace cubesim::sim
