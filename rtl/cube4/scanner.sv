// The box scanner. It walks a triangle's box in raster order, lanes_i voxels a cycle, and says
// which way it moved so that the distance units can follow. The box stays on the input until its
// last beam. Latency 1.
module scanner #(
    parameter int C = cube4_pkg::CoordinateBits
) (
    input  logic                             clk_i,
    input  logic                             rst_ni,
    input  logic [                    C-1:0] lanes_i,
    output logic [common_pkg::StateBits-1:0] state_o,

    input  logic           in_valid_i,
    output logic           in_ready_o,
    input  logic [3*C-1:0] first_i,      // x, y and z of the first beam, from the lowest bits,
    input  logic [3*C-1:0] final_i,      // and of the last.
    input  logic           ends_pass_i,

    output logic                           out_valid_o,
    input  logic                           out_ready_i,
    output logic [                3*C-1:0] at_o,
    output logic [cube4_pkg::MoveBits-1:0] move_o,
    output logic                           ends_box_o,
    output logic                           ends_pass_o
);

  localparam int M = cube4_pkg::MoveBits;

  logic in_box_q;
  logic moves, steps, ends_box;
  logic [C-1:0] x, y, z;
  logic [M-1:0] move;
  logic [3*C-1:0] at_d;

  assign {z, y, x} = at_o;
  assign {move, at_d} =
        !in_box_q ? {cube4_pkg::MoveStart[M-1:0], first_i}
      : x != final_i[0+:C] ? {cube4_pkg::MoveX[M-1:0], z, y, x + lanes_i}
      : y != final_i[C+:C] ? {cube4_pkg::MoveY[M-1:0], z, y + 1'b1, first_i[0+:C]}
      : {cube4_pkg::MoveZ[M-1:0], z + 1'b1, first_i[0+:2*C]};
  assign ends_box = at_d == final_i;
  assign steps = moves && in_valid_i;
  assign in_ready_o = steps && ends_box;

  pipe_control #(.Latency(1), .Width(M + 2)) control (
      .clk_i, .rst_ni, .yields_i(1'b1), .in_valid_i, .out_valid_o, .out_ready_i, .state_o,
      .in_data ({move, ends_box, ends_box && ends_pass_i}),
      .out_data({move_o, ends_box_o, ends_pass_o}),
      .moves_o (moves)
  );

  always_ff @(posedge clk_i) begin
    if (!rst_ni) in_box_q <= 1'b0;
    else if (steps) in_box_q <= !ends_box;
    if (steps) at_o <= at_d;
  end

endmodule
