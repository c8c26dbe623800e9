// The storage of the cubic frame buffer's modules, outside the Verilog. These are real banks: the
// volume is dealt out by the model's mapping, and the Verilog must find each voxel by its own.
#pragma once

#include <bit>
#include <vector>

#include "base/error.hpp"
#include "cosim/rtl_unit.hpp"
#include "cube3/constants.hpp"
#include "memory/banked_memory.hpp"
#include "memory/settings.hpp"
#include "scene/volume.hpp"

namespace cubesim::cosim {

/// A volume, dealt out to the modules. Each holds a box of voxels, with x the fastest.
struct BankContents {
  BankContents() = default;
  BankContents(const Volume& volume, const memory::Settings& settings, int modules)
      : size(0, volume.size.y, volume.size.z) {
    const auto mapping = memory::make_mapping(settings.mapping, {modules, settings.block});
    for (int x = 0; x < volume.size.x; ++x) size.x = std::max(size.x, mapping->column(x) + 1);
    banks.assign(modules, std::vector<Voxel>(static_cast<std::size_t>(size.x) * size.y * size.z));
    for (int z = 0; z < size.z; ++z) {
      for (int y = 0; y < size.y; ++y) {
        for (int x = 0; x < volume.size.x; ++x) {
          banks[mapping->module({x, y, z})][word({mapping->column(x), y, z})] = volume.at(x, y, z);
        }
      }
    }
  }

  [[nodiscard]] std::size_t word(glm::ivec3 at) const {
    if (at.x >= size.x || at.y >= size.y || at.z >= size.z) {
      throw RunError("the Verilog asked a module for ({}, {}, {}), which it does not hold", at.x,
                     at.y, at.z);
    }
    return (static_cast<std::size_t>(at.z) * size.y + at.y) * size.x + at.x;
  }

  glm::ivec3 size{};
  std::vector<std::vector<Voxel>> banks;
};

class VoxelBanks {
 public:
  /// `side` is the Verilog's Side.
  VoxelBanks(RtlUnit& unit, const memory::Settings& settings, int side)
      : settings_(settings),
        modules_(unit.lanes()),
        read_(unit.verilog().wire("bank_read_o")),
        address_(
            unit.verilog().wire("bank_address_o", std::countr_zero(static_cast<unsigned>(side)))),
        voxel_(unit.verilog().wire("bank_voxel_i", cube3::kVoxelBits)),
        waited_(unit.verilog().wire("bank_waited_o")),
        fetched_(modules_) {
    counts_.modules.resize(modules_);
    unit.count.emplace_back([this] { fetch(); });
    unit.after_own_edge.emplace_back(
        [this] { voxel_.set_each(modules_, [&](int module) { return fetched_[module]; }); });
  }

  void load(const Volume& volume) { contents_ = {volume, settings_, modules_}; }

  [[nodiscard]] const memory::AccessCounts& counts() const { return counts_; }

 private:
  void fetch() {
    std::uint64_t reads = 0;
    for (int module = 0; module < modules_; ++module) {
      if (read_.get(module) == 0) continue;
      fetched_[module] = contents_.banks[module][contents_.word(glm::ivec3(
          address_.get(3 * module), address_.get(3 * module + 1), address_.get(3 * module + 2)))];
      ++reads;
      ++counts_.modules[module].reads;
      counts_.modules[module].conflicts += waited_.get();
    }
    counts_.reads += reads;
    if (waited_.get() != 0) {
      counts_.conflicts += reads;
    } else if (reads > 0) {
      ++counts_.requests;
    }
  }

  const memory::Settings& settings_;
  int modules_;
  Wire read_;
  Wire address_;
  Wire voxel_;
  Wire waited_;
  BankContents contents_;
  std::vector<Voxel> fetched_;
  memory::AccessCounts counts_;
};

}  // namespace cubesim::cosim
