// The renderer's sequencer. It asks the memory for each voxel of a job's box once: in raster order,
// or by mini-blocks. A request a cycle, from the cycle after job_start_i.
module box_sequencer #(
    parameter int Lanes      = 4,                       // Pipelines.
    parameter int MiniBlocks = 1,                       // 0 leaves only the raster order.
    parameter int IndexBits  = renderer_pkg::IndexBits  // Derived: do not set it.
) (
    input  logic                             clk_i,    // Clock.
    input  logic                             rst_ni,   // Synchronous reset.
    output logic [common_pkg::StateBits-1:0] state_o,  // What this cycle is charged to.

    input logic                 job_start_i,         // Begins a job.
    input logic [IndexBits-1:0] job_first_column_i,  // Its first column: even, with mini-blocks.
    input logic [IndexBits-1:0] job_columns_i,       // Its columns,
    input logic [IndexBits-1:0] rows_i,              // rows
    input logic [IndexBits-1:0] slices_i,            // and slices.
    input logic [          1:0] axis_i,              // The volume's axis that slices lie across.
    input logic                 reversed_i,          // The highest slice on it comes first.
    input logic                 mini_blocks_i,       // Asks by mini-blocks.

    output logic                 out_valid_o,  // A request is on offer.
    input  logic                 out_ready_i,  // The memory takes it.
    output logic [IndexBits-1:0] x_o,          // The first voxel's x,
    output logic [IndexBits-1:0] y_o,          // y
    output logic [IndexBits-1:0] z_o,          // and z.
    output logic [IndexBits-1:0] count_o,      // The voxels: two apart with mini-blocks.
    output logic                 ends_beam_o,  // It is the last of a beam of voxels or mini-blocks,
    output logic                 last_o        // or of the job.
);

  localparam int StateBits = common_pkg::StateBits;

  // The next request in either order.
  typedef struct packed {
    logic                 valid;
    logic [IndexBits-1:0] column;  // From the job's first.
    logic [IndexBits-1:0] row;
    logic [IndexBits-1:0] depth;
    logic                 ends_beam;
    logic                 last;
  } request_t;

  request_t raster, blocks, chosen;
  logic by_blocks, sends, ends_slice;
  logic [IndexBits-1:0] slice, slices_to_come, columns_left, unused_part, unused_group;

  assign by_blocks = MiniBlocks != 0 && mini_blocks_i;
  assign sends = out_valid_o && out_ready_i;
  assign state_o = sends ? StateBits'(common_pkg::StateBusy)
      : out_valid_o ? StateBits'(common_pkg::StateOutput)
      : StateBits'(common_pkg::StateIdle);

  beam_counter #(
      .Lanes(Lanes)
  ) u_raster (
      .clk_i     (clk_i),
      .rst_ni    (rst_ni),
      .start     (job_start_i && !by_blocks),
      .step      (sends && !by_blocks),
      .columns   (job_columns_i),
      .rows      (rows_i),
      .slices    (slices_i),
      .running   (raster.valid),
      .part      (unused_part),
      .column    (raster.column),
      .row       (raster.row),
      .slice     (slice),
      .ends_row  (raster.ends_beam),
      .ends_slice(ends_slice)
  );

  assign slices_to_come = slices_i - slice - 1'b1;
  assign raster.depth = reversed_i ? slices_to_come : slice;
  assign raster.last = ends_slice && slices_to_come == '0;

  mini_block_counter #(
      .Lanes(Lanes)
  ) u_blocks (
      .clk_i    (clk_i),
      .rst_ni   (rst_ni),
      .start    (job_start_i && by_blocks),
      .step     (sends && by_blocks),
      .columns  (job_columns_i),
      .rows     (rows_i),
      .slices   (slices_i),
      .axis     (axis_i),
      .reversed (reversed_i),
      .running  (blocks.valid),
      .group    (unused_group),
      .column   (blocks.column),
      .row      (blocks.row),
      .depth    (blocks.depth),
      .ends_rows(blocks.ends_beam),
      .ends_job (blocks.last)
  );

  assign chosen = by_blocks ? blocks : raster;
  assign out_valid_o = chosen.valid;
  assign ends_beam_o = chosen.ends_beam;
  assign last_o = chosen.last;
  assign columns_left = job_columns_i - chosen.column;

  beam_address #(
      .Lanes(Lanes)
  ) u_address (
      .axis  (axis_i),
      .column(job_first_column_i + chosen.column),
      .row   (chosen.row),
      .depth (chosen.depth),
      .left  (by_blocks ? (columns_left + 1'b1) >> 1 : columns_left),
      .x     (x_o),
      .y     (y_o),
      .z     (z_o),
      .count (count_o)
  );

endmodule
