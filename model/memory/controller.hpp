// The memory controller: the ports of all that use the voxel memory, the arbiter between them, and
// the modules with their DRAM. It decides when, and never what.
//
// One request a cycle, or in as many cycles as its busiest module has voxels. It is on its port's
// output in the cycle after that, or once the DRAM or an External has delivered. A port that has
// had memory.turn requests in a row yields the modules to the next that waits.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "memory/dram_modules.hpp"
#include "memory/gate.hpp"
#include "memory/settings.hpp"
#include "sim/unit.hpp"

namespace cubesim::memory {

class Controller final : public sim::Unit {
 public:
  /// `grain` is as in MappingShape.
  Controller(const sc_core::sc_module_name& name, sim::Clock& clock, const Settings& settings,
             int voxel_bytes, int grain = 1);

  template <class Item>
  GateFor<Item>& add_port(const std::string& name, typename GateFor<Item>::Describe describe) {
    auto gate = std::make_unique<GateFor<Item>>(*this, name, queue_depth_, std::move(describe),
                                                queue_room_);
    GateFor<Item>& added = *gate;
    clients_.push_back({std::move(gate)});
    if (dram_) dram_->add_port();
    return added;
  }
  /// The most requests that a port can hold.
  [[nodiscard]] int queue_depth() const { return queue_room_; }
  [[nodiscard]] int grain() const { return grain_; }
  [[nodiscard]] External* external() const { return external_; }

  [[nodiscard]] std::uint64_t conflicts() const { return modules_.conflicts(); }

  /// The size of each volume in the memory. Only while no request is under way.
  void lay_out(Address size);

  /// Everything under `memory`. `stats` must have the run's cycles and seconds already.
  void conclude(Statistics& stats);

 private:
  struct Client {
    std::unique_ptr<Gate> gate;
    Gate::State state = Gate::State::kEmpty;
    std::uint64_t requests = 0;
    std::uint64_t contention = 0;
  };

  sim::Activity tick() override;
  void add_probes(sim::ProbeList& probes) const override;
  /// Moves `owner_` to the port whose turn it is. Returns false if none is asking.
  bool arbitrate();
  void serve(Client& client);
  void take_decisions();
  void take_answers();
  void report_ports(Statistics& stats) const;

  int queue_depth_;
  int queue_room_;
  bool queues_bursts_;
  int window_;  ///< Of a scheduler that reorders.
  int grain_;
  int turn_;
  int voxel_bytes_;
  BankedMemory modules_;
  std::optional<DramModules> dram_;
  External* external_;
  int unanswered_ = 0;  ///< Of its requests.
  std::vector<Client> clients_;
  std::size_t owner_ = 0;
  int served_in_turn_ = 0;
  sim::Cycle free_from_ = 0;

  sim::Activity output_stall_ = add_stall(sim::kOutputStall);
  sim::Activity conflict_stall_ = add_stall(sim::kConflictStall);
  sim::Activity queue_stall_ =
      add_stall({"queue", sim::Blame::kSelf,
                 "Cycles in which a request found its port's queue full, waiting for the memory."});
};

}  // namespace cubesim::memory
