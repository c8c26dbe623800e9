// One port of the memory controller. A request goes in, waits in order for as long as the memory
// takes over it, and comes out unchanged. The unit after it then moves the data.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "memory/access.hpp"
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

  /// Cycles in which the oldest request could have left, had the memory answered it.
  std::uint64_t waiting = 0;

 private:
  std::string name_;
};

/// Its ports are NAME and NAME_done.
template <class Item>
class GateFor final : public Gate {
 public:
  /// Is called as a request is taken. It may point the item at a copy of any lanes that it has.
  using Describe = std::function<Access(Item&)>;

  GateFor(sim::Unit& owner, const std::string& name, int depth, Describe describe)
      : Gate(name),
        in(owner, name),
        out(owner, name + "_done"),
        describe_(std::move(describe)),
        depth_(depth),
        slots_(depth + 1) {}

  sim::Input<Item> in;
  sim::Output<Item> out;

  State look() override {
    const bool full = held_ == depth_;
    const Slot& oldest = slots_[oldest_];
    const bool done = held_ > 0 && oldest.done <= in.owner().now();
    const bool left = out.offer(done ? &oldest.item : nullptr) && done;
    if (left) {
      waiting += oldest.done - std::min(oldest.done, std::max(oldest.taken, last_left_) + 1);
      last_left_ = in.owner().now();
      oldest_ = after(oldest_);
      --held_;
    } else if (held_ > 0 && !done) {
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
    slots_[newest_].taken = in.owner().now();
    slots_[newest_].done = cycle;
    newest_ = after(newest_);
    ++held_;
  }

 private:
  struct Slot {
    Item item{};
    sim::Cycle taken = 0;
    sim::Cycle done = 0;
  };
  [[nodiscard]] int after(int slot) const { return slot == depth_ ? 0 : slot + 1; }

  Describe describe_;
  int depth_;
  std::vector<Slot> slots_;  ///< One more, which keeps the item that left for observers.
  int oldest_ = 0;
  int newest_ = 0;
  int held_ = 0;
  sim::Cycle last_left_ = 0;
  const Item* offered_ = nullptr;
};

}  // namespace cubesim::memory
