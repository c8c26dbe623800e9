// The wires of each item, and write-back's stalls: what the model and the Verilog have in common.
#pragma once

#include <array>

#include "cube4/datapath/items.hpp"
#include "sim/field.hpp"
#include "sim/ledger.hpp"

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

}  // namespace cubesim::cube4
