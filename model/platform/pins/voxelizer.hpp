// The voxelization pipeline and its units, with the ports of their Verilog. They need no start().
// Include platform/pins.hpp, not this.
#pragma once

#include "cube4/datapath/items.hpp"
#include "platform/pins/module.hpp"

namespace cubesim::pins {

inline constexpr int kPlaceBits = 3 * cube4::kCoordinateBits;
inline constexpr int kPlanesBits = cube4::kPlanes * cube4::kDistanceBits;
inline constexpr int kLengthsBits = cube4::kEdges * cube4::kDistanceBits;

class VoxelizerModule : public Module {
 protected:
  VoxelizerModule(const sc_core::sc_module_name& name, const char* unit, int lanes,
                  const Settings& settings);
};

/// A box, as cube4::align_to_beams() gives it.
struct BoxInputs {
  explicit BoxInputs(Module& owner)
      : first_i(owner, "first_i"), final_i(owner, "final_i"), ends_pass_i(owner, "ends_pass_i") {}
  In<kPlaceBits> first_i;
  In<kPlaceBits> final_i;
  In<1> ends_pass_i;
};

/// The distances from seven planes over a slice of that box.
struct PlaneInputs {
  explicit PlaneInputs(Module& owner)
      : planes_valid_i(owner, "planes_valid_i"),
        planes_ready_o(owner, "planes_ready_o"),
        start_i(owner, "start_i"),
        step_lane_i(owner, "step_lane_i"),
        step_x_i(owner, "step_x_i"),
        step_y_i(owner, "step_y_i"),
        columns_i(owner, "columns_i") {}
  In<1> planes_valid_i;
  Out<1> planes_ready_o;
  In<kPlanesBits> start_i;
  In<kPlanesBits> step_lane_i;
  In<kPlanesBits> step_x_i;
  In<kPlanesBits> step_y_i;
  In<2 * cube4::kCoordinateBits> columns_i;
};

/// What a triangle needs besides.
struct TriangleInputs {
  explicit TriangleInputs(Module& owner)
      : step_z_i(owner, "step_z_i"), length_i(owner, "length_i") {}
  In<kPlanesBits> step_z_i;
  In<kLengthsBits> length_i;
};

/// Each lane's distance from each plane.
template <int kLanes>
struct DistanceInputs {
  explicit DistanceInputs(Module& owner)
      : a_i(owner, "a_i"),
        b_i(owner, "b_i"),
        c_i(owner, "c_i"),
        d_i(owner, "d_i"),
        e_i(owner, "e_i"),
        f_i(owner, "f_i"),
        g_i(owner, "g_i") {}
  In<cube4::kDistanceBits * kLanes> a_i;
  In<cube4::kDistanceBits * kLanes> b_i;
  In<cube4::kDistanceBits * kLanes> c_i;
  In<cube4::kDistanceBits * kLanes> d_i;
  In<cube4::kDistanceBits * kLanes> e_i;
  In<cube4::kDistanceBits * kLanes> f_i;
  In<cube4::kDistanceBits * kLanes> g_i;
};

/// Requests to the voxel memory, and its answers to the reads, in order.
template <int kLanes>
struct MemoryPins {
  explicit MemoryPins(Module& owner)
      : access_o(owner, "access_o"),
        at_o(owner, "at_o"),
        voxel_o(owner, "voxel_o"),
        answer_valid_i(owner, "answer_valid_i"),
        answer_ready_o(owner, "answer_ready_o"),
        stored_i(owner, "stored_i") {}
  Out<cube4::kAccessBits> access_o;
  Out<kPlaceBits> at_o;
  Out<cube4::kDensityBits * kLanes> voxel_o;
  In<1> answer_valid_i;
  Out<1> answer_ready_o;
  In<cube4::kDensityBits * kLanes> stored_i;
};

/// Walks a box. The renderer's cut_scanner is one too.
template <int kLanes>
struct Scanner : VoxelizerModule, InputHandshake, OutputHandshake, BoxInputs {
  explicit Scanner(const sc_core::sc_module_name& name, const Settings& settings = {})
      : VoxelizerModule(name, "scanner", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        BoxInputs(self()) {}

  Out<kPlaceBits> at_o{*this, "at_o"};
  Out<1> ends_pass_o{*this, "ends_pass_o"};
  Out<cube4::kMoveBits> move_o{*this, "move_o"};
  Out<1> ends_box_o{*this, "ends_box_o"};
};

/// Follows the scanner with seven distances a lane. The renderer's cut_distance is one too.
template <int kLanes>
struct DistanceUnit : VoxelizerModule,
                      InputHandshake,
                      OutputHandshake,
                      PlaneInputs,
                      TriangleInputs {
  explicit DistanceUnit(const sc_core::sc_module_name& name, const Settings& settings = {})
      : VoxelizerModule(name, "distance_unit", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        PlaneInputs(self()),
        TriangleInputs(self()) {}

  In<kPlaceBits> at_i{*this, "at_i"};
  In<1> ends_pass_i{*this, "ends_pass_i"};
  In<cube4::kMoveBits> move_i{*this, "move_i"};
  In<1> ends_box_i{*this, "ends_box_i"};
  Out<kPlaceBits> at_o{*this, "at_o"};
  Out<1> ends_pass_o{*this, "ends_pass_o"};
  Out<kLengthsBits> length_o{*this, "length_o"};
  Out<kLanes> in_box_o{*this, "in_box_o"};
  Out<cube4::kDistanceBits * kLanes> a_o{*this, "a_o"};
  Out<cube4::kDistanceBits * kLanes> b_o{*this, "b_o"};
  Out<cube4::kDistanceBits * kLanes> c_o{*this, "c_o"};
  Out<cube4::kDistanceBits * kLanes> d_o{*this, "d_o"};
  Out<cube4::kDistanceBits * kLanes> e_o{*this, "e_o"};
  Out<cube4::kDistanceBits * kLanes> f_o{*this, "f_o"};
  Out<cube4::kDistanceBits * kLanes> g_o{*this, "g_o"};
};

/// Finds the part of the triangle that is nearest.
template <int kLanes>
struct Region : VoxelizerModule, InputHandshake, OutputHandshake, DistanceInputs<kLanes> {
  explicit Region(const sc_core::sc_module_name& name, const Settings& settings = {})
      : VoxelizerModule(name, "region", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        DistanceInputs<kLanes>(self()) {}

  In<kPlaceBits> at_i{*this, "at_i"};
  In<1> ends_pass_i{*this, "ends_pass_i"};
  In<kLengthsBits> length_i{*this, "length_i"};
  In<kLanes> in_box_i{*this, "in_box_i"};
  Out<kPlaceBits> at_o{*this, "at_o"};
  Out<1> ends_pass_o{*this, "ends_pass_o"};
  Out<cube4::kRegionBits * kLanes> region_o{*this, "region_o"};
  Out<cube4::kOperandBits * kLanes> normal_o{*this, "normal_o"};
  Out<cube4::kOperandBits * kLanes> across_o{*this, "across_o"};
  Out<cube4::kOperandBits * kLanes> along_o{*this, "along_o"};
};

/// Turns a distance into a density.
template <int kLanes>
struct DensityLut : VoxelizerModule, InputHandshake, OutputHandshake {
  explicit DensityLut(const sc_core::sc_module_name& name, const Settings& settings = {})
      : VoxelizerModule(name, "density_lut", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()) {}

  In<kPlaceBits> at_i{*this, "at_i"};
  In<1> ends_pass_i{*this, "ends_pass_i"};
  In<cube4::kRegionBits * kLanes> region_i{*this, "region_i"};
  In<cube4::kOperandBits * kLanes> normal_i{*this, "normal_i"};
  In<cube4::kOperandBits * kLanes> across_i{*this, "across_i"};
  In<cube4::kOperandBits * kLanes> along_i{*this, "along_i"};
  Out<kPlaceBits> at_o{*this, "at_o"};
  Out<1> ends_pass_o{*this, "ends_pass_o"};
  Out<cube4::kRegionBits * kLanes> region_o{*this, "region_o"};
  Out<cube4::kDensityBits * kLanes> density_o{*this, "density_o"};
};

/// Writes the densities that exceed what the memory holds.
template <int kLanes>
struct WriteBack : VoxelizerModule, InputHandshake, OutputHandshake, MemoryPins<kLanes> {
  explicit WriteBack(const sc_core::sc_module_name& name, const Settings& settings = {})
      : VoxelizerModule(name, "write_back", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        MemoryPins<kLanes>(self()) {}

  In<kPlaceBits> at_i{*this, "at_i"};
  In<1> ends_pass_i{*this, "ends_pass_i"};
  In<cube4::kDensityBits * kLanes> density_i{*this, "density_i"};
};

/// The whole pipeline, from the scanner to write-back.
template <int kLanes>
struct Voxelizer : VoxelizerModule,
                   InputHandshake,
                   OutputHandshake,
                   BoxInputs,
                   PlaneInputs,
                   TriangleInputs,
                   MemoryPins<kLanes> {
  explicit Voxelizer(const sc_core::sc_module_name& name, const Settings& settings = {})
      : VoxelizerModule(name, "voxelizer", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        BoxInputs(self()),
        PlaneInputs(self()),
        TriangleInputs(self()),
        MemoryPins<kLanes>(self()) {}
};

}  // namespace cubesim::pins
