#include "cube4/write_back.hpp"

#include <algorithm>

#include "base/error.hpp"

namespace cubesim::cube4 {

WriteBack::WriteBack(const sc_core::sc_module_name& name, sim::Clock& clock, int lanes,
                     int queue_depth, std::uint64_t& hazards)
    : Unit(name, clock),
      lanes_(pipeline_, lanes),
      hazards_(hazards),
      queue_(queue_depth),
      densities_(queue_depth + 1, lanes) {}

int WriteBack::slot(int age) const {
  const auto depth = static_cast<int>(queue_.size());
  return oldest_ + age < depth ? oldest_ + age : oldest_ + age - depth;
}

bool WriteBack::is_queued(const Place& at) const {
  for (int age = 0; age < queued_; ++age) {
    const Place& other = queue_[slot(age)].at;
    if (((other[0] ^ at[0]) | (other[1] ^ at[1]) | (other[2] ^ at[2])) == 0) return true;
  }
  return false;
}

void WriteBack::send(int access, const Place& at, const std::int32_t* densities) {
  const Lanes lanes = lanes_.next();
  pipeline_.entry() = {access, at, lanes};
  std::copy_n(densities, lanes_.count(), lanes[0]);
}

// Leaves in the queue only the densities that beat what is stored.
void WriteBack::take_answer(const Answer& stored) {
  const int awaited = slot(answered_++);
  std::int32_t* densities = densities_[awaited];
  std::int32_t any = 0;
  for (int lane = 0, count = lanes_.count(); lane < count; ++lane) {
    densities[lane] = densities[lane] > stored.lanes[0][lane] ? densities[lane] : 0;
    any |= densities[lane];
  }
  queue_[awaited].grows = any != 0;
}

sim::Activity WriteBack::tick() {
  const bool port_free = pipeline_.offer();
  const Densities* beam = in.peek();
  const std::int32_t* densities = beam != nullptr ? beam->lanes[Densities::kDensity] : nullptr;

  // All decisions are made on the registers as the cycle found them.
  const bool wants_write = answered_ > 0 && queue_[oldest_].grows;
  const bool writes = wants_write && port_free;
  const bool retires = answered_ > 0 && (port_free || !wants_write);
  const bool wants_read =
      beam != nullptr && std::any_of(densities, densities + lanes_.count(), std::identity());
  const bool collides = wants_read && is_queued(beam->at);
  const bool full = queued_ == static_cast<int>(queue_.size());
  const bool reads = wants_read && !collides && !full && !wants_write && port_free;
  const bool ends = ending_ && queued_ == 0 && port_free;
  const bool taken = in.accept(reads || !wants_read);
  const Answer* stored = answer.peek();
  const bool answered = answer.accept(true);
  if (settling()) return sim::Activity::kIdle;
  if (answered && answered_ == queued_) [[unlikely]]
    throw RunError("write_back is sent an answer, and has no read under way");

  if (writes) send(kAccessWrite, queue_[oldest_].at, densities_[oldest_]);
  if (ends) send(kAccessEnd, {}, densities_[static_cast<int>(queue_.size())]);
  if (reads) {
    send(kAccessRead, beam->at, densities);
    queue_[slot(queued_)].at = beam->at;
    std::copy_n(densities, lanes_.count(), densities_[slot(queued_++)]);
  }
  if (port_free) pipeline_.shift(writes || reads || ends);
  if (answered) take_answer(*stored);
  if (retires) {
    oldest_ = slot(1);
    --queued_;
    --answered_;
    stay_awake();
  }
  hazards_ += collides && !in_hazard_ ? 1 : 0;
  in_hazard_ = collides;
  ending_ = ending_ ? !ends : taken && beam->ends_pass != 0;

  if (beam == nullptr) return sim::Activity::kIdle;
  if (taken) return sim::Activity::kBusy;
  if (!port_free) return output_stall_;
  if (collides) return hazard_stall_;
  return wants_write ? port_stall_ : queue_stall_;
}

}  // namespace cubesim::cube4
