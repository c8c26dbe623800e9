// The cubic frame buffer's addressing and arbitration. The modules' storage is outside: a voxel
// asked for in one cycle comes in the next.
//
// In each cycle every module serves the first lane that still needs it. The request is taken in
// the cycle that serves its last lanes, and is on the output CfbLatency cycles later.
module cfb #(
    parameter int Lanes = 8,
    parameter int Side = 256,
    parameter int I = cube3_pkg::IndexBits,
    parameter int V = cube3_pkg::VoxelBits,
    parameter int S = $clog2(Side)
) (
    input  logic                             clk_i,
    input  logic                             rst_ni,
    output logic [common_pkg::StateBits-1:0] state_o,

    input logic [  1:0] mapping_i,
    input logic [  3:0] block_shift_i,
    input logic [  1:0] axis_i,         // That the rays run along,
    input logic         reversed_i,     // and whether against it,
    input logic [I-1:0] base_i,         // from this coordinate.

    output logic [    Lanes-1:0] bank_read_o,
    output logic [Lanes*3*S-1:0] bank_address_o,
    input  logic [  Lanes*V-1:0] bank_voxel_i,
    output logic                 bank_waited_o,   // These reads are conflicts.

    input  logic         in_valid_i,
    output logic         in_ready_o,
    input  logic [I-1:0] slice_i, row_i, column_i, count_i,
    input  logic         ends_plane_i,

    output logic               out_valid_o,
    input  logic               out_ready_i,
    output logic [      I-1:0] x_o, y_o, z_o, slice_o, column_o, count_o,
    output logic               ends_plane_o,
    output logic [Lanes*V-1:0] voxel_o
);

  localparam int L = $clog2(Lanes);
  localparam int B = common_pkg::StateBits;

  logic [I-1:0] depth, x, y, z;
  logic [Lanes*L-1:0] banks, banks_q;
  logic [Lanes-1:0] wanted, pending, granted, served_q, arriving_q, wanted_q;
  logic moves, last_round, reads, taken_q;
  logic [B-1:0] pipe_state;

  assign depth = reversed_i ? base_i - slice_i : base_i + slice_i;
  assign {z, y, x} = axis_i == 2'd2 ? {depth, row_i, column_i}
      : axis_i == 2'd1 ? {row_i, depth, column_i} : {row_i, column_i, depth};

  assign pending = in_valid_i ? wanted & ~served_q : '0;
  assign last_round = granted == pending;
  assign reads = !last_round || moves;
  assign in_ready_o = last_round && moves;
  assign bank_waited_o = served_q != '0;
  assign state_o = last_round ? pipe_state : cube3_pkg::StateConflict[B-1:0];

  // For each module: whether a pending lane needs it, and the first that does.
  logic [Lanes*(L+1)-1:0] claims;
  logic [Lanes*3*S-1:0] addresses;

  for (genvar index = 0; index < Lanes; index++) begin : lane
    localparam logic [L-1:0] Index = L'(index);
    logic [L-1:0] own, winner;
    logic [Lanes-1:0] asking;

    cfb_address #(.Lanes(Lanes), .S(S)) place (
        .mapping(mapping_i), .block_shift(block_shift_i), .first({z[S-1:0], y[S-1:0], x[S-1:0]}),
        .along_y(axis_i == 2'd0), .lane(Index), .bank(own), .address(addresses[index*3*S+:3*S])
    );
    assign banks[index*L+:L] = own;
    assign wanted[index] = I'(index) < count_i;
    assign granted[index] = pending[index] && claims[own*(L+1)+:L] == Index;

    // Module `index`.
    for (genvar other = 0; other < Lanes; other++) begin : ask
      assign asking[other] = pending[other] && banks[other*L+:L] == Index;
    end
    assign winner = first_of(asking);
    assign claims[index*(L+1)+:L+1] = {asking != '0, winner};
    assign bank_read_o[index] = reads && claims[index*(L+1)+L];
    assign bank_address_o[index*3*S+:3*S] = addresses[winner*3*S+:3*S];

    // Voxels gather while the request waits. A whole beam has a register of its own, so that the
    // next can gather while the output is held.
    logic [V-1:0] gathered_q, whole_q, out_q, gathered, whole;
    assign gathered = arriving_q[index] ? bank_voxel_i[banks_q[index*L+:L]*V+:V] : gathered_q;
    assign whole = !taken_q ? whole_q : wanted_q[index] ? gathered : '0;
    assign voxel_o[index*V+:V] = out_q;
    always_ff @(posedge clk_i) begin
      gathered_q <= gathered;
      whole_q <= whole;
      if (moves) out_q <= whole;
    end
  end

  function automatic logic [L-1:0] first_of(input logic [Lanes-1:0] asking);
    first_of = '0;
    for (int other = Lanes - 1; other >= 0; other--) begin
      first_of = asking[other] ? L'(other) : first_of;
    end
  endfunction

  pipe_control #(.Latency(cube3_pkg::CfbLatency), .Width(6 * I + 1)) control (
      .clk_i, .rst_ni, .out_valid_o, .out_ready_i, .state_o(pipe_state), .moves_o(moves),
      .in_valid_i(in_valid_i && last_round), .yields_i(1'b1),
      .in_data ({x, y, z, slice_i, column_i, count_i, ends_plane_i}),
      .out_data({x_o, y_o, z_o, slice_o, column_o, count_o, ends_plane_o})
  );

  always_ff @(posedge clk_i) begin
    if (!rst_ni || in_ready_o) served_q <= '0;
    else if (reads) served_q <= served_q | granted;
    arriving_q <= reads ? granted : '0;
    banks_q <= banks;
    wanted_q <= wanted;
    taken_q <= in_valid_i && in_ready_o;
  end

`ifdef VERILATOR
  // Every round serves some lane, so a request ends.
  assert property (@(posedge clk_i) disable iff (!rst_ni) in_valid_i |-> granted != '0);
`endif

endmodule
