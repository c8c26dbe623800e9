// The commonest unit: one input, one output, and a pipeline between them.
#pragma once

#include "sim/channel.hpp"
#include "sim/pipeline.hpp"
#include "sim/unit.hpp"

namespace cubesim::sim {

/// Times an entry that takes several cycles. It stays on the input, and is accepted in the last.
class ServiceTimer {
 public:
  explicit ServiceTimer(Unit& owner) : owner_(owner) {
    owner.at_reset([this] { reset(); });
  }

  /// Call in each tick that has an entry. `cost()` is asked once, and gives its cycles.
  /// While the unit is settling it may be asked more often, and must count nothing.
  template <class Cost>
  bool served(Cost cost) {
    if (last_cycle_ == kNever) {
      const auto cycles = static_cast<Cycle>(cost());
      if (owner_.settling()) [[unlikely]]
        return cycles == 1;
      last_cycle_ = owner_.now() + cycles - 1;
    }
    if (owner_.now() >= last_cycle_) return true;
    owner_.wake(last_cycle_);
    return false;
  }
  /// Call when the entry has been taken.
  void reset() { last_cycle_ = kNever; }
  void visit_state(StateVisitor& visitor) { visitor.cycle(last_cycle_); }

 private:
  Unit& owner_;
  Cycle last_cycle_ = kNever;
};

/// `Self` is the unit, which defines
///
///     bool process(const In& item, Out& result);
///
/// its arithmetic, done as an entry is taken; it returns whether there is a result. A unit whose
/// entries can take more than a cycle also defines
///
///     int service_cycles(const In& item);
template <class Self, class In, class Out>
class Stage : public Unit {
 public:
  Input<In> in{*this};
  Output<Out> out{*this};

  /// The most entries that are in the unit and in the channel after it.
  [[nodiscard]] int in_flight() const { return pipeline_.in_flight(); }

 private:
  friend Self;
  Stage(const sc_core::sc_module_name& name, Clock& clock, int latency)
      : Unit(name, clock), pipeline_(out, latency) {}

  Pipeline<Out> pipeline_;
  /// What an entry's cycles before its last are charged to.
  Activity serving_ = Activity::kBusy;

  void visit_own_state(StateVisitor& visitor) override {
    pipeline_.visit_state(visitor);
    timer_.visit_state(visitor);
  }

  Activity tick() final {
    const bool moves = pipeline_.offer();
    const In* item = in.peek();
    auto& self = static_cast<Self&>(*this);
    bool served = true;
    if constexpr (requires { self.service_cycles(*item); }) {
      served = item == nullptr || timer_.served([&] { return self.service_cycles(*item); });
    }
    const bool taken = in.accept(moves && served);
    if (settling()) return Activity::kIdle;
    if (taken) timer_.reset();
    if (moves) pipeline_.shift(taken && self.process(*item, pipeline_.entry()));

    if (taken) return Activity::kBusy;
    if (!served) return serving_;
    return moves ? Activity::kIdle : output_stall_;
  }

  ServiceTimer timer_{*this};
  Activity output_stall_ = add_stall(kOutputStall);
};

}  // namespace cubesim::sim
