// A unit's pipeline registers. They move together, and all hold while the output is refused.
#pragma once

#include <cstdint>
#include <vector>

#include "base/buffer.hpp"
#include "sim/channel.hpp"

namespace cubesim::sim {

/// An item that enters in cycle c is offered on the output in cycle c + latency.
template <class T>
class Pipeline {
 public:
  Pipeline(Output<T>& out, int latency) : out_(out) {
    set_latency(latency);
    out.owner().at_reset([this] {
      for (Slot& slot : slots_) slot.valid = false;
      held_ = 0;
    });
  }

  /// Only while the pipeline is empty. The owner's parameter latency.NAME comes first.
  void set_latency(int latency) {
    const Unit& owner = out_.owner();
    latency = owner.clock().simulation().settings().own_latency(owner.basename()).value_or(latency);
    // The slot beyond the latency keeps the item on the output while the next is written.
    slots_.assign(static_cast<std::size_t>(latency) + 1, Slot{});
    entry_ = slots_.data();
    exit_ = entry_ + 1;
  }

  /// The most items that are alive at once: in here, in the channel, and with its reader.
  [[nodiscard]] int in_flight() const { return static_cast<int>(slots_.size()) + out_.depth() + 1; }

  /// Drives the output. Returns whether the registers move in this cycle; shift() must follow.
  bool offer() { return out_.offer(exit_->valid ? &exit_->item : nullptr); }

  /// Where to write the item that enters.
  T& entry() { return entry_->item; }

  void shift(bool entry_valid) {
    entry_->valid = entry_valid;
    held_ += static_cast<int>(entry_valid) - static_cast<int>(exit_->valid);
    entry_ = exit_;
    exit_ = exit_ == &slots_.back() ? slots_.data() : exit_ + 1;
    if (held_ > 0) out_.owner().stay_awake();
  }

  void visit_state(StateVisitor& visitor) const {
    const std::size_t first = exit_ - slots_.data();
    for (std::size_t age = first; age < slots_.size(); ++age) visitor.value(slots_[age].valid);
    for (std::size_t age = 0; age < first; ++age) visitor.value(slots_[age].valid);
  }

 private:
  struct Slot {
    T item{};
    bool valid = false;
  };

  Output<T>& out_;
  std::vector<Slot> slots_;
  Slot* entry_ = nullptr;
  Slot* exit_ = nullptr;
  int held_ = 0;
};

/// The lane data of a pipeline's items, used in turn.
template <class Lane>
class LaneRing {
 public:
  LaneRing() = default;
  LaneRing(int items, int rows_an_item, int lanes)
      : rows_(items * rows_an_item, lanes), step_(rows_an_item), end_(items * rows_an_item) {}

  /// The first row of the next item. Its other rows follow at stride().
  Lane* next() {
    row_ = row_ + step_ == end_ ? 0 : row_ + step_;
    return rows_[row_];
  }
  [[nodiscard]] std::ptrdiff_t stride() const { return rows_.stride(); }

 private:
  RowsOf<Lane> rows_;
  int step_ = 0;
  int end_ = 0;
  int row_ = 0;
};

}  // namespace cubesim::sim
