// The voxel memory: p modules behind one port, which serves reads and writes in order.
//
// A request takes as many cycles as its busiest module has accesses: one, with the skewed mapping.
// A read's answer is on the output voxelizer.memory_latency cycles after the last of them.
// With a memory::External, the controller before this unit takes up some of those cycles.
#pragma once

#include "cube4/fields.hpp"
#include "cube4/item_lanes.hpp"
#include "memory/banked_memory.hpp"
#include "memory/settings.hpp"
#include "sim/stage.hpp"

namespace cubesim::cube4 {

class VoxelMemory final : public sim::Stage<VoxelMemory, Request, Answer> {
 public:
  VoxelMemory(const sc_core::sc_module_name& name, sim::Clock& clock, int lanes, int latency,
              const memory::Settings& settings);

  void start(DensityVolume& volume) { volume_ = &volume; }
  [[nodiscard]] bool done() const { return volume_ == nullptr; }
  [[nodiscard]] memory::AccessCounts counts() const { return modules_.counts(); }

 private:
  friend Stage;
  int service_cycles(const Request& request);
  bool process(const Request& request, Answer& answer);
  void add_probes(sim::ProbeList& probes) const override { sim::add_field_probes(probes, out); }

  memory::BankedMemory modules_;
  ItemLanes<Answer> lanes_;
  DensityVolume* volume_ = nullptr;
  memory::External* external_;
};

}  // namespace cubesim::cube4
