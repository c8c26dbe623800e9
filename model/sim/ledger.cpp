#include "sim/ledger.hpp"

#include <algorithm>
#include <cmath>

#include "sim/probe.hpp"

namespace cubesim::sim {

std::uint64_t Ledger::current_letters() const {
  return letters_of(current());
}

Activity Ledger::add_stall(const Stall& stall) {
  accounts_.push_back({stall.name, stall.blame, stall.meaning});
  return static_cast<Activity>(accounts_.size() - 1);
}

void Ledger::visit_state(StateVisitor& visitor) {
  accounts_[static_cast<std::size_t>(current_)].cycles += visitor.next - since_;
  since_ = visitor.next;
  visitor.cycle(since_);
  visitor.value(static_cast<std::uint64_t>(current_));
  for (Account& account : accounts_) visitor.counter(account.cycles);
}

double Ledger::report(const std::string& prefix, Cycle cycles, double scale,
                      Statistics& stats) const {
  const double open =
      std::max(static_cast<double>(cycles) / scale - static_cast<double>(since_), 0.0);
  // Rounding the running total, and not each account, keeps the sum whole across clocks.
  double total = 0;
  Cycle reported = 0;
  Cycle own = 0;
  Cycle busy = 0;
  for (std::size_t index = 0; index < accounts_.size(); ++index) {
    const Account& account = accounts_[index];
    const auto activity = static_cast<Activity>(index);
    total += static_cast<double>(account.cycles) + (activity == current_ ? open : 0);
    const Cycle share = static_cast<Cycle>(std::llround(total * scale)) - reported;
    reported += share;
    if (account.blame == Blame::kSelf) own += share;
    if (activity == Activity::kBusy) busy = share;
    stats.add(prefix + (activity > Activity::kBusy ? ".stalls." : ".") + account.name, share,
              "cycles", account.meaning);
  }
  const auto share_of_run = [cycles](Cycle part) {
    return static_cast<double>(part) / static_cast<double>(std::max<Cycle>(cycles, 1));
  };
  stats.add(prefix + ".utilisation", share_of_run(busy), "", "Busy cycles over all cycles.");
  return share_of_run(own);
}

}  // namespace cubesim::sim
