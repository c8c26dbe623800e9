// The ray projection cone: a binary tree over a ray's samples. Its first levels join the lanes of
// a partial ray. The rest are folded in time, a node each, which holds a front half until its back
// half comes. The pixel is taken from level levels_i, that many cycles and one after the last part.
module cone #(
    parameter int Lanes = 8,
    parameter int Side = 256,
    parameter int I = cube3_pkg::IndexBits,
    parameter int V = cube3_pkg::VoxelBits
) (
    input  logic                             clk_i,
    input  logic                             rst_ni,
    output logic [common_pkg::StateBits-1:0] state_o,

    input logic [  2:0] join_i,
    input logic [  3:0] levels_i,
    input logic [I-1:0] last_part_i,

    input  logic               in_valid_i,
    output logic               in_ready_o,
    input  logic [      I-1:0] scanline_i, ray_i, slice_i,
    input  logic [Lanes*V-1:0] red_i, green_i, blue_i, alpha_i,

    output logic         out_valid_o,
    input  logic         out_ready_i,
    output logic [I-1:0] scanline_o, ray_o,
    output logic [V-1:0] red_o, green_o, blue_o, alpha_o
);

  localparam int B = common_pkg::StateBits;
  localparam int L = $clog2(Lanes);
  localparam int Levels = $clog2(Side);
  localparam int N = 4 * V;
  localparam int Root = 1 + 2 * I + N;

  logic moves;
  logic [(Levels+1)*Root-1:0] roots;

  assign {out_valid_o, scanline_o, ray_o, alpha_o, blue_o, green_o, red_o} =
      roots[levels_i*Root+:Root];
  assign moves = !out_valid_o || out_ready_i;
  assign in_ready_o = moves;
  assign state_o = !moves ? common_pkg::StateOutput[B-1:0]
      : in_valid_i ? common_pkg::StateBusy[B-1:0] : common_pkg::StateIdle[B-1:0];

  for (genvar number = 0; number <= Levels; number++) begin : level
    localparam int Nodes = number < L ? Lanes >> number : 1;
    logic [Nodes*N-1:0] nodes;
    logic in_use, valid, valid_q, ends_ray, ends_ray_q;
    logic [2*I-1:0] place, place_q;

    assign in_use = 5'(number) < 5'(levels_i) + 1'b1;
    assign roots[number*Root+:Root] = {valid_q && ends_ray_q, place_q, nodes[0+:N]};
    always_ff @(posedge clk_i) begin
      if (moves) {valid_q, ends_ray_q, place_q} <= {valid && in_use, ends_ray, place};
      if (!rst_ni) valid_q <= 1'b0;
    end

    if (number == 0) begin : leaves
      assign {valid, place} = {in_valid_i, scanline_i, ray_i};
      assign ends_ray = slice_i >> L == last_part_i;
      for (genvar index = 0; index < Lanes; index++) begin : lane
        delay #(.Width(N)) leaf (
            .clk_i, .moves, .out_data(nodes[index*N+:N]),
            .in_data({alpha_i[index*V+:V], blue_i[index*V+:V],
                      green_i[index*V+:V], red_i[index*V+:V]})
        );
      end
    end else if (number <= L) begin : across
      assign {valid, ends_ray, place} =
          {level[number-1].valid_q, level[number-1].ends_ray_q, level[number-1].place_q};
      for (genvar index = 0; index < Nodes; index++) begin : pair
        cone_node node (
            .clk_i, .moves_i(moves), .join_i, .joined_o(nodes[index*N+:N]),
            .front_i(level[number-1].nodes[2*index*N+:N]),
            .back_i(level[number-1].nodes[(2*index+1)*N+:N])
        );
      end
    end else begin : folded
      logic arrives, holding_q;
      logic [N-1:0] newest, held_q;

      assign {arrives, ends_ray, place} =
          {level[number-1].valid_q, level[number-1].ends_ray_q, level[number-1].place_q};
      assign newest = level[number-1].nodes;
      assign valid = arrives && (holding_q || ends_ray);
      cone_node node (
          .clk_i, .moves_i(moves), .join_i, .joined_o(nodes),
          .front_i(holding_q ? held_q : newest), .back_i(holding_q ? newest : '0)
      );
      always_ff @(posedge clk_i) begin
        if (moves && arrives) {holding_q, held_q} <= {!valid, newest};
        if (!rst_ni) holding_q <= 1'b0;
      end
    end
  end

endmodule
