// Holds writes back until there is a batch of them, so that the data pins turn around less often.
// It stands before any scheduler.
//
// A write that is held is done at once, and the one that fills the batch is done when all are. A
// read of a burst that is held gets it from here, and a write to one replaces it.
#pragma once

#include <algorithm>
#include <utility>

#include "memory/scheduler.hpp"

namespace cubesim::memory {

class WriteBatcher final : public Scheduler {
 public:
  WriteBatcher(std::unique_ptr<Scheduler> next, int batch)
      : next_(std::move(next)), batch_(batch) {}
  [[nodiscard]] std::unique_ptr<Scheduler> clone() const override {
    auto copy = std::make_unique<WriteBatcher>(next_->clone(), batch_);
    copy->held_ = held_;
    copy->merged_ = merged_;
    return copy;
  }

  Outcome add(const Burst& burst) override {
    if (std::ranges::find(held_, burst.number) != held_.end()) {
      ++merged_;
      return {burst.arrival + 1};
    }
    if (!burst.write) return next_->add(burst);
    held_.push_back(burst.number);
    return std::ssize(held_) < batch_ ? Outcome{burst.arrival + 1}
                                      : flush(burst.arrival, burst.tag);
  }

  Outcome flush(DramClock arrival, std::uint64_t tag) override {
    Outcome all;
    for (const std::int64_t number : held_) all.include(next_->add({number, arrival, tag, true}));
    held_.clear();
    return all;
  }

  void advance(DramClock limit, std::vector<Completion>& completions) override {
    next_->advance(limit, completions);
  }
  [[nodiscard]] DramClock next_event() const override { return next_->next_event(); }
  [[nodiscard]] std::size_t backlog() const override { return next_->backlog(); }
  [[nodiscard]] const MeteredDram& dram() const override { return next_->dram(); }
  [[nodiscard]] std::uint64_t merged() const override { return merged_ + next_->merged(); }

 private:
  std::unique_ptr<Scheduler> next_;
  int batch_;
  std::vector<std::int64_t> held_;
  std::uint64_t merged_ = 0;
};

}  // namespace cubesim::memory
