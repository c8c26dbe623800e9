// Cube-3 and its units, with the ports of their Verilog. Include platform/pins.hpp, not this.
#pragma once

#include "cube3/host/pass.hpp"
#include "platform/pins/module.hpp"

namespace cubesim::pins {

class Cube3Module : public Module {
 public:
  /// Loads what the Verilog gets through its registers, tables and templates, and drops whatever
  /// is left of the pass before. `pass` must last until the next start() or reset.
  void start(const cube3::Pass& pass);

 protected:
  Cube3Module(const sc_core::sc_module_name& name, const char* unit, int lanes,
              const Settings& settings);
};

/// Which partial ray an entry is.
struct RayInputs {
  explicit RayInputs(Module& owner)
      : scanline_i(owner, "scanline_i"), ray_i(owner, "ray_i"), slice_i(owner, "slice_i") {}
  In<16> scanline_i;
  In<16> ray_i;
  In<16> slice_i;
};

struct RayOutputs {
  explicit RayOutputs(Module& owner)
      : scanline_o(owner, "scanline_o"), ray_o(owner, "ray_o"), slice_o(owner, "slice_o") {}
  Out<16> scanline_o;
  Out<16> ray_o;
  Out<16> slice_o;
};

/// A pixel of the base plane.
struct PixelOutputs {
  explicit PixelOutputs(Module& owner)
      : scanline_o(owner, "scanline_o"),
        ray_o(owner, "ray_o"),
        red_o(owner, "red_o"),
        green_o(owner, "green_o"),
        blue_o(owner, "blue_o"),
        alpha_o(owner, "alpha_o") {}
  Out<16> scanline_o;
  Out<16> ray_o;
  Out<16> red_o;
  Out<16> green_o;
  Out<16> blue_o;
  Out<16> alpha_o;
};

/// A request for a partial beam.
struct RequestInputs {
  explicit RequestInputs(Module& owner)
      : row_i(owner, "row_i"),
        slice_i(owner, "slice_i"),
        column_i(owner, "column_i"),
        count_i(owner, "count_i"),
        ends_plane_i(owner, "ends_plane_i") {}
  In<16> row_i;
  In<16> slice_i;
  In<16> column_i;
  In<16> count_i;
  In<1> ends_plane_i;
};

struct RequestOutputs {
  explicit RequestOutputs(Module& owner)
      : plane_o(owner, "plane_o"),
        row_o(owner, "row_o"),
        slice_o(owner, "slice_o"),
        column_o(owner, "column_o"),
        count_o(owner, "count_o"),
        ends_plane_o(owner, "ends_plane_o") {}
  Out<16> plane_o;
  Out<16> row_o;
  Out<16> slice_o;
  Out<16> column_o;
  Out<16> count_o;
  Out<1> ends_plane_o;
};

/// Asks for the beams of each projection ray plane.
template <int kLanes>
struct Sequencer : Cube3Module, OutputHandshake, RequestOutputs {
  explicit Sequencer(const sc_core::sc_module_name& name, const Settings& settings = {})
      : Cube3Module(name, "sequencer", kLanes, settings),
        OutputHandshake(self()),
        RequestOutputs(self()) {}
};

/// The cubic frame buffer. Its modules are inside it, and hold the pass's volume.
template <int kLanes>
struct Cfb : Cube3Module, InputHandshake, OutputHandshake, RequestInputs {
  explicit Cfb(const sc_core::sc_module_name& name, const Settings& settings = {})
      : Cube3Module(name, "cfb", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        RequestInputs(self()) {}

  Out<16> x_o{*this, "x_o"};
  Out<16> y_o{*this, "y_o"};
  Out<16> z_o{*this, "z_o"};
  Out<16> slice_o{*this, "slice_o"};
  Out<16> column_o{*this, "column_o"};
  Out<16> count_o{*this, "count_o"};
  Out<1> ends_plane_o{*this, "ends_plane_o"};
  Out<16 * kLanes> voxel_o{*this, "voxel_o"};
};

/// Shears each partial beam. It runs on clk_i, which is the bus clock here.
template <int kLanes>
struct FastBus : Cube3Module, InputHandshake, OutputHandshake {
  explicit FastBus(const sc_core::sc_module_name& name, const Settings& settings = {})
      : Cube3Module(name, "fast_bus", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()) {}

  In<16> slice_i{*this, "slice_i"};
  In<16> column_i{*this, "column_i"};
  In<16> count_i{*this, "count_i"};
  In<1> ends_plane_i{*this, "ends_plane_i"};
  In<16 * kLanes> voxel_i{*this, "voxel_i"};
  Out<16> slice_o{*this, "slice_o"};
  Out<16> ray_o{*this, "ray_o"};
  Out<16> count_o{*this, "count_o"};
  Out<1> ends_plane_o{*this, "ends_plane_o"};
  Out<16 * kLanes> voxel_o{*this, "voxel_o"};
};

/// Takes beams, and gives the voxels around each partial ray.
template <int kLanes>
struct SkewedBuffer : Cube3Module, InputHandshake, OutputHandshake, RayOutputs {
  explicit SkewedBuffer(const sc_core::sc_module_name& name, const Settings& settings = {})
      : Cube3Module(name, "skewed_buffer", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        RayOutputs(self()) {}

  In<16> slice_i{*this, "slice_i"};
  In<16> ray_i{*this, "ray_i"};
  In<16> count_i{*this, "count_i"};
  In<1> ends_plane_i{*this, "ends_plane_i"};
  In<16 * kLanes> voxel_i{*this, "voxel_i"};
  Out<16 * kLanes> upper_left_o{*this, "upper_left_o"};
  Out<16 * kLanes> upper_right_o{*this, "upper_right_o"};
  Out<16 * kLanes> lower_left_o{*this, "lower_left_o"};
  Out<16 * kLanes> lower_right_o{*this, "lower_right_o"};
  Out<4 * 16> behind_o{*this, "behind_o"};
  Out<cube::kWeightBits * kLanes> weight_x_o{*this, "weight_x_o"};
  Out<cube::kWeightBits * kLanes> weight_y_o{*this, "weight_y_o"};
};

/// Interpolates a sample in each lane.
template <int kLanes>
struct Trilin : Cube3Module, InputHandshake, OutputHandshake, RayInputs, RayOutputs {
  explicit Trilin(const sc_core::sc_module_name& name, const Settings& settings = {})
      : Cube3Module(name, "trilin", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        RayInputs(self()),
        RayOutputs(self()) {}

  In<16 * kLanes> upper_left_i{*this, "upper_left_i"};
  In<16 * kLanes> upper_right_i{*this, "upper_right_i"};
  In<16 * kLanes> lower_left_i{*this, "lower_left_i"};
  In<16 * kLanes> lower_right_i{*this, "lower_right_i"};
  In<4 * 16> behind_i{*this, "behind_i"};
  In<cube::kWeightBits * kLanes> weight_x_i{*this, "weight_x_i"};
  In<cube::kWeightBits * kLanes> weight_y_i{*this, "weight_y_i"};
  Out<16 * kLanes> sample_o{*this, "sample_o"};
};

/// Gives each sample its colour, opacity and light.
template <int kLanes>
struct AbcShader : Cube3Module, InputHandshake, OutputHandshake, RayInputs, RayOutputs {
  explicit AbcShader(const sc_core::sc_module_name& name, const Settings& settings = {})
      : Cube3Module(name, "abc_shader", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        RayInputs(self()),
        RayOutputs(self()) {}

  In<16 * kLanes> sample_i{*this, "sample_i"};
  Out<16 * kLanes> red_o{*this, "red_o"};
  Out<16 * kLanes> green_o{*this, "green_o"};
  Out<16 * kLanes> blue_o{*this, "blue_o"};
  Out<16 * kLanes> alpha_o{*this, "alpha_o"};
};

/// Joins a ray's samples into a pixel.
template <int kLanes>
struct Cone : Cube3Module, InputHandshake, OutputHandshake, RayInputs, PixelOutputs {
  explicit Cone(const sc_core::sc_module_name& name, const Settings& settings = {})
      : Cube3Module(name, "cone", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        RayInputs(self()),
        PixelOutputs(self()) {}

  In<16 * kLanes> red_i{*this, "red_i"};
  In<16 * kLanes> green_i{*this, "green_i"};
  In<16 * kLanes> blue_i{*this, "blue_i"};
  In<16 * kLanes> alpha_i{*this, "alpha_i"};
};

/// The whole machine, which gives `pass.pixels()` pixels. Its bus clock is derived from clk_i, in
/// the ratio of `cube3.bus_mhz` to `sim.clock_mhz`.
template <int kLanes>
struct Cube3 : Cube3Module, OutputHandshake, PixelOutputs {
  explicit Cube3(const sc_core::sc_module_name& name, const Settings& settings = {})
      : Cube3Module(name, "cube3", kLanes, settings),
        OutputHandshake(self()),
        PixelOutputs(self()) {}
};

/// The same with controller_i high. Each request leaves for a memory controller of yours, which
/// sends it back when the memory has it ready.
template <int kLanes>
struct Cube3WithController : Cube3Module,
                             InputHandshake,
                             OutputHandshake,
                             PixelOutputs,
                             RequestInputs,
                             RequestOutputs {
  explicit Cube3WithController(const sc_core::sc_module_name& name, const Settings& settings = {})
      : Cube3Module(name, "cube3_with_controller", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        PixelOutputs(self()),
        RequestInputs(self()),
        RequestOutputs(self()) {}

  Out<1> request_valid_o{*this, "request_valid_o"};
  In<1> request_ready_i{*this, "request_ready_i"};
};

}  // namespace cubesim::pins
