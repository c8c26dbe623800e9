// One port of the memory controller. A request goes in, waits in order for as long as the memory
// takes over it, and comes out unchanged. The unit after it then moves the data.
#pragma once

#include <deque>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "memory/access.hpp"
#include "memory/latencies.hpp"
#include "sim/channel.hpp"

namespace cubesim::memory {

class Gate {
 public:
  enum class State : std::uint8_t {
    kEmpty,          ///< No request is on offer.
    kAsking,         ///< One is, and there is room for it.
    kFullOfWaiting,  ///< There is no room, and the oldest waits for the memory,
    kFullOfDone,     ///< or for the unit after.
  };

  explicit Gate(std::string name) : name_(std::move(name)) {}
  virtual ~Gate() = default;

  [[nodiscard]] const std::string& name() const { return name_; }
  /// The first half of a cycle: offers the oldest request if it is done, and looks at the input.
  virtual State look() = 0;
  /// The second half is one of these two. After take(), done_in() must follow.
  virtual Access take() = 0;
  virtual void refuse() = 0;
  virtual void done_in(sim::Cycle cycle) = 0;
  /// After done_in(): the request must also wait for decided().
  virtual void await_decision() {}
  /// For the oldest request that waits for it: it is not done before this cycle.
  virtual void decided(sim::Cycle /*cycle*/) {}
  /// After done_in(): the request does not count towards the depth.
  virtual void do_not_count() {}

  /// Cycles in which the oldest request could have left, had the memory answered it.
  std::uint64_t waiting = 0;
  Latencies latencies;
  /// The cycles that requests spent in the queue, and the most that were in it at once.
  std::uint64_t queued_cycles = 0;
  int most_queued = 0;

 private:
  std::string name_;
};

/// Its ports are NAME and NAME_done.
template <class Item>
class GateFor final : public Gate {
 public:
  /// Is called as a request is taken. It may point the item at a copy of any lanes that it has.
  using Describe = std::function<Access(Item&)>;

  /// `room` is for the requests that count and those that do not.
  GateFor(sim::Unit& owner, const std::string& name, int depth, Describe describe, int room = 0)
      : Gate(name),
        in(owner, name),
        out(owner, name + "_done"),
        describe_(std::move(describe)),
        depth_(depth),
        room_(std::max(room, depth)),
        slots_(room_ + 1) {}

  sim::Input<Item> in;
  sim::Output<Item> out;

  State look() override {
    const bool full = counted_ == depth_ || held_ == room_;
    const Slot& oldest = slots_[oldest_];
    const bool done = held_ > 0 && !oldest.undecided && oldest.done <= in.owner().now();
    const bool left = out.offer(done ? &oldest.item : nullptr) && done;
    if (left) {
      waiting += oldest.done - std::min(oldest.done, std::max(oldest.taken, last_left_) + 1);
      last_left_ = in.owner().now();
      // It may have shared a burst with those before it.
      last_done_ = std::max(last_done_, oldest.done);
      latencies.add(last_done_ - oldest.taken);
      queued_cycles += last_left_ - oldest.taken;
      counted_ -= oldest.counts ? 1 : 0;
      oldest_ = after(oldest_);
      --held_;
    } else if (held_ > 0 && !done && !oldest.undecided) {
      in.owner().sleep_until(oldest.done);
    }
    offered_ = in.peek();
    if (offered_ == nullptr) return State::kEmpty;
    if (!full) return State::kAsking;
    return done && !left ? State::kFullOfDone : State::kFullOfWaiting;
  }

  Access take() override {
    slots_[newest_].item = *offered_;
    in.accept(true);
    return describe_(slots_[newest_].item);
  }
  void refuse() override { in.accept(false); }
  void done_in(sim::Cycle cycle) override {
    latest_ = &slots_[newest_];
    latest_->taken = in.owner().now();
    latest_->done = cycle;
    latest_->counts = true;
    newest_ = after(newest_);
    ++counted_;
    most_queued = std::max(most_queued, ++held_);
  }
  void await_decision() override {
    latest_->undecided = true;
    undecided_.push_back(latest_);
  }
  void decided(sim::Cycle cycle) override {
    Slot& slot = *undecided_.front();
    undecided_.pop_front();
    slot.undecided = false;
    slot.done = std::max(slot.done, cycle);
  }
  void do_not_count() override {
    latest_->counts = false;
    --counted_;
  }

 private:
  struct Slot {
    Item item{};
    sim::Cycle taken = 0;
    sim::Cycle done = 0;
    bool undecided = false;
    bool counts = true;
  };
  [[nodiscard]] int after(int slot) const { return slot == room_ ? 0 : slot + 1; }

  Describe describe_;
  int depth_;
  int room_;
  std::vector<Slot> slots_;  ///< One more, which keeps the item that left for observers.
  int oldest_ = 0;
  int newest_ = 0;
  int held_ = 0;
  int counted_ = 0;
  Slot* latest_ = nullptr;
  std::deque<Slot*> undecided_;
  sim::Cycle last_left_ = 0;
  sim::Cycle last_done_ = 0;
  const Item* offered_ = nullptr;
};

}  // namespace cubesim::memory
