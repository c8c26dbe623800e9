// The host on the pins of cube3_chip: the manager of its AXI4-Lite port, and the source of its
// stream of rays' constants.
#pragma once

#include "cosim/rtl_unit.hpp"
#include "cube3/host/chip_driver.hpp"

namespace cubesim::cosim {

/// Drives a ray's constants on the inputs whose names start with `prefix`.
Writer<cube3::RayConstants> ray_constants_writer(const Verilog& verilog, const std::string& prefix);

class ChipHost {
 public:
  /// `side` is the Verilog's Side.
  ChipHost(RtlUnit& unit, int side);
  ChipHost(const ChipHost&) = delete;
  ChipHost& operator=(const ChipHost&) = delete;

  /// Clocks the chip, outside simulated time, until it starts its units, and returns the cycles
  /// that took. The pass starts with the unit's next cycle. Throws RunError if the chip refuses a
  /// write or does not start.
  sim::Cycle load(const cube3::Pass& pass, const cube3::Program& program);

 private:
  /// One of the two channels of a write.
  struct WriteChannel {
    Wire valid;
    Wire ready;
    Wire payload;
  };

  void write(std::uint32_t address, std::uint32_t data);
  /// One cycle of loading. `waited` counts those since the chip last did what was `awaited`.
  void step(int waited, const char* awaited);
  void offer_ray();
  void stream_after_edge();

  RtlUnit& unit_;
  int side_;
  std::array<WriteChannel, 2> channels_;  ///< The address and the data.
  Wire response_valid_;
  Wire response_;
  Wire start_;
  sim::Cycle cycles_ = 0;
  std::deque<std::uint32_t> unanswered_;  ///< Addresses.

  Wire ray_valid_;
  Wire ray_ready_;
  Writer<cube3::RayConstants> write_ray_;
  const cube3::Pass* pass_ = nullptr;
  std::int64_t ray_ = 0;    ///< The one on offer.
  bool ray_taken_ = false;  ///< At the coming edge.
};

}  // namespace cubesim::cosim
