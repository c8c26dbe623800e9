// A DRAM part: what stands behind one module. That is one device, or one channel of a stack.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "params/table.hpp"

namespace cubesim::memory {

/// A data sheet's supply voltage, in volts, and its currents, in milliamperes.
struct DramSupply {
  double vdd;
  double idd0, idd2n, idd3n, idd4r, idd4w, idd5;
};

/// Times are in the part's own clocks, under their JEDEC names.
struct DramPart {
  int clock_ps;
  int bus_bits;
  int data_rate;  ///< Transfers a clock.
  int burst;      ///< Transfers a burst.
  int page_bytes;
  int groups;
  int banks;  ///< In all groups together.
  int cl, cwl, rcd, rp, ras, rtp, wr, turnaround;
  int wtr_s, wtr_l, ccd_s, ccd_l, rrd_s, rrd_l, faw, rfc, refi;
  /// With two, reads and writes have a bus apart from the commands for rows.
  int command_buses = 1;
  std::optional<DramSupply> supply = std::nullopt;

  [[nodiscard]] int burst_bytes() const { return bus_bits / 8 * burst; }
  [[nodiscard]] int bursts_a_row() const { return page_bytes / burst_bytes(); }
  [[nodiscard]] int burst_clocks() const { return burst / data_rate; }
  [[nodiscard]] double peak_bytes_per_second() const {
    return bus_bits / 8.0 * data_rate * 1e12 / clock_ps;
  }
};

/// The figures that the user gives, in the place of a named part's or for a part of their own.
class DramSettings {
 public:
  DramSettings();
  /// The named parts, and last "custom".
  static params::Names part_names();

  void bind(params::Table& table);
  [[nodiscard]] bool any_given() const;
  /// Throws InputError for a figure that is missing, or that no DRAM could have.
  [[nodiscard]] DramPart part(const std::string& name) const;

 private:
  [[nodiscard]] std::optional<DramSupply> supply(std::size_t part) const;

  std::optional<double> clock_ns_;
  std::map<std::string, std::optional<int>> given_;
  std::map<std::string, std::optional<double>> given_supply_;
};

}  // namespace cubesim::memory
