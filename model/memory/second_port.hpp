// The frame buffer's second port, through which an acquisition device writes time steps.
//
// Step s arrives whole at s / acquisition.rate seconds. It is written in raster order, of voxels or
// of mini-blocks as the memory has them, a partial beam every acquisition.cycles_per_beam. The
// device does not wait: of the steps that arrive while one is being written, only the newest is
// written next, and it goes over a step that nobody has taken or, with one buffer, over the one
// being read. Without a rate, the device waits for a free buffer, and nothing is lost.
#pragma once

#include <array>
#include <optional>

#include "memory/controller.hpp"
#include "memory/row_walk.hpp"
#include "sim/assembly.hpp"

namespace cubesim::memory {

class SecondPort final : public sim::Unit {
 public:
  /// Buffers 0 and 1 are the second port's.
  static constexpr int kBuffers = 2;

  /// Makes one among `parts`, on a port of the controller's. Throws InputError if the series would
  /// last longer than the simulation's clock can count.
  static SecondPort& add(sim::Assembly& parts, Controller& controller,
                         const AcquisitionSettings& settings, Address size, int steps);
  SecondPort(const sc_core::sc_module_name& name, sim::Clock& clock,
             const AcquisitionSettings& settings, Address size, int steps, int grain = 1);

  // For the reader's host, between runs of the simulation. After ask(), the newest whole step is
  // the reader's as soon as there is one, which ends a run, and stays so until release().
  void ask();
  [[nodiscard]] std::optional<int> step() const { return reading_; }
  /// Asks, and simulates until there is a step.
  int await_step();
  /// Returns whether a voxel of another step was read.
  bool release();

  /// The reader's port calls this with each request that the controller takes.
  Access read(const Row& row, bool last);

  sim::Output<RowItem> out{*this};
  sim::Input<RowItem> in{*this};

 private:
  /// What a buffer holds: `step` before the frontier, in the order of writing, and `rest` from
  /// there on.
  struct Content {
    int step = -1;
    int rest = -1;
    std::int64_t frontier = 0;
  };

  sim::Activity tick() override;
  void add_probes(sim::ProbeList& probes) const override;
  void begin_step_if_due();
  bool hand_over();
  Access write(const RowItem& item);
  [[nodiscard]] std::int64_t writing_order(const Address& at) const;
  [[nodiscard]] sim::Cycle arrival(int step) const;

  AcquisitionSettings settings_;
  Address size_;
  int steps_;
  int grain_;
  double cycles_a_step_ = 0;
  RowSender<sim::Output<RowItem>> sender_{out};
  sim::Cycle port_free_from_ = 0;

  int latest_ = -1;  ///< The step that is being written, or was last.
  bool writing_ = false;
  std::optional<int> whole_;  ///< Written, and not yet the reader's.
  bool asked_ = false;
  std::optional<int> reading_;
  bool torn_ = false;
  int front_ = 0;
  int back_ = 0;
  std::array<Content, kBuffers> contents_;
  sim::Activity output_stall_ = add_stall(sim::kOutputStall);
};

/// A read of the scan: from the reader's buffer, or without a second port from the only one.
inline Access read_through(SecondPort* port, const Row& row, bool last) {
  return port != nullptr ? port->read(row, last) : Access{.row = row, .last = last};
}

}  // namespace cubesim::memory
