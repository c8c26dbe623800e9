// The TRILIN units: for each lane, four interpolations along the discrete rays, two across them
// and one between the planes. A partial ray a cycle; latency TrilinLatency.
module trilin #(
    parameter int Lanes = 1,
    parameter int I = cube3_pkg::IndexBits,
    parameter int V = cube3_pkg::VoxelBits,
    parameter int W = cube_pkg::WeightBits
) (
    input  logic                             clk_i,
    input  logic                             rst_ni,
    output logic [common_pkg::StateBits-1:0] state_o,

    input logic [W-1:0] offset_i,

    input  logic               in_valid_i,
    output logic               in_ready_o,
    input  logic [      I-1:0] scanline_i, ray_i, slice_i,
    input  logic [Lanes*V-1:0] upper_left_i, upper_right_i, lower_left_i, lower_right_i,
    input  logic [    4*V-1:0] behind_i,
    input  logic [Lanes*W-1:0] weight_x_i, weight_y_i,

    output logic               out_valid_o,
    input  logic               out_ready_i,
    output logic [      I-1:0] scanline_o, ray_o, slice_o,
    output logic [Lanes*V-1:0] sample_o
);

  localparam int Ray = (Lanes + 1) * V;

  logic [4*Ray-1:0] rays;

  assign rays = {behind_i[3*V+:V], lower_right_i, behind_i[2*V+:V], lower_left_i,
                 behind_i[1*V+:V], upper_right_i, behind_i[0*V+:V], upper_left_i};

  pipe_control #(.Latency(cube3_pkg::TrilinLatency), .Width(3 * I)) control (
      .clk_i, .rst_ni, .in_valid_i, .yields_i(1'b1), .out_valid_o, .out_ready_i, .state_o,
      .in_data({scanline_i, ray_i, slice_i}), .out_data({scanline_o, ray_o, slice_o}),
      .moves_o(in_ready_o)
  );

  for (genvar index = 0; index < Lanes; index++) begin : lane
    logic [4*V-1:0] along;
    logic [2*V-1:0] across;
    logic [W-1:0] weight_x, weight_y;

    delay #(.Width(W), .Depth(1)) x (
        .clk_i, .moves(in_ready_o), .in_data(weight_x_i[index*W+:W]), .out_data(weight_x)
    );
    delay #(.Width(W), .Depth(2)) y (
        .clk_i, .moves(in_ready_o), .in_data(weight_y_i[index*W+:W]), .out_data(weight_y)
    );
    for (genvar ray = 0; ray < 4; ray++) begin : discrete
      lerp slices (
          .clk_i, .moves(in_ready_o), .weight(offset_i), .between(along[ray*V+:V]),
          .a(rays[ray*Ray+index*V+:V]), .b(rays[ray*Ray+(index+1)*V+:V])
      );
    end
    for (genvar side = 0; side < 2; side++) begin : plane
      lerp neighbours (
          .clk_i, .moves(in_ready_o), .weight(weight_x), .between(across[side*V+:V]),
          .a(along[2*side*V+:V]), .b(along[(2*side+1)*V+:V])
      );
    end
    lerp planes (
        .clk_i, .moves(in_ready_o), .weight(weight_y), .between(sample_o[index*V+:V]),
        .a(across[0+:V]), .b(across[V+:V])
    );
  end

endmodule
