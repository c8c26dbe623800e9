// The region comparators: for each lane, which part of the triangle is nearest, and the three
// lengths whose squares add up to the distance from it. A beam a cycle; latency RegionLatency.
module region #(
    parameter int Lanes = 1,
    parameter int FractionBits = 22,
    parameter int C = cube4_pkg::CoordinateBits,
    parameter int D = cube4_pkg::DistanceBits,
    parameter int R = cube4_pkg::RegionBits,
    parameter int O = cube4_pkg::OperandBits
) (
    input  logic                             clk_i,
    input  logic                             rst_ni,
    output logic [common_pkg::StateBits-1:0] state_o,

    input  logic               in_valid_i,
    output logic               in_ready_o,
    input  logic [    3*C-1:0] at_i,
    input  logic               ends_pass_i,
    input  logic [    3*D-1:0] length_i,
    input  logic [  Lanes-1:0] in_box_i,
    input  logic [Lanes*D-1:0] a_i, b_i, c_i, d_i, e_i, f_i, g_i,

    output logic               out_valid_o,
    input  logic               out_ready_i,
    output logic [    3*C-1:0] at_o,
    output logic               ends_pass_o,
    output logic [Lanes*R-1:0] region_o,
    output logic [Lanes*O-1:0] normal_o, across_o, along_o
);

  pipe_control #(.Latency(cube4_pkg::RegionLatency), .Width(3 * C + 1)) control (
      .clk_i, .rst_ni, .yields_i(1'b1), .in_valid_i, .out_valid_o, .out_ready_i, .state_o,
      .in_data ({at_i, ends_pass_i}),
      .out_data({at_o, ends_pass_o}),
      .moves_o (in_ready_o)
  );

  for (genvar index = 0; index < Lanes; index++) begin : lane
    region_lane #(.FractionBits(FractionBits)) unit (
        .clk_i,
        .moves(in_ready_o),
        .length(length_i),
        .in_box(in_box_i[index]),
        .a(a_i[index*D+:D]),
        .along_edge({d_i[index*D+:D], c_i[index*D+:D], b_i[index*D+:D]}),
        .across_edge({g_i[index*D+:D], f_i[index*D+:D], e_i[index*D+:D]}),
        .nearest(region_o[index*R+:R]),
        .normal(normal_o[index*O+:O]),
        .across(across_o[index*O+:O]),
        .along(along_o[index*O+:O])
    );
  end

endmodule
