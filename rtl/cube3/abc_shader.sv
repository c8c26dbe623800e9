// The ABC shading units: three planes of samples, and the arithmetic on their window. What comes
// out is the ray that the new one completes the neighbourhood of. shader_lanes explains the ports.
module abc_shader #(
    parameter int Lanes = 8,
    parameter int Side = 256,
    parameter int I = cube3_pkg::IndexBits,
    parameter int V = cube3_pkg::VoxelBits,
    parameter int T = cube_pkg::DensityIndexBits + cube_pkg::GradientIndexBits
) (
    input  logic                             clk_i,
    input  logic                             rst_ni,
    output logic [common_pkg::StateBits-1:0] state_o,

    input logic           start_i,
    input logic [  I-1:0] last_part_i,
    input logic [2*I-1:0] last_of_plane_i,

    input logic [     2:0] table_write_i,
    input logic [   T-1:0] table_index_i,
    input logic [    31:0] table_entry_i,
    input logic [     4:0] gradient_i,
    input logic [     1:0] leaf_i,
    input logic [     V:0] threshold_low_i, threshold_end_i,
    input logic [    15:0] density_base_i, gradient_gain_i, ambient_i, diffuse_i,
    input logic [     3:0] density_shift_i,
    input logic [3*16-1:0] light_i, halfway_i,

    output logic [       I-1:0] shade_scanline_o, shade_ray_o, shade_slice_o,
    input  logic [   Lanes-1:0] shade_visible_i,
    input  logic [Lanes*16-1:0] shade_reach_scale_i, shade_inverse_spacing_i,
    input  logic [        31:0] shade_reach_i,
    input  logic [         1:0] shade_leans_back_i,
    input  logic [    9*16-1:0] shade_to_gradient_i,
    input  logic [        15:0] shade_longer_step_i,

    input  logic               in_valid_i,
    output logic               in_ready_o,
    input  logic [      I-1:0] scanline_i, ray_i, slice_i,
    input  logic [Lanes*V-1:0] sample_i,

    output logic               out_valid_o,
    input  logic               out_ready_i,
    output logic [      I-1:0] scanline_o, ray_o, slice_o,
    output logic [Lanes*V-1:0] red_o, green_o, blue_o, alpha_o
);

  logic [9*(Lanes+2)*V-1:0] window;

  abc_planes #(.Lanes(Lanes), .Side(Side)) planes (
      .clk_i, .start_i, .last_part_i, .last_of_plane_i, .step(in_valid_i && in_ready_o),
      .scanline(scanline_i), .ray(ray_i), .slice(slice_i), .samples(sample_i), .window
  );

  shader_lanes #(.Lanes(Lanes)) lanes (.window_i(window), .*);

endmodule
