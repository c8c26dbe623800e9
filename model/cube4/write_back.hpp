// Max write-back. A beam with a voxel in reach is read from memory and waits in a queue for the
// answer; then those of its voxels that grow are written. Memory serves requests in order, on one
// port, where writes go first.
//
// The paper says that write-back has no dependencies, which holds within a triangle only. A beam
// that is still in the queue from an earlier triangle is a hazard: the new one waits for the old.
//
// A beam a cycle while no write needs the port. Requests have a latency of 1.
#pragma once

#include <cstdint>
#include <vector>

#include "cube4/fields.hpp"
#include "cube4/item_lanes.hpp"
#include "sim/pipeline.hpp"

namespace cubesim::cube4 {

class WriteBack final : public sim::Unit {
 public:
  WriteBack(const sc_core::sc_module_name& name, sim::Clock& clock, int lanes, int queue_depth,
            std::uint64_t& hazards);

  sim::Input<Densities> in{*this};
  sim::Input<Answer> answer{*this, "answer"};
  sim::Output<Request> out{*this};

 private:
  struct Entry {
    Place at;
    bool grows;  ///< Once it is answered.
  };

  sim::Activity tick() override;
  void reset() override {
    oldest_ = queued_ = answered_ = 0;
    in_hazard_ = ending_ = false;
  }
  void add_probes(sim::ProbeList& probes) const override { sim::add_field_probes(probes, out); }
  [[nodiscard]] int slot(int age) const;
  [[nodiscard]] bool is_queued(const Place& at) const;
  void send(int access, const Place& at, const std::int32_t* densities);
  void take_answer(const Answer& stored);

  sim::Pipeline<Request> pipeline_{out, 1};
  ItemLanes<Request> lanes_;
  std::uint64_t& hazards_;

  std::vector<Entry> queue_;
  RowsOf<std::int32_t> densities_;  ///< For each entry, and a last row of zeros.
  int oldest_ = 0;
  int queued_ = 0;
  int answered_ = 0;
  bool in_hazard_ = false;
  bool ending_ = false;

  sim::Activity output_stall_ = add_stall(sim::kOutputStall);
  sim::Activity port_stall_ = add_stall(kWriteBackStalls[0]);
  sim::Activity queue_stall_ = add_stall(kWriteBackStalls[1]);
  sim::Activity hazard_stall_ = add_stall(kWriteBackStalls[2]);
};

}  // namespace cubesim::cube4
