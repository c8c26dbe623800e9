// Charges each cycle of a unit to progress, to idleness or to one named stall.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/statistics.hpp"
#include "sim/settings.hpp"
#include "sim/state_visitor.hpp"

namespace cubesim::sim {

/// An account in a ledger. Ledger::add_stall() makes more.
enum class Activity : std::uint8_t { kIdle, kBusy };

/// Whose fault a stall is. A unit's own stalls count towards its being the bottleneck.
enum class Blame : std::uint8_t { kSelf, kOthers };

struct Stall {
  const char* name;  ///< Up to eight letters show in a waveform.
  Blame blame;
  const char* meaning;
};

inline constexpr Stall kOutputStall{"output", Blame::kOthers,
                                    "Cycles held up by a full channel after the unit."};
inline constexpr Stall kConflictStall{
    "conflict", Blame::kSelf, "Further cycles of requests that needed a module more than once."};

class Ledger {
 public:
  /// Accounts are numbered in the order in which they are added.
  Activity add_stall(const Stall& stall);

  /// From `cycle` on, until the next call, the unit does this.
  void charge(Cycle cycle, Activity activity) {
    if (activity == current_) return;
    accounts_[static_cast<std::size_t>(current_)].cycles += cycle - since_;
    since_ = cycle;
    current_ = activity;
  }

  void visit_state(StateVisitor& visitor);

  [[nodiscard]] const std::string& current() const {
    return accounts_[static_cast<std::size_t>(current_)].name;
  }

  [[nodiscard]] bool busy() const { return current_ == Activity::kBusy; }
  /// The busy cycles up to a moment that is no earlier than the latest charge.
  [[nodiscard]] double busy_before(double cycle) const {
    return static_cast<double>(accounts_[static_cast<std::size_t>(Activity::kBusy)].cycles) +
           (busy() ? cycle - static_cast<double>(since_) : 0);
  }
  /// current() as eight letters, for a waveform.
  [[nodiscard]] std::uint64_t current_letters() const;

  /// Adds the accounts under `prefix`, in cycles of the main clock, where they sum to `cycles`.
  /// One cycle of the unit's own clock lasts `scale` of those. Returns the share of the run that
  /// the unit spent on its own work: busy, or in a stall of its own making.
  double report(const std::string& prefix, Cycle cycles, double scale, Statistics& stats) const;

 private:
  struct Account {
    std::string name;
    Blame blame;
    std::string meaning;
    Cycle cycles = 0;
  };

  std::vector<Account> accounts_ = {
      {"idle", Blame::kOthers, "Cycles in which the unit had nothing to take."},
      {"busy", Blame::kSelf, "Cycles in which the unit made progress."}};
  Activity current_ = Activity::kIdle;
  Cycle since_ = 0;
};

}  // namespace cubesim::sim
