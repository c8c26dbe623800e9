// The voxelizer's parameters.
#pragma once

#include <array>
#include <cstdint>
#include <numbers>
#include <optional>

#include "params/table.hpp"

namespace cubesim::cube4 {

inline constexpr int kDefaultPipelines = 4;
inline constexpr int kLargestSize = 2048;

enum class TableAddressing : std::uint8_t { kFloating, kLinear };
enum class ScanPlacement : std::uint8_t { kWorld, kFit };
enum class Sharing : std::uint8_t { kShared, kSeparate };

struct MotionSettings {
  double degrees = 0;
  std::array<double, 3> axis{0, 1, 0};
  std::optional<std::array<double, 3>> pivot;
  std::array<double, 3> translation{0, 0, 0};
  std::optional<int> steps;

  [[nodiscard]] bool moves() const {
    return degrees != 0 || translation != std::array{0.0, 0.0, 0.0};
  }
};

struct Settings {
  int size = 256;
  double width = 2 * std::numbers::sqrt3;
  double thickness = 0;
  bool fill = false;
  int levels = 1;
  ScanPlacement placement = ScanPlacement::kWorld;
  bool measure_error = false;
  MotionSettings motion;

  double subdivide = 0;
  int setup_cycles = 0;
  int fraction_bits = 22;
  int table_entries = 2048;
  TableAddressing table_addressing = TableAddressing::kFloating;
  int queue_depth = 16;
  int memory_latency = 8;
  Sharing sharing = Sharing::kShared;
  std::optional<double> pitch;  ///< In place of `size`.

  void bind(params::Table& table);
  /// Checks what no single parameter's range can.
  void validate() const;

  /// Of the filter that the pipeline runs. A solid's ramp has half its width on either side.
  [[nodiscard]] double surface_width() const { return fill ? width / 2 : width; }
  /// How far from a triangle a voxel can be affected.
  [[nodiscard]] double reach() const { return surface_width() + thickness / 2; }
};

}  // namespace cubesim::cube4
