#include "memory/replay.hpp"

#include "memory/dram_report.hpp"

namespace cubesim::memory {

Replay::Replay(const DramPart& part, const DramPolicy& policy)
    : part_(part), commands_(policy.window) {
  module_.push_back(Scheduler::make(part_, policy));
}

void Replay::add(std::int64_t burst, bool write, DramClock arrival) {
  Scheduler& scheduler = *module_.front();
  const std::uint64_t number = closed_ + open_.size();
  writes_ += write ? 1 : 0;
  last_arrival_ = arrival;
  Request request{scheduler.add({burst, arrival, number, write}), kNoClock};
  if (request.outcome.pending == 0) {
    DramClock& command = commands_[number % commands_.size()];
    request.entered = std::min(std::max(arrival, command), request.outcome.done - 1);
    command = std::max(
        command, request.outcome.done - (write ? part_.cwl : part_.cl) - part_.burst_clocks());
  }
  open_.push_back(request);
  // At most two enter in a clock, so the scheduler never runs out while the trace has more.
  constexpr std::size_t kLeastBacklog = 4;
  while (scheduler.backlog() > kLeastBacklog)
    scheduler.advance(scheduler.next_event() + 1, completions_);
  take_completions();
}

void Replay::take_completions() {
  for (const auto& [tag, entered, done] : completions_) {
    if (tag - closed_ >= open_.size()) continue;  // A last batch of writes belongs to no request.
    Request& request = open_[tag - closed_];
    request.outcome.include({done, -1});
    request.entered = std::min(request.entered, entered);
  }
  completions_.clear();
  for (; !open_.empty() && open_.front().outcome.pending == 0; open_.pop_front(), ++closed_) {
    const DramClock latency = open_.front().outcome.done - open_.front().entered;
    latencies_.add(static_cast<std::uint64_t>(latency));
    queued_clocks_ += static_cast<double>(latency);
  }
}

Statistics Replay::conclude() {
  Scheduler& scheduler = *module_.front();
  scheduler.flush(last_arrival_, closed_ + open_.size());
  scheduler.drain(completions_);
  take_completions();
  const DramClock end = scheduler.dram().data_ends();

  Statistics stats;
  stats.add("seconds", static_cast<double>(end) * part_.clock_ps * 1e-12, "s",
            "Time that the hardware takes.");
  stats.add("replay.requests", closed_, "", "Requests in the trace.");
  stats.add("replay.writes", writes_, "", "Those of them that write.");
  stats.add("replay.mean_occupancy", queued_clocks_ / static_cast<double>(end), "requests",
            "Those that had entered the controller and were not done, on average.");
  stats.add("memory.peak_bytes_per_second", part_.peak_bytes_per_second(), "B/s",
            "Bandwidth with every module's data pins in use all the time.");
  report_drams(module_, end, stats);
  latencies_.report(
      "clocks", "From a request's entering the controller to its last data, on average.", stats);
  return stats;
}

}  // namespace cubesim::memory
