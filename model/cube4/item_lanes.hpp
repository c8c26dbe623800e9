// Storage for the lanes of a unit's items.
#pragma once

#include "cube4/datapath/items.hpp"
#include "sim/pipeline.hpp"

namespace cubesim::cube4 {

/// It is made at the first use, when the unit's channel, and so the number of items in flight, is
/// known.
template <class Item>
class ItemLanes {
 public:
  ItemLanes(const sim::Pipeline<Item>& pipeline, int lanes) : pipeline_(pipeline), lanes_(lanes) {}

  [[nodiscard]] int count() const { return lanes_; }
  Lanes next() {
    if (ring_.stride() == 0) {
      ring_ = sim::LaneRing<std::int32_t>(pipeline_.in_flight(), Item::kRows, lanes_);
    }
    return {ring_.next(), ring_.stride()};
  }

 private:
  const sim::Pipeline<Item>& pipeline_;
  int lanes_;
  sim::LaneRing<std::int32_t> ring_;
};

}  // namespace cubesim::cube4
