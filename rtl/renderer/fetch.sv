// The fetch unit, for a memory in mini-blocks. The modules give Lanes mini-blocks side by side, a
// voxel of each in a cycle, and so two rows of two slices at once. This unit writes them into a
// buffer of two slices, and gives those out one after the other, in ordinary partial beams.
//
// A pair of rows can be read once it is whole, and written again once it has been read from both
// slices. An answer in and a partial beam out in each cycle, with a latency of 2.
module fetch #(
    parameter int Lanes     = 4,                        // Pipelines.
    parameter int Side      = 256,                      // Most rows: 8, 16, 32...
    parameter int Columns   = Side,                     // Most columns in a job.
    parameter int IndexBits = renderer_pkg::IndexBits,  // Derived: do not set it.
    parameter int ValueBits = renderer_pkg::ValueBits   // Derived: do not set it.
) (
    input  logic                             clk_i,    // Clock.
    input  logic                             rst_ni,   // Synchronous reset.
    output logic [common_pkg::StateBits-1:0] state_o,  // What this cycle is charged to.

    input logic                 job_start_i,         // Begins a job.
    input logic [IndexBits-1:0] job_first_column_i,  // Its first column, which is even.
    input logic [IndexBits-1:0] job_columns_i,       // Its columns,
    input logic [IndexBits-1:0] rows_i,              // rows
    input logic [IndexBits-1:0] slices_i,            // and slices.
    input logic [          1:0] axis_i,              // The volume's axis that slices lie across.
    input logic                 reversed_i,          // The highest slice on it comes first.

    input  logic                       in_valid_i,  // The next request's answer is on offer.
    output logic                       in_ready_o,  // The buffer has room for it.
    input  logic [Lanes*ValueBits-1:0] voxel_i,     // One corner of each mini-block.

    output logic                       out_valid_o,  // A partial beam is on offer.
    input  logic                       out_ready_i,  // The receiver takes it.
    output logic [      IndexBits-1:0] x_o,          // Its first voxel's x,
    output logic [      IndexBits-1:0] y_o,          // y
    output logic [      IndexBits-1:0] z_o,          // and z.
    output logic [      IndexBits-1:0] count_o,      // How many voxels it has.
    output logic [Lanes*ValueBits-1:0] voxel_o       // Those voxels, and zeros after them.
);

  localparam int RowBits = $clog2(Side);
  localparam int WordBits = Lanes * ValueBits;
  localparam int Groups = (Columns + 2 * Lanes - 1) / (2 * Lanes);
  localparam int Depth = Groups * 2 * Side;
  localparam int AddressBits = $clog2(Depth);

  // ---- Which answer comes in, and which partial beam goes out.

  logic moves, takes, can_give, gives;
  logic [IndexBits-1:0] in_group, in_column, in_row, in_depth;
  logic in_ends_rows, unused_running, unused_ends_job;

  mini_block_counter #(
      .Lanes(Lanes)
  ) u_answers (
      .clk_i    (clk_i),
      .rst_ni   (rst_ni),
      .start    (job_start_i),
      .step     (takes),
      .columns  (job_columns_i),
      .rows     (rows_i),
      .slices   (slices_i),
      .axis     (axis_i),
      .reversed (reversed_i),
      .running  (unused_running),
      .group    (in_group),
      .column   (in_column),
      .row      (in_row),
      .depth    (in_depth),
      .ends_rows(in_ends_rows),
      .ends_job (unused_ends_job)
  );

  logic unused_bits;
  assign unused_bits =
      ^{in_column[IndexBits-1:1], in_row[IndexBits-1:RowBits], in_depth[IndexBits-1:1]};

  logic [IndexBits-1:0] part, column, row, slice, depth, x, y, z, count;
  logic running, ends_row, ends_slice;

  beam_counter #(
      .Lanes(Lanes)
  ) u_beams (
      .clk_i     (clk_i),
      .rst_ni    (rst_ni),
      .start     (job_start_i),
      .step      (gives),
      .columns   (job_columns_i),
      .rows      (rows_i),
      .slices    (slices_i),
      .running   (running),
      .part      (part),
      .column    (column),
      .row       (row),
      .slice     (slice),
      .ends_row  (ends_row),
      .ends_slice(ends_slice)
  );

  assign depth = reversed_i ? slices_i - slice - 1'b1 : slice;

  beam_address #(
      .Lanes(Lanes)
  ) u_address (
      .axis  (axis_i),
      .column(job_first_column_i + column),
      .row   (row),
      .depth (depth),
      .left  (job_columns_i - column),
      .x     (x),
      .y     (y),
      .z     (z),
      .count (count)
  );

  // ---- The pairs of rows that the buffer holds.

  logic [IndexBits-1:0] filled_d, filled_q;
  logic in_last_slice, fills, frees;

  // Of the two in the buffer. At an odd end of the volume there is only one.
  assign in_last_slice = slice + 1'b1 == slices_i || depth[0] != reversed_i;

  // In the last slice each pair is freed as it is read, so the next is always the oldest.
  assign can_give = running && filled_q > (in_last_slice ? '0 : row >> 1);
  assign gives = moves && can_give;
  assign in_ready_o = filled_q < (rows_i + 1'b1) >> 1;
  assign takes = in_valid_i && in_ready_o;

  assign fills = takes && in_ends_rows;
  assign frees = gives && in_last_slice && (ends_slice || (ends_row && row[0]));
  assign filled_d = filled_q + IndexBits'(fills) - IndexBits'(frees);

  always_ff @(posedge clk_i) filled_q <= rst_ni ? filled_d : '0;

  pipe_control #(
      .Latency(renderer_pkg::FetchLatency),
      .Width  (4 * IndexBits)
  ) u_control (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .in_valid_i (takes || can_give),
      .yields_i   (can_give),
      .in_data    ({x, y, z, count}),
      .out_valid_o(out_valid_o),
      .out_ready_i(out_ready_i),
      .out_data   ({x_o, y_o, z_o, count_o}),
      .moves_o    (moves),
      .state_o    (state_o)
  );

  // ---- Stage 1 reads a group's row. One bank has the even columns and the other the odd ones, so
  // an answer is a word of one bank.

  logic [2*WordBits-1:0] group_row;
  logic [IndexBits-1:0] count_q;
  logic second_half_q;

  for (genvar bank = 0; bank < 2; bank++) begin : gen_bank
    logic [WordBits-1:0] word;

    ram #(
        .Width(WordBits),
        .Depth(Depth)
    ) u_ram (
        .clk_i        (clk_i),
        .write        (takes && in_column[0] == 1'(bank)),
        .write_address(AddressBits'({in_group, in_depth[0], in_row[RowBits-1:0]})),
        .write_data   (voxel_i),
        .read         (gives),
        .read_address (AddressBits'({part >> 1, depth[0], row[RowBits-1:0]})),
        .read_data    (word)
    );

    for (genvar block = 0; block < Lanes; block++) begin : gen_block
      assign group_row[(2*block+bank)*ValueBits+:ValueBits] = word[block*ValueBits+:ValueBits];
    end
  end

  always_ff @(posedge clk_i) begin
    if (gives) begin
      count_q       <= count;
      second_half_q <= part[0];
    end
  end

  // ---- Stage 2 takes the half of that row which is the partial beam.

  for (genvar lane = 0; lane < Lanes; lane++) begin : gen_lane
    logic [ValueBits-1:0] voxel_d, voxel_q;

    assign voxel_d = IndexBits'(lane) >= count_q ? '0
        : second_half_q ? group_row[(Lanes+lane)*ValueBits+:ValueBits]
        : group_row[lane*ValueBits+:ValueBits];

    always_ff @(posedge clk_i) if (moves) voxel_q <= voxel_d;
    assign voxel_o[lane*ValueBits+:ValueBits] = voxel_q;
  end

endmodule
