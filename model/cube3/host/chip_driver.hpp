// What the host writes into the chip to draw a base plane. The addresses are those of
// rtl/cube3/cube3_chip_pkg.sv.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "cube3/engine.hpp"
#include "rtl/cube3_chip_pkg.hpp"

namespace cubesim::cube3 {

/// Empty for a mapping that the Verilog lacks.
std::optional<int> mapping_code(const std::string& mapping);

/// The cone's code for a projection.
int join_code(Projection projection);

using Registers = std::array<std::uint32_t, cube3_chip::kRegisters>;

/// The value of each register that describes the pass.
Registers register_values(const Pass& pass, const MachineSettings& settings);

/// The byte address of a word, on a chip of this Side.
std::uint32_t chip_address(int side, int region, int row, int word);
int chip_address_bits(int side);

/// The writes for one pass, of which the last starts it. A word's value is worked out only when it
/// is asked for, so a pass without voxels has as many writes as one with them.
class Program {
 public:
  /// The same words in each of some rows.
  struct Block {
    int region;
    int rows;
    Span words;
    std::function<std::uint32_t(int row, int word)> value;
  };

  void add(Block block) { blocks_.push_back(std::move(block)); }
  [[nodiscard]] std::int64_t writes() const;
  /// For a chip of this Side, in order.
  void for_each_write(
      int side, const std::function<void(std::uint32_t address, std::uint32_t data)>& write) const;

 private:
  std::vector<Block> blocks_;
};

/// Remembers which tables the chip still holds from an earlier pass.
class ChipDriver {
 public:
  explicit ChipDriver(const MachineSettings& settings) : settings_(settings) {}

  /// The result refers to the pass.
  Program program(const Pass& pass);

 private:
  void add_shader_tables(const Pass& pass, Program& program);

  MachineSettings settings_;
  bool has_roots_ = false;
  /// The specular light and the shininess that the highlight table is for.
  std::optional<std::pair<double, double>> highlight_;
};

/// What the stream brings for each pixel's ray in perspective, in the order of the pixels.
inline std::int64_t streamed_rays(const Pass& pass) {
  return pass.x.parallel() ? 0 : pass.pixels();
}
RayConstants streamed_ray(const Pass& pass, std::int64_t index);

}  // namespace cubesim::cube3
