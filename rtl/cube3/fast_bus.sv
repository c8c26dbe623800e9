// The Fast Bus. It holds a partial beam for bus_cycles_i of its own clock, and lines its voxels up
// with their discrete rays: a shear only numbers them, and de-fanning also closes the gaps left by
// voxels that lie between rays. The beam is on the output BusLatency cycles after the last.
module fast_bus #(
    parameter int Lanes = 8,
    parameter int I = cube3_pkg::IndexBits,
    parameter int V = cube3_pkg::VoxelBits
) (
    input  logic                             clk_i,
    input  logic                             rst_ni,
    output logic [common_pkg::StateBits-1:0] state_o,

    input logic [I-1:0] bus_cycles_i,

    // The X template: the first ray at or after a column, and which voxels from there are on one.
    output logic [    I-1:0] shear_slice_o, shear_column_o,
    input  logic [    I-1:0] shear_ray_i,
    input  logic [Lanes-1:0] shear_keep_i,

    input  logic               in_valid_i,
    output logic               in_ready_o,
    input  logic [      I-1:0] slice_i, column_i, count_i,
    input  logic               ends_plane_i,
    input  logic [Lanes*V-1:0] voxel_i,

    output logic               out_valid_o,
    input  logic               out_ready_i,
    output logic [      I-1:0] slice_o, ray_o, count_o,
    output logic               ends_plane_o,
    output logic [Lanes*V-1:0] voxel_o
);

  localparam int L = $clog2(Lanes);
  localparam int B = common_pkg::StateBits;

  logic [I-1:0] spent_q;
  logic moves, served;
  logic [B-1:0] pipe_state;
  logic [Lanes-1:0] keep;
  logic [L:0] kept;
  logic [Lanes*V-1:0] aligned;

  assign shear_slice_o = slice_i;
  assign shear_column_o = column_i;
  assign served = !in_valid_i || spent_q == bus_cycles_i;
  assign in_ready_o = moves && served;
  assign state_o = served ? pipe_state : common_pkg::StateBusy[B-1:0];

  function automatic logic [L:0] ones(input logic [Lanes-1:0] bits);
    ones = '0;
    for (int index = 0; index < Lanes; index++) ones = ones + (L + 1)'(bits[index]);
  endfunction

  // Each voxel moves down by the number of gaps before it: by 1 in the first step if that number
  // is odd, then by 2, and so on. No two voxels ever meet in a lane.
  localparam int E = 1 + L + V;
  for (genvar step = 0; step <= L; step++) begin : shift
    logic [Lanes*E-1:0] entries;
    for (genvar index = 0; index < Lanes; index++) begin : lane
      if (step == 0) begin : load
        logic [L-1:0] gaps;
        assign keep[index] = shear_keep_i[index] && I'(index) < count_i;
        assign gaps = L'(ones(~keep & ~({Lanes{1'b1}} << index)));
        assign entries[index*E+:E] = keep[index] ? {1'b1, gaps, voxel_i[index*V+:V]} : '0;
      end else begin : move
        logic [E-1:0] own, above;
        assign own = shift[step-1].entries[index*E+:E];
        assign above = E'(shift[step-1].entries >> (index + (1 << (step - 1))) * E);
        assign entries[index*E+:E] = above[V+step-1] ? above : own[V+step-1] ? '0 : own;
      end
      if (step == L) begin : unload
        assign aligned[index*V+:V] = entries[index*E+E-1] ? V'(entries[index*E+:E-1]) : '0;
      end
    end
  end
  assign kept = ones(keep);

  pipe_control #(.Latency(cube3_pkg::BusLatency), .Width(3 * I + 1 + Lanes * V)) control (
      .clk_i, .rst_ni, .out_valid_o, .out_ready_i, .state_o(pipe_state), .moves_o(moves),
      .in_valid_i(in_valid_i && served), .yields_i(1'b1),
      .in_data ({slice_i, shear_ray_i, I'(kept), ends_plane_i, aligned}),
      .out_data({slice_o, ray_o, count_o, ends_plane_o, voxel_o})
  );

  always_ff @(posedge clk_i) begin
    if (!rst_ni || in_ready_o) spent_q <= I'(1);
    else if (!served) spent_q <= spent_q + 1'b1;
  end

endmodule
