// The wires of each item, and each unit's stalls: what the model and the Verilog have in common.
#pragma once

#include <array>

#include "cube4/datapath/items.hpp"
#include "sim/field.hpp"
#include "sim/ledger.hpp"
#include "sim/pipeline.hpp"

namespace cubesim::sim {

template <>
const Fields<cube4::ScanBox>& fields();
template <>
const Fields<cube4::PlaneSteps>& fields();
template <>
const Fields<cube4::Step>& fields();
template <>
const Fields<cube4::Distances>& fields();
template <>
const Fields<cube4::Nearest>& fields();
template <>
const Fields<cube4::Densities>& fields();
template <>
const Fields<cube4::Request>& fields();
template <>
const Fields<cube4::Answer>& fields();

}  // namespace cubesim::sim

namespace cubesim::cube4 {

/// After the output stall, in the order of their codes in cube4_pkg.
inline constexpr std::array kWriteBackStalls = {
    sim::Stall{"port", sim::Blame::kSelf,
               "Cycles in which a read waited while a write had the memory's port."},
    sim::Stall{"queue", sim::Blame::kSelf, "Cycles in which a read waited for room in the queue."},
    sim::Stall{"hazard", sim::Blame::kSelf,
               "Cycles in which a beam waited for an earlier triangle's write to it."}};

/// Storage for the lanes of a unit's items. It is made at the first use, when the unit's channel,
/// and so the number of items in flight, is known.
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
