#include "sim/timeline.hpp"

#include <cmath>

namespace cubesim::sim {
namespace {

constexpr std::size_t kMostStretches = 100;

}  // namespace

Timeline::Timeline(const sc_core::sc_module_name& name, const Clock& clock,
                   const std::vector<Unit*>& units)
    : sc_module(name), clock_(clock) {
  for (const Unit* unit : units) {
    for (const Unit::Account& account : unit->accounts()) {
      if (account.role != Role::kHost) accounts_.push_back(account);
    }
  }
  SC_METHOD(look);
}

// It makes no difference whether the units have ticked in this cycle yet.
std::vector<double> Timeline::busy_before(Cycle cycle) const {
  std::vector<double> busy;
  busy.reserve(accounts_.size());
  for (const Unit::Account& account : accounts_) {
    const double scale =
        static_cast<double>(account.clock->period()) / static_cast<double>(clock_.period());
    busy.push_back(account.ledger->busy_before(static_cast<double>(cycle) / scale) * scale);
  }
  return busy;
}

void Timeline::look() {
  looks_.push_back(busy_before(clock_.present()));
  if (looks_.size() > kMostStretches) {
    for (std::size_t kept = 1; 2 * kept < looks_.size(); ++kept) looks_[kept] = looks_[2 * kept];
    looks_.resize(kMostStretches / 2 + 1);
    stretch_ *= 2;
  }
  next_look_ = clock_.present() + stretch_;
  next_trigger(sc_core::sc_time::from_value(stretch_ * clock_.period()));
}

void Timeline::report(Cycle cycles, Statistics& stats) const {
  const std::size_t count = (cycles + stretch_ - 1) / stretch_;
  const std::vector<double> last = busy_before(cycles);
  stats.add("timeline.stretch", stretch_, "cycles",
            "The length of each stretch of the timeline but the last.");
  for (std::size_t unit = 0; unit < accounts_.size(); ++unit) {
    std::vector<std::int64_t> busy(count);
    for (std::size_t stretch = 0; stretch < count; ++stretch) {
      busy[stretch] = std::llround((stretch + 1 < count ? looks_[stretch + 1] : last)[unit]) -
                      std::llround(looks_[stretch][unit]);
    }
    stats.add("timeline.busy." + accounts_[unit].name, busy, "cycles",
              "The unit's busy cycles in each stretch.");
  }
}

}  // namespace cubesim::sim
