// The Cube-4 voxelization pipeline, with all its control. Outside it are the host, which sets up
// each triangle, and the voxel memory.
//
//   box ─► scanner ─► distance_unit ─► region ─► density_lut ─► write_back ─► out
//                planes ─┘                                    answer ─┘
module voxelizer #(
    parameter int Lanes = 4,
    parameter int FractionBits = 22,
    parameter int TableBits = 11,
    parameter int QueueDepth = 16,
    parameter int ChannelDepth = 2,
    parameter int C = cube4_pkg::CoordinateBits,
    parameter int D = cube4_pkg::DistanceBits,
    parameter int V = cube4_pkg::DensityBits
) (
    input logic       clk_i,
    input logic       rst_ni,
    input logic [3:0] stall_i,  // For tests: stalls the channel after each of the first four units.

    // For performance counters: each unit's state, the scanner's in the lowest bits; a pulse for
    // each hazard; and the region of each voxel that reaches write_back's channel.
    output logic [    5*common_pkg::StateBits-1:0] states_o,
    output logic                                   hazard_o,
    output logic [Lanes*cube4_pkg::RegionBits-1:0] region_o,

    input logic                 table_write_i,
    input logic [TableBits-1:0] table_index_i,
    input logic [        V-1:0] table_entry_i,
    input logic                 floating_i,
    input logic [         31:0] core_i,

    input  logic           in_valid_i,
    output logic           in_ready_o,
    input  logic [3*C-1:0] first_i,
    input  logic [3*C-1:0] final_i,
    input  logic           ends_pass_i,

    input  logic                           planes_valid_i,
    output logic                           planes_ready_o,
    input  logic [cube4_pkg::Planes*D-1:0] start_i, step_lane_i, step_x_i, step_y_i, step_z_i,
    input  logic [                3*D-1:0] length_i,
    input  logic [                2*C-1:0] columns_i,

    input  logic               answer_valid_i,
    output logic               answer_ready_o,
    input  logic [Lanes*V-1:0] stored_i,

    output logic                             out_valid_o,
    input  logic                             out_ready_i,
    output logic [cube4_pkg::AccessBits-1:0] access_o,
    output logic [                  3*C-1:0] at_o,
    output logic [              Lanes*V-1:0] voxel_o
);

  localparam int B = common_pkg::StateBits;
  localparam int M = cube4_pkg::MoveBits;

  // The bits of one field in all lanes.
  localparam int Regions = Lanes * cube4_pkg::RegionBits;
  localparam int Operands = Lanes * cube4_pkg::OperandBits;
  localparam int Plane = Lanes * D;

  // Each channel's entries start with the beam's place and the end of the pass.
  localparam int H = 3 * C + 1;
  localparam int Step = H + M + 1;
  localparam int Distances = H + 3 * D + Lanes + 7 * Plane;
  localparam int Nearest = H + Regions + 3 * Operands;
  localparam int Densities = H + Lanes * V;

  logic [3:0] sent, accepted, offered, taken;
  logic [Step-1:0] step_in, step;
  logic [Distances-1:0] distances_in, distances;
  logic [Nearest-1:0] nearest_in, nearest;
  logic [Densities-1:0] densities_in, densities;
  logic in_reach, grows;

  scanner scanner (
      .clk_i, .rst_ni, .lanes_i(C'(Lanes)), .state_o(states_o[0*B+:B]),
      .in_valid_i, .in_ready_o, .first_i, .final_i, .ends_pass_i,
      .out_valid_o(sent[0]), .out_ready_i(accepted[0]),
      .ends_pass_o(step_in[0]), .at_o(step_in[H-1:1]),
      .move_o(step_in[H+:M]), .ends_box_o(step_in[H+M])
  );

  channel #(.Width(Step), .Depth(ChannelDepth)) steps (
      .clk_i, .rst_ni, .stall_i(stall_i[0]),
      .in_valid_i(sent[0]), .in_ready_o(accepted[0]), .in_data(step_in),
      .out_valid_o(offered[0]), .out_ready_i(taken[0]), .out_data(step)
  );

  distance_unit #(.Lanes(Lanes)) distance_unit (
      .clk_i, .rst_ni, .first_lane_i(C'(0)), .state_o(states_o[1*B+:B]),
      .in_valid_i(offered[0]), .in_ready_o(taken[0]),
      .ends_pass_i(step[0]), .at_i(step[H-1:1]), .move_i(step[H+:M]), .ends_box_i(step[H+M]),
      .planes_valid_i, .planes_ready_o, .length_i, .columns_i,
      .start_i, .step_lane_i, .step_x_i, .step_y_i, .step_z_i,
      .out_valid_o(sent[1]), .out_ready_i(accepted[1]),
      .ends_pass_o(distances_in[0]), .at_o(distances_in[H-1:1]),
      .a_o(distances_in[H+0*Plane+:Plane]),
      .b_o(distances_in[H+1*Plane+:Plane]),
      .c_o(distances_in[H+2*Plane+:Plane]),
      .d_o(distances_in[H+3*Plane+:Plane]),
      .e_o(distances_in[H+4*Plane+:Plane]),
      .f_o(distances_in[H+5*Plane+:Plane]),
      .g_o(distances_in[H+6*Plane+:Plane]),
      .length_o(distances_in[H+7*Plane+:3*D]),
      .in_box_o(distances_in[Distances-1-:Lanes])
  );

  channel #(.Width(Distances), .Depth(ChannelDepth)) to_region (
      .clk_i, .rst_ni, .stall_i(stall_i[1]),
      .in_valid_i(sent[1]), .in_ready_o(accepted[1]), .in_data(distances_in),
      .out_valid_o(offered[1]), .out_ready_i(taken[1]), .out_data(distances)
  );

  region #(.Lanes(Lanes), .FractionBits(FractionBits)) region (
      .clk_i, .rst_ni, .state_o(states_o[2*B+:B]),
      .in_valid_i(offered[1]), .in_ready_o(taken[1]),
      .ends_pass_i(distances[0]), .at_i(distances[H-1:1]),
      .a_i(distances[H+0*Plane+:Plane]),
      .b_i(distances[H+1*Plane+:Plane]),
      .c_i(distances[H+2*Plane+:Plane]),
      .d_i(distances[H+3*Plane+:Plane]),
      .e_i(distances[H+4*Plane+:Plane]),
      .f_i(distances[H+5*Plane+:Plane]),
      .g_i(distances[H+6*Plane+:Plane]),
      .length_i(distances[H+7*Plane+:3*D]),
      .in_box_i(distances[Distances-1-:Lanes]),
      .out_valid_o(sent[2]), .out_ready_i(accepted[2]),
      .ends_pass_o(nearest_in[0]), .at_o(nearest_in[H-1:1]),
      .normal_o(nearest_in[H+0*Operands+:Operands]),
      .across_o(nearest_in[H+1*Operands+:Operands]),
      .along_o(nearest_in[H+2*Operands+:Operands]),
      .region_o(nearest_in[H+3*Operands+:Regions])
  );

  channel #(.Width(Nearest), .Depth(ChannelDepth)) to_filter (
      .clk_i, .rst_ni, .stall_i(stall_i[2]),
      .in_valid_i(sent[2]), .in_ready_o(accepted[2]), .in_data(nearest_in),
      .out_valid_o(offered[2]), .out_ready_i(taken[2]), .out_data(nearest)
  );

  density_lut #(.Lanes(Lanes), .TableBits(TableBits)) density_lut (
      .clk_i, .rst_ni, .state_o(states_o[3*B+:B]),
      .table_write_i, .table_index_i, .table_entry_i, .floating_i, .core_i,
      .in_valid_i(offered[2]), .in_ready_o(taken[2]),
      .ends_pass_i(nearest[0]), .at_i(nearest[H-1:1]),
      .normal_i(nearest[H+0*Operands+:Operands]),
      .across_i(nearest[H+1*Operands+:Operands]),
      .along_i(nearest[H+2*Operands+:Operands]),
      .region_i(nearest[H+3*Operands+:Regions]),
      .out_valid_o(sent[3]), .out_ready_i(accepted[3]),
      .ends_pass_o(densities_in[0]), .at_o(densities_in[H-1:1]),
      .density_o(densities_in[H+:Lanes*V]), .region_o
  );

  channel #(.Width(Densities), .Depth(ChannelDepth)) to_write_back (
      .clk_i, .rst_ni, .stall_i(stall_i[3]),
      .in_valid_i(sent[3]), .in_ready_o(accepted[3]), .in_data(densities_in),
      .out_valid_o(offered[3]), .out_ready_i(taken[3]), .out_data(densities)
  );

  write_back #(.Lanes(Lanes), .QueueDepth(QueueDepth)) write_back (
      .clk_i, .rst_ni, .state_o(states_o[4*B+:B]), .hazard_o,
      .in_reach_o(in_reach), .in_reach_i(in_reach), .grows_o(grows), .grows_i(grows),
      .in_valid_i(offered[3]), .in_ready_o(taken[3]),
      .ends_pass_i(densities[0]), .at_i(densities[H-1:1]), .density_i(densities[H+:Lanes*V]),
      .answer_valid_i, .answer_ready_o, .stored_i,
      .out_valid_o, .out_ready_i, .access_o, .at_o, .voxel_o
  );

endmodule
