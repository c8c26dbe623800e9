// Cube-4's renderer and its units, with the ports of their Verilog. Include platform/pins.hpp, not
// this.
#pragma once

#include "cube4/renderer/pass.hpp"
#include "platform/pins/voxelizer.hpp"

namespace cubesim::pins {

/// start() loads what the Verilog gets through its registers and tables, and drops whatever is left
/// of the job before. Its arguments must last until the next start() or reset.
class RendererModule : public Module {
 public:
  void start(const cube4::renderer::Pass& pass) { start(pass, pass.whole()); }
  void start(const cube4::renderer::Pass& pass, const cube4::renderer::Strip& section);

 protected:
  RendererModule(const sc_core::sc_module_name& name, const char* unit, int lanes,
                 const Settings& settings);
  void start(const cube4::renderer::Pass& pass, const cube4::renderer::Strip& section, Rows* rays);
};

/// One with the compositing buffer, which is `rays`: a zeroed Rows(4 * pass.rays.y, pass.rays.x).
/// Each scanline has a row of it for red, green, blue and opacity.
class CompositingModule : public RendererModule {
 public:
  void start(const cube4::renderer::Pass& pass, Rows& rays) { start(pass, pass.whole(), rays); }
  void start(const cube4::renderer::Pass& pass, const cube4::renderer::Strip& section, Rows& rays) {
    RendererModule::start(pass, section, &rays);
  }
  /// Whether the job's last partial beam has been composited.
  [[nodiscard]] bool done() const;

 protected:
  using RendererModule::RendererModule;
};

/// Which partial beam an entry is.
struct BeamInputs {
  explicit BeamInputs(Module& owner)
      : slice_i(owner, "slice_i"), row_i(owner, "row_i"), column_i(owner, "column_i") {}
  In<16> slice_i;
  In<16> row_i;
  In<16> column_i;
};

struct BeamOutputs {
  explicit BeamOutputs(Module& owner)
      : slice_o(owner, "slice_o"), row_o(owner, "row_o"), column_o(owner, "column_o") {}
  Out<16> slice_o;
  Out<16> row_o;
  Out<16> column_o;
};

/// The first voxel of a partial beam, and how many it has.
struct AddressOutputs {
  explicit AddressOutputs(Module& owner)
      : x_o(owner, "x_o"), y_o(owner, "y_o"), z_o(owner, "z_o"), count_o(owner, "count_o") {}
  Out<16> x_o;
  Out<16> y_o;
  Out<16> z_o;
  Out<16> count_o;
};

/// Each lane's colour and opacity.
template <int kLanes>
struct ColourInputs {
  explicit ColourInputs(Module& owner)
      : red_i(owner, "red_i"),
        green_i(owner, "green_i"),
        blue_i(owner, "blue_i"),
        alpha_i(owner, "alpha_i") {}
  In<16 * kLanes> red_i;
  In<16 * kLanes> green_i;
  In<16 * kLanes> blue_i;
  In<16 * kLanes> alpha_i;
};

template <int kLanes>
struct ColourOutputs {
  explicit ColourOutputs(Module& owner)
      : red_o(owner, "red_o"),
        green_o(owner, "green_o"),
        blue_o(owner, "blue_o"),
        alpha_o(owner, "alpha_o") {}
  Out<16 * kLanes> red_o;
  Out<16 * kLanes> green_o;
  Out<16 * kLanes> blue_o;
  Out<16 * kLanes> alpha_o;
};

/// The renderer's sequencer. It asks the memory for the job's voxels.
template <int kLanes>
struct BoxSequencer : RendererModule, OutputHandshake, AddressOutputs {
  explicit BoxSequencer(const sc_core::sc_module_name& name, const Settings& settings = {})
      : RendererModule(name, "sequencer", kLanes, settings),
        OutputHandshake(self()),
        AddressOutputs(self()) {}

  Out<1> ends_beam_o{*this, "ends_beam_o"};
  Out<1> last_o{*this, "last_o"};
};

/// Puts the voxels of mini-blocks into raster order.
template <int kLanes>
struct Fetch : RendererModule, InputHandshake, OutputHandshake, AddressOutputs {
  explicit Fetch(const sc_core::sc_module_name& name, const Settings& settings = {})
      : RendererModule(name, "fetch", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        AddressOutputs(self()) {}

  In<16 * kLanes> voxel_i{*this, "voxel_i"};
  Out<16 * kLanes> voxel_o{*this, "voxel_o"};
};

/// Takes voxels in raster order, and gives those around each sample.
template <int kLanes>
struct SliceBuffer : RendererModule, InputHandshake, OutputHandshake, BeamOutputs {
  explicit SliceBuffer(const sc_core::sc_module_name& name, const Settings& settings = {})
      : RendererModule(name, "slice_buffer", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        BeamOutputs(self()) {}

  In<16 * kLanes> voxel_i{*this, "voxel_i"};
  Out<kLanes> visible_o{*this, "visible_o"};
  Out<2 * cube::kWeightBits> weight_o{*this, "weight_o"};
  Out<2 * (kLanes + 3) * 16> own_o{*this, "own_o"};
  Out<2 * (kLanes + 1) * 16> beside_o{*this, "beside_o"};
  Out<2 * (kLanes + 1) * 16> behind_o{*this, "behind_o"};
  Out<2 * (kLanes + 1) * 16> ahead_o{*this, "ahead_o"};
  Out<16 * kLanes> voxel_o{*this, "voxel_o"};
};

/// Gives each sample's density and gradient.
template <int kLanes>
struct Interpolator : RendererModule, InputHandshake, OutputHandshake, BeamInputs, BeamOutputs {
  explicit Interpolator(const sc_core::sc_module_name& name, const Settings& settings = {})
      : RendererModule(name, "interpolator", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        BeamInputs(self()),
        BeamOutputs(self()) {}

  In<kLanes> visible_i{*this, "visible_i"};
  In<2 * cube::kWeightBits> weight_i{*this, "weight_i"};
  In<2 * (kLanes + 3) * 16> own_i{*this, "own_i"};
  In<2 * (kLanes + 1) * 16> beside_i{*this, "beside_i"};
  In<2 * (kLanes + 1) * 16> behind_i{*this, "behind_i"};
  In<2 * (kLanes + 1) * 16> ahead_i{*this, "ahead_i"};
  Out<kLanes> shown_o{*this, "shown_o"};
  Out<16 * kLanes> sample_o{*this, "sample_o"};
  Out<16 * kLanes> gradient_u_o{*this, "gradient_u_o"};
  Out<16 * kLanes> gradient_v_o{*this, "gradient_v_o"};
  Out<16 * kLanes> gradient_k_o{*this, "gradient_k_o"};
};

/// Gives each sample its colour, opacity and light.
template <int kLanes>
struct Shader : RendererModule,
                InputHandshake,
                OutputHandshake,
                BeamInputs,
                BeamOutputs,
                ColourOutputs<kLanes> {
  explicit Shader(const sc_core::sc_module_name& name, const Settings& settings = {})
      : RendererModule(name, "shader", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        BeamInputs(self()),
        BeamOutputs(self()),
        ColourOutputs<kLanes>(self()) {}

  In<kLanes> shown_i{*this, "shown_i"};
  In<16 * kLanes> sample_i{*this, "sample_i"};
  In<16 * kLanes> gradient_u_i{*this, "gradient_u_i"};
  In<16 * kLanes> gradient_v_i{*this, "gradient_v_i"};
  In<16 * kLanes> gradient_k_i{*this, "gradient_k_i"};
};

/// Fades the samples that the cut planes hide.
template <int kLanes>
struct CutFilter : RendererModule,
                   InputHandshake,
                   OutputHandshake,
                   BeamInputs,
                   BeamOutputs,
                   ColourInputs<kLanes>,
                   ColourOutputs<kLanes>,
                   DistanceInputs<kLanes> {
  explicit CutFilter(const sc_core::sc_module_name& name, const Settings& settings = {})
      : RendererModule(name, "cut_filter", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        BeamInputs(self()),
        BeamOutputs(self()),
        ColourInputs<kLanes>(self()),
        ColourOutputs<kLanes>(self()),
        DistanceInputs<kLanes>(self()) {}

  In<1> distances_valid_i{*this, "distances_valid_i"};
  Out<1> distances_ready_o{*this, "distances_ready_o"};
};

/// Joins each sample to its ray.
template <int kLanes>
struct Compositor : CompositingModule, InputHandshake, BeamInputs, ColourInputs<kLanes> {
  explicit Compositor(const sc_core::sc_module_name& name, const Settings& settings = {})
      : CompositingModule(name, "compositor", kLanes, settings),
        InputHandshake(self()),
        BeamInputs(self()),
        ColourInputs<kLanes>(self()) {}
};

/// The whole renderer. It asks for voxels on `out`, and takes them on `in`, in order. With cut
/// planes it also takes a box and its planes for each slice, from Pass::section_cut_planes().
template <int kLanes>
struct Renderer : CompositingModule,
                  InputHandshake,
                  OutputHandshake,
                  AddressOutputs,
                  BoxInputs,
                  PlaneInputs {
  explicit Renderer(const sc_core::sc_module_name& name, const Settings& settings = {})
      : CompositingModule(name, "renderer", kLanes, settings),
        InputHandshake(self()),
        OutputHandshake(self()),
        AddressOutputs(self()),
        BoxInputs(self()),
        PlaneInputs(self()) {}

  Out<1> last_o{*this, "last_o"};
  In<16 * kLanes> voxel_i{*this, "voxel_i"};
  In<1> box_valid_i{*this, "box_valid_i"};
  Out<1> box_ready_o{*this, "box_ready_o"};
};

}  // namespace cubesim::pins
