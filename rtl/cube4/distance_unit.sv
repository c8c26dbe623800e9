// Seven incremental distance units for each lane. Each holds its voxel's distance from one plane,
// and adds the step for the way that the scanner moved. The steps are read where they wait on the
// planes input, which is taken with the box's last beam. A beam a cycle; latency 1.
module distance_unit #(
    parameter int Lanes = 1,
    parameter int Slice = 0,  // 1 for a slice of a wider unit, whose lanes start at first_lane_i.
    parameter int C = cube4_pkg::CoordinateBits,
    parameter int D = cube4_pkg::DistanceBits
) (
    input  logic                             clk_i,
    input  logic                             rst_ni,
    input  logic [                    C-1:0] first_lane_i,
    output logic [common_pkg::StateBits-1:0] state_o,

    input  logic                           in_valid_i,
    output logic                           in_ready_o,
    input  logic [                3*C-1:0] at_i,
    input  logic [cube4_pkg::MoveBits-1:0] move_i,
    input  logic                           ends_box_i,
    input  logic                           ends_pass_i,

    input  logic                           planes_valid_i,
    output logic                           planes_ready_o,
    input  logic [cube4_pkg::Planes*D-1:0] start_i,         // At lane 0 of the first beam.
    input  logic [cube4_pkg::Planes*D-1:0] step_lane_i,
    input  logic [cube4_pkg::Planes*D-1:0] step_x_i,
    input  logic [cube4_pkg::Planes*D-1:0] step_y_i,
    input  logic [cube4_pkg::Planes*D-1:0] step_z_i,
    input  logic [                3*D-1:0] length_i,
    input  logic [                2*C-1:0] columns_i,       // The box's first and last x.

    output logic               out_valid_o,
    input  logic               out_ready_i,
    output logic [    3*C-1:0] at_o,
    output logic               ends_pass_o,
    output logic [    3*D-1:0] length_o,
    output logic [  Lanes-1:0] in_box_o,
    output logic [Lanes*D-1:0] a_o, b_o, c_o, d_o, e_o, f_o, g_o
);

  localparam int M = cube4_pkg::MoveBits;
  localparam int Planes = cube4_pkg::Planes;

  logic moves, steps;
  logic [Planes*D-1:0] step;
  logic [Planes*Lanes*D-1:0] distances;

  assign in_ready_o = moves && planes_valid_i;
  assign steps = in_ready_o && in_valid_i;
  assign planes_ready_o = steps && ends_box_i;
  assign step = move_i == cube4_pkg::MoveX[M-1:0] ? step_x_i
      : move_i == cube4_pkg::MoveY[M-1:0] ? step_y_i : step_z_i;
  assign {g_o, f_o, e_o, d_o, c_o, b_o, a_o} = distances;

  pipe_control #(.Latency(1), .Width(3 * C + 1 + 3 * D)) control (
      .clk_i, .rst_ni, .yields_i(1'b1), .out_valid_o, .out_ready_i, .state_o,
      .in_valid_i(in_valid_i && planes_valid_i),
      .in_data   ({at_i, ends_pass_i, length_i}),
      .out_data  ({at_o, ends_pass_o, length_o}),
      .moves_o   (moves)
  );

  for (genvar index = 0; index < Lanes; index++) begin : lane
    logic [C-1:0] number, x;
    logic in_box_q;

    assign number = (Slice != 0 ? first_lane_i : '0) + C'(index);
    assign x = at_i[0+:C] + number;
    assign in_box_o[index] = in_box_q;
    always_ff @(posedge clk_i) if (steps) in_box_q <= columns_i[0+:C] <= x && x <= columns_i[C+:C];

    for (genvar which = 0; which < Planes; which++) begin : plane
      logic [D-1:0] distance_q;

      assign distances[(which*Lanes+index)*D+:D] = distance_q;
      // The lane's number is a constant, so its product is a few adders.
      always_ff @(posedge clk_i) begin
        if (steps) begin
          distance_q <= move_i == cube4_pkg::MoveStart[M-1:0]
              ? start_i[which*D+:D] + step_lane_i[which*D+:D] * D'(number)
              : distance_q + step[which*D+:D];
        end
      end
    end
  end

endmodule
