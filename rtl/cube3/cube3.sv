// Cube-3, with all its control, for volumes of up to Side voxels a side. Lanes and Side are powers
// of two, with Side the greater. Outside are the frame buffer's storage, its controller if it has
// one, and the host, which sets the registers and tables, pulses start_i, holds the templates, and
// takes the pixels. The units explain their ports.
//
//   sequencer ─► cfb ═► fast_bus ═► skewed_buffer ─► trilin ─► abc_shader ─► cone ─► out
module cube3 #(
    parameter int Lanes = 8,
    parameter int Side = 256,
    parameter int ChannelDepth = 2,
    parameter int I = cube3_pkg::IndexBits,
    parameter int V = cube3_pkg::VoxelBits,
    parameter int W = cube_pkg::WeightBits,
    parameter int T = cube_pkg::DensityIndexBits + cube_pkg::GradientIndexBits
) (
    input  logic                               clk_i,
    input  logic                               bus_clk_i,
    input  logic                               rst_ni,
    input  logic [                        5:0] stall_i,   // For tests: the channel after each unit.
    output logic [7*common_pkg::StateBits-1:0] states_o,  // For counters: from the lowest bits.

    input logic            start_i,
    input logic [   I-1:0] columns_i, rays_i, scanlines_i, last_part_i, base_i, bus_cycles_i,
    input logic [ 2*I-1:0] last_of_plane_i,
    input logic [     1:0] mapping_i, axis_i, leaf_i,
    input logic [     3:0] block_shift_i, density_shift_i, levels_i,
    input logic            reversed_i,
    input logic [   W-1:0] offset_i,
    input logic [     4:0] gradient_i,
    input logic [     V:0] threshold_low_i, threshold_end_i,
    input logic [    15:0] density_base_i, gradient_gain_i, ambient_i, diffuse_i,
    input logic [3*16-1:0] light_i, halfway_i,
    input logic [     2:0] join_i,
    input logic [     2:0] table_write_i,
    input logic [   T-1:0] table_index_i,
    input logic [    31:0] table_entry_i,

    // With controller_i the sequencer's requests go out to a memory controller, and come back to
    // the frame buffer once the modules have their voxels.
    input  logic         controller_i,
    output logic         request_valid_o,
    input  logic         request_ready_i,
    output logic [I-1:0] plane_o, slice_o, row_o, column_o, count_o,
    output logic         ends_plane_o,
    input  logic         in_valid_i,
    output logic         in_ready_o,
    input  logic [I-1:0] slice_i, row_i, column_i, count_i,
    input  logic         ends_plane_i,

    output logic [               Lanes-1:0] bank_read_o,
    output logic [Lanes*3*$clog2(Side)-1:0] bank_address_o,
    input  logic [             Lanes*V-1:0] bank_voxel_i,
    output logic                            bank_waited_o,

    output logic [       I-1:0] y_plane_o, y_beam_o,
    input  logic [       I-1:0] y_beams_i, y_first_slice_i, y_row_i,
    output logic [       I-1:0] shear_slice_o, shear_column_o,
    input  logic [       I-1:0] shear_ray_i,
    input  logic [   Lanes-1:0] shear_keep_i,
    output logic [       I-1:0] fill_plane_o, read_scanline_o, read_ray_o, read_slice_o,
    input  logic                fill_empty_i,
    input  logic [     2*I-1:0] read_right_i, read_upper_i, read_lower_i,
    input  logic [ Lanes*W-1:0] read_weight_x_i, read_weight_y_i,
    output logic [       I-1:0] shade_scanline_o, shade_ray_o, shade_slice_o,
    input  logic [   Lanes-1:0] shade_visible_i,
    input  logic [Lanes*16-1:0] shade_reach_scale_i, shade_inverse_spacing_i,
    input  logic [        31:0] shade_reach_i,
    input  logic [         1:0] shade_leans_back_i,
    input  logic [    9*16-1:0] shade_to_gradient_i,
    input  logic [        15:0] shade_longer_step_i,

    output logic         out_valid_o,
    input  logic         out_ready_i,
    output logic [I-1:0] scanline_o, ray_o,
    output logic [V-1:0] red_o, green_o, blue_o, alpha_o
);

  localparam int B = common_pkg::StateBits;
  localparam int Row = Lanes * V;
  localparam int H = 3 * I;  // Each entry starts with three indices.
  localparam int Request = H + I + 1;
  localparam int Beam = H + 1 + Row;
  localparam int Rays = H + 4 * Row + 4 * V + 2 * Lanes * W;

  logic [5:0] sent, accepted, offered, taken;
  logic [Request-1:0] queued, request;
  logic [Beam-1:0] beam_in, beam, aligned_in, aligned;
  logic [Rays-1:0] rays_in, rays;
  logic [H+Row-1:0] samples_in, samples;
  logic [H+4*Row-1:0] leaves_in, leaves;
  logic [3*I-1:0] unused_addresses;  // They are for waveforms.

  sequencer sequencer (
      .state_o(states_o[0*B+:B]), .lanes_i(I'(Lanes)),
      .out_valid_o(sent[0]), .out_ready_i(controller_i ? request_ready_i : accepted[0]), .*
  );

  channel #(.Width(Request), .Depth(ChannelDepth)) requests (
      .clk_i, .rst_ni, .stall_i(stall_i[0]),
      .in_valid_i(sent[0] && !controller_i), .in_ready_o(accepted[0]),
      .in_data({ends_plane_o, row_o, count_o, column_o, slice_o}),
      .out_valid_o(offered[0]), .out_ready_i(taken[0]), .out_data(queued)
  );

  assign request_valid_o = sent[0];
  assign in_ready_o = taken[0];
  assign request = controller_i ? {ends_plane_i, row_i, count_i, column_i, slice_i} : queued;

  cfb #(.Lanes(Lanes), .Side(Side)) cfb (
      .state_o(states_o[1*B+:B]), .in_ready_o(taken[0]),
      .in_valid_i(controller_i ? in_valid_i : offered[0]),
      .slice_i(request[0+:I]), .column_i(request[I+:I]), .count_i(request[2*I+:I]),
      .row_i(request[H+:I]), .ends_plane_i(request[H+I]),
      .out_valid_o(sent[1]), .out_ready_i(accepted[1]),
      .x_o(unused_addresses[0+:I]), .y_o(unused_addresses[I+:I]), .z_o(unused_addresses[2*I+:I]),
      .slice_o(beam_in[0+:I]), .column_o(beam_in[I+:I]), .count_o(beam_in[2*I+:I]),
      .ends_plane_o(beam_in[H]), .voxel_o(beam_in[H+1+:Row]), .*
  );

  crossing #(.Width(Beam)) to_bus (
      .rst_ni, .in_clk_i(clk_i), .out_clk_i(bus_clk_i), .stall_i(stall_i[1]),
      .in_valid_i(sent[1]), .in_ready_o(accepted[1]), .in_data(beam_in),
      .out_valid_o(offered[1]), .out_ready_i(taken[1]), .out_data(beam)
  );

  fast_bus #(.Lanes(Lanes)) fast_bus (
      .clk_i(bus_clk_i), .state_o(states_o[2*B+:B]), .in_valid_i(offered[1]), .in_ready_o(taken[1]),
      .slice_i(beam[0+:I]), .column_i(beam[I+:I]), .count_i(beam[2*I+:I]),
      .ends_plane_i(beam[H]), .voxel_i(beam[H+1+:Row]),
      .out_valid_o(sent[2]), .out_ready_i(accepted[2]),
      .slice_o(aligned_in[0+:I]), .ray_o(aligned_in[I+:I]), .count_o(aligned_in[2*I+:I]),
      .ends_plane_o(aligned_in[H]), .voxel_o(aligned_in[H+1+:Row]), .*
  );

  crossing #(.Width(Beam)) from_bus (
      .rst_ni, .in_clk_i(bus_clk_i), .out_clk_i(clk_i), .stall_i(stall_i[2]),
      .in_valid_i(sent[2]), .in_ready_o(accepted[2]), .in_data(aligned_in),
      .out_valid_o(offered[2]), .out_ready_i(taken[2]), .out_data(aligned)
  );

  skewed_buffer #(.Lanes(Lanes), .Side(Side)) skewed_buffer (
      .state_o(states_o[3*B+:B]), .in_valid_i(offered[2]), .in_ready_o(taken[2]),
      .slice_i(aligned[0+:I]), .ray_i(aligned[I+:I]), .count_i(aligned[2*I+:I]),
      .ends_plane_i(aligned[H]), .voxel_i(aligned[H+1+:Row]),
      .out_valid_o(sent[3]), .out_ready_i(accepted[3]),
      .slice_o(rays_in[0+:I]), .ray_o(rays_in[I+:I]), .scanline_o(rays_in[2*I+:I]),
      .upper_left_o(rays_in[H+:Row]), .upper_right_o(rays_in[H+Row+:Row]),
      .lower_left_o(rays_in[H+2*Row+:Row]), .lower_right_o(rays_in[H+3*Row+:Row]),
      .behind_o(rays_in[H+4*Row+:4*V]), .weight_x_o(rays_in[H+4*Row+4*V+:Lanes*W]),
      .weight_y_o(rays_in[Rays-1-:Lanes*W]), .*
  );

  channel #(.Width(Rays), .Depth(ChannelDepth)) to_trilin (
      .clk_i, .rst_ni, .stall_i(stall_i[3]),
      .in_valid_i(sent[3]), .in_ready_o(accepted[3]), .in_data(rays_in),
      .out_valid_o(offered[3]), .out_ready_i(taken[3]), .out_data(rays)
  );

  trilin #(.Lanes(Lanes)) trilin (
      .state_o(states_o[4*B+:B]), .in_valid_i(offered[3]), .in_ready_o(taken[3]),
      .slice_i(rays[0+:I]), .ray_i(rays[I+:I]), .scanline_i(rays[2*I+:I]),
      .upper_left_i(rays[H+:Row]), .upper_right_i(rays[H+Row+:Row]),
      .lower_left_i(rays[H+2*Row+:Row]), .lower_right_i(rays[H+3*Row+:Row]),
      .behind_i(rays[H+4*Row+:4*V]), .weight_x_i(rays[H+4*Row+4*V+:Lanes*W]),
      .weight_y_i(rays[Rays-1-:Lanes*W]),
      .out_valid_o(sent[4]), .out_ready_i(accepted[4]),
      .slice_o(samples_in[0+:I]), .ray_o(samples_in[I+:I]), .scanline_o(samples_in[2*I+:I]),
      .sample_o(samples_in[H+:Row]), .*
  );

  channel #(.Width(H + Row), .Depth(ChannelDepth)) to_shader (
      .clk_i, .rst_ni, .stall_i(stall_i[4]),
      .in_valid_i(sent[4]), .in_ready_o(accepted[4]), .in_data(samples_in),
      .out_valid_o(offered[4]), .out_ready_i(taken[4]), .out_data(samples)
  );

  abc_shader #(.Lanes(Lanes), .Side(Side)) abc_shader (
      .state_o(states_o[5*B+:B]), .in_valid_i(offered[4]), .in_ready_o(taken[4]),
      .slice_i(samples[0+:I]), .ray_i(samples[I+:I]), .scanline_i(samples[2*I+:I]),
      .sample_i(samples[H+:Row]),
      .out_valid_o(sent[5]), .out_ready_i(accepted[5]),
      .slice_o(leaves_in[0+:I]), .ray_o(leaves_in[I+:I]), .scanline_o(leaves_in[2*I+:I]),
      .red_o(leaves_in[H+:Row]), .green_o(leaves_in[H+Row+:Row]),
      .blue_o(leaves_in[H+2*Row+:Row]), .alpha_o(leaves_in[H+3*Row+:Row]), .*
  );

  channel #(.Width(H + 4 * Row), .Depth(ChannelDepth)) to_cone (
      .clk_i, .rst_ni, .stall_i(stall_i[5]),
      .in_valid_i(sent[5]), .in_ready_o(accepted[5]), .in_data(leaves_in),
      .out_valid_o(offered[5]), .out_ready_i(taken[5]), .out_data(leaves)
  );

  cone #(.Lanes(Lanes), .Side(Side)) cone (
      .state_o(states_o[6*B+:B]), .in_valid_i(offered[5]), .in_ready_o(taken[5]),
      .slice_i(leaves[0+:I]), .ray_i(leaves[I+:I]), .scanline_i(leaves[2*I+:I]),
      .red_i(leaves[H+:Row]), .green_i(leaves[H+Row+:Row]),
      .blue_i(leaves[H+2*Row+:Row]), .alpha_i(leaves[H+3*Row+:Row]), .*
  );

endmodule
