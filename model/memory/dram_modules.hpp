// The DRAM behind every module: which bursts a request needs, and when their data comes.
//
// For each port a module holds the burst last read, which answers further reads from it, and
// gathers writes until one goes to another burst.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "memory/access.hpp"
#include "memory/address_trace.hpp"
#include "memory/dram_monitor.hpp"
#include "memory/dram_scheduler.hpp"
#include "memory/voxel_addresses.hpp"
#include "sim/simulation.hpp"

namespace cubesim::memory {

class DramModules {
 public:
  /// Throws InputError if the part or a trace does not suit the machine.
  DramModules(const Settings& settings, const sim::Clock& clock, int voxel_bytes, int grain = 1);
  DramModules(const DramModules&) = delete;
  DramModules& operator=(const DramModules&) = delete;

  void add_port();
  void lay_out(Address size, const Mapping& mapping);

  /// `modules` are those of the row's voxels, and `cycles` its time at the busiest of them.
  /// Returns the first cycle in which the bursts that it starts are done, or kNever if the
  /// scheduler has yet to decide that. Those that it shares are an earlier request's.
  sim::Cycle serve(int port, const Access& access, std::span<const std::uint16_t> modules,
                   int cycles, sim::Cycle now);
  /// Whether the latest request started any.
  [[nodiscard]] bool started_bursts() const { return started_; }

  /// The first cycle in which decide() may have news, or kNever.
  [[nodiscard]] sim::Cycle next_decision() const { return next_decision_; }
  /// Lets the schedulers decide all that happens before this cycle.
  void decide(sim::Cycle now);
  /// Takes what serve() could not return, for the port's oldest such request, once it is known.
  std::optional<sim::Cycle> take_decided(int port);

  [[nodiscard]] int burst_voxels() const { return 1 << burst_shift_; }
  [[nodiscard]] double peak_bytes_per_second() const { return part_.peak_bytes_per_second(); }
  void add_probes(sim::ProbeList& probes) const;
  /// Closes the trace. `stats` must have the run's seconds already.
  void conclude(Statistics& stats);

 private:
  static constexpr std::int64_t kNone = -1;
  static constexpr int kPortBits = 16;  ///< A tag has them below the ticket's number.

  /// A port's requests that wait for the schedulers' decisions, from the oldest on.
  struct Tickets {
    std::deque<Scheduler::Outcome> open;
    std::uint64_t closed = 0;
  };

  [[nodiscard]] DramClock clock_at(sim::Cycle cycle) const;
  [[nodiscard]] sim::Cycle cycle_at(DramClock clock) const;
  /// Of a port's first module, in held_.
  [[nodiscard]] std::size_t first_slot(int port, bool write) const;
  void serve_lanes(std::size_t first, const Access& access, std::span<const std::uint16_t> modules,
                   int cycles, sim::Cycle now);
  void touch(std::size_t slot, int module, std::int64_t address, bool write, DramClock arrival);
  void send(int module, const Burst& burst);
  void release(int port, DramClock arrival);
  void advance(int module, DramClock limit);
  void part_ways();

  DramPart part_;
  const LayoutKind& layout_;
  const sim::Clock& clock_;
  int modules_;
  int grain_;
  int burst_shift_;  ///< From voxels to bursts.
  VoxelAddresses addresses_;
  /// While every request has given all modules the same address, one stands for all.
  std::vector<std::unique_ptr<Scheduler>> schedulers_;

  /// A burst for each port, for reading and for writing, for each module.
  std::vector<std::int64_t> held_;
  std::size_t mask_words_;
  std::vector<std::uint64_t> wanted_masks_;  ///< The voxels of each that have been asked for.
  std::uint64_t wanted_ = 0;
  std::uint64_t bursts_ = 0;
  std::vector<int> rounds_;

  // Of the request in hand.
  std::uint64_t tag_ = 0;
  Scheduler::Outcome outcome_;
  bool started_ = false;

  std::vector<Tickets> tickets_;
  std::vector<Completion> completions_;
  sim::Cycle next_decision_ = sim::kNever;

  std::optional<AddressTrace> trace_;
  std::unique_ptr<DramMonitor> monitor_;
};

}  // namespace cubesim::memory
