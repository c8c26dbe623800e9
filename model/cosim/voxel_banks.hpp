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

  void load(const Volume& volume) {
    const auto mapping = memory::make_mapping(settings_.mapping, {modules_, settings_.block});
    size_ = {0, volume.size.y, volume.size.z};
    for (int x = 0; x < volume.size.x; ++x) size_.x = std::max(size_.x, mapping->column(x) + 1);
    banks_.assign(modules_,
                  std::vector<Voxel>(static_cast<std::size_t>(size_.x) * size_.y * size_.z));
    for (int z = 0; z < size_.z; ++z) {
      for (int y = 0; y < size_.y; ++y) {
        for (int x = 0; x < volume.size.x; ++x) {
          banks_[mapping->module({x, y, z})][word({mapping->column(x), y, z})] = volume.at(x, y, z);
        }
      }
    }
  }

  [[nodiscard]] const memory::AccessCounts& counts() const { return counts_; }

 private:
  [[nodiscard]] std::size_t word(glm::ivec3 at) const {
    if (at.x >= size_.x || at.y >= size_.y || at.z >= size_.z) {
      throw RunError("the Verilog asked a module for ({}, {}, {}), which it does not hold", at.x,
                     at.y, at.z);
    }
    return (static_cast<std::size_t>(at.z) * size_.y + at.y) * size_.x + at.x;
  }

  void fetch() {
    std::uint64_t reads = 0;
    for (int module = 0; module < modules_; ++module) {
      if (read_.get(module) == 0) continue;
      fetched_[module] = banks_[module][word(glm::ivec3(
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
  glm::ivec3 size_{};  ///< Of one bank.
  std::vector<std::vector<Voxel>> banks_;
  std::vector<Voxel> fetched_;
  memory::AccessCounts counts_;
};

}  // namespace cubesim::cosim
