// The voxel memory's parameters.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "memory/dram_part.hpp"
#include "memory/dram_policy.hpp"
#include "params/table.hpp"

namespace cubesim::memory {

class External;

enum class TraceFormat : std::uint8_t { kDramsim3, kRamulator2 };
enum class Buffering : std::uint8_t { kSingle, kDouble };
enum class QueueUnit : std::uint8_t { kAuto, kRequests, kBursts };

struct AddressTraceSettings {
  std::filesystem::path file;  ///< Empty for no trace.
  TraceFormat format = TraceFormat::kDramsim3;
  int module = 0;
  /// DRAMsim3's and Ramulator's stock configurations move this much in a burst. Giving each of ours
  /// as many addresses keeps the bursts of a row in one of their rows.
  int burst_addresses = 64;
};

/// How the steps of a time series come in through the second port.
struct AcquisitionSettings {
  std::optional<double> rate;
  Buffering buffering = Buffering::kDouble;
  int cycles_per_beam = 1;
};

struct Settings {
  std::string mapping = "skewed";
  int block = 4;
  std::string timing = "ideal";
  DramSettings dram;
  int queue_depth = 32;
  int turn = 16;
  AddressTraceSettings trace;
  AcquisitionSettings acquisition;
  std::string layout = "raster";
  DramPolicy policy;
  QueueUnit queue_unit = QueueUnit::kAuto;
  std::optional<int> section_width;
  int waveform_module = 0;
  /// If set, it holds the voxels, and there can be no DRAM and no second port. It is no parameter.
  External* external = nullptr;

  void bind(params::Table& table);
  /// Checks what no single parameter's range can.
  void validate() const;
  void require_burst_of(int voxel_bytes) const;
  [[nodiscard]] bool is_dram() const { return timing != "ideal"; }
  [[nodiscard]] bool queues_bursts() const {
    return is_dram() &&
           (queue_unit == QueueUnit::kAuto ? policy.reorders() : queue_unit == QueueUnit::kBursts);
  }
};

}  // namespace cubesim::memory
