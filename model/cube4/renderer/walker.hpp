// Asks the memory for a box of voxels, a partial beam a cycle, beam by beam and slice by slice.
#pragma once

#include "memory/row_walk.hpp"
#include "sim/channel.hpp"
#include "sim/unit.hpp"

namespace cubesim::cube4::renderer {

inline void add_request_probes(sim::ProbeList& probes, const sim::Output<memory::RowItem>& out) {
  for (int axis = 0; axis < 3; ++axis) {
    probes.add_field(out, {"xyz"[axis], '_', 'o'}, 16,
                     [axis](const memory::RowItem& item) { return item.row.start[axis]; });
  }
  probes.add_field(out, "count_o", 16, [](const memory::RowItem& item) { return item.row.count; });
}

class Walker : public sim::Unit {
 public:
  Walker(const sc_core::sc_module_name& name, sim::Clock& clock)
      : Unit(name, clock, sim::Role::kControl) {}

  void start(const memory::RowWalk& walk) { sender_.start(walk); }

  sim::Output<memory::RowItem> out{*this};

 protected:
  sim::Activity tick() override {
    if (sender_.send()) return sim::Activity::kBusy;
    return sender_.has_more() ? output_stall_ : sim::Activity::kIdle;
  }

 private:
  void reset() override { sender_.stop(); }
  void add_probes(sim::ProbeList& probes) const override { add_request_probes(probes, out); }

  memory::RowSender<sim::Output<memory::RowItem>> sender_{out};
  sim::Activity output_stall_ = add_stall(sim::kOutputStall);
};

}  // namespace cubesim::cube4::renderer
