#include "sim/repeats.hpp"

#include "sim/simulation.hpp"

namespace cubesim::sim {

Cycle Repeats::look() {
  latest_.next = units_.front()->clock().now() + 1;
  latest_.control.clear();
  latest_.cycles.clear();
  latest_.counters.clear();
  for (Unit* unit : units_) unit->visit_state(latest_);
  visit_rest_(latest_);

  counts_.resize(latest_.counters.size());
  growth_.resize(counts_.size());
  for (std::size_t index = 0; index < counts_.size(); ++index) {
    growth_[index] = *latest_.counters[index] - counts_[index];
    counts_[index] = *latest_.counters[index];
  }
  period_ = latest_.control == earlier_.control ? latest_.next - earlier_.next : 0;
  earlier_.next = latest_.next;
  earlier_.control.swap(latest_.control);
  return period_;
}

std::uint64_t Repeats::room() const {
  const Cycle limit = units_.front()->clock().simulation().next_look();
  return limit > latest_.next ? (limit - latest_.next) / period_ : 0;
}

Cycle Repeats::skip(std::uint64_t periods) {
  for (Cycle* cycle : latest_.cycles) *cycle += periods * period_;
  for (std::size_t index = 0; index < growth_.size(); ++index)
    *latest_.counters[index] += periods * growth_[index];
  const Cycle resumes = latest_.next + periods * period_;
  for (Unit* unit : units_) unit->skips_until_ = unit->awaited_ = resumes;
  forget();
  return resumes;
}

}  // namespace cubesim::sim
