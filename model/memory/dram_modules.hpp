// The DRAM behind every module: where a voxel lies in it, and when its data comes.
//
// A module keeps its voxels in raster order. For each port it holds the burst last read, which
// answers further reads from it, and gathers writes until one goes to another burst.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "memory/access.hpp"
#include "memory/address_trace.hpp"
#include "memory/dram_scheduler.hpp"
#include "sim/simulation.hpp"

namespace cubesim::memory {

class DramModules {
 public:
  /// Throws InputError if the part or the trace does not suit the machine.
  DramModules(const Settings& settings, const sim::Clock& clock, int voxel_bytes);
  DramModules(const DramModules&) = delete;
  DramModules& operator=(const DramModules&) = delete;

  void add_port() { held_.resize(held_.size() + modules_); }
  void lay_out(Address size, const Mapping& mapping);

  /// `modules` are those of the row's voxels, and `cycles` its time at the busiest of them.
  /// Returns the first cycle in which all its data is there.
  sim::Cycle serve(int port, const Access& access, std::span<const std::uint16_t> modules,
                   int cycles, sim::Cycle now);

  [[nodiscard]] double peak_bytes_per_second() const { return part_.peak_bytes_per_second(); }
  /// Closes the trace. `stats` must have the run's seconds already.
  void conclude(Statistics& stats);

 private:
  static constexpr std::int64_t kNone = -1;
  struct Held {
    std::int64_t read = kNone;
    DramClock read_ready = 0;
    std::int64_t written = kNone;
  };

  [[nodiscard]] DramClock clock_at(sim::Cycle cycle) const;
  DramClock read_plain_row(Held* held, const Access& access, std::span<const std::uint16_t> modules,
                           DramClock arrival);
  DramClock serve_lanes(Held* held, const Access& access, std::span<const std::uint16_t> modules,
                        int cycles, sim::Cycle now);
  DramClock touch(Held& held, int module, std::int64_t word, bool write, DramClock arrival);
  DramClock transfer(int module, std::int64_t burst, bool write, DramClock arrival);
  /// The word of a row's first voxel, but for its x.
  [[nodiscard]] std::int64_t word_of_row(const Access& access) const;
  void part_ways();

  DramPart part_;
  const sim::Clock& clock_;
  int modules_;
  int burst_shift_;  ///< From words to bursts.
  /// While every request has given all modules the same address, one stands for all.
  std::vector<DramScheduler> schedulers_;
  std::vector<Held> held_;  ///< For each port, for each module.
  std::vector<int> rounds_;
  std::vector<int> columns_;  ///< For each x, its place in a module's part of a row.
  std::int64_t row_words_ = 0;
  std::int64_t slice_words_ = 0;
  std::int64_t buffer_words_ = 0;
  std::optional<AddressTrace> trace_;
};

}  // namespace cubesim::memory
