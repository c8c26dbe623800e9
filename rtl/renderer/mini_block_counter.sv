// Counts through a job's requests to a memory in mini-blocks of 2 × 2 × 2 voxels. It goes through
// groups of Lanes mini-blocks in raster order. A group has a request for each corner, in the order
// of the memory: x fastest, then y, then z. Corners outside the job's box are skipped.
module mini_block_counter #(
    parameter int Lanes     = 4,                       // Mini-blocks in a group.
    parameter int IndexBits = renderer_pkg::IndexBits  // Derived: do not set it.
) (
    input  logic                 clk_i,      // Clock.
    input  logic                 rst_ni,     // Synchronous reset.
    input  logic                 start,      // Goes to the job's first request.
    input  logic                 step,       // Goes to the next.
    input  logic [IndexBits-1:0] columns,    // The job's voxels along a row, from an even column,
    input  logic [IndexBits-1:0] rows,       // its rows in a slice,
    input  logic [IndexBits-1:0] slices,     // and its slices.
    input  logic [          1:0] axis,       // The volume's axis that the slices lie across.
    input  logic                 reversed,   // The slice with the highest coordinate comes first.
    output logic                 running,    // Low before the start, and after the last step.
    output logic [IndexBits-1:0] group,      // The group's number in its row.
    output logic [IndexBits-1:0] column,     // The first voxel's column, from the job's first,
    output logic [IndexBits-1:0] row,        // its row,
    output logic [IndexBits-1:0] depth,      // and its coordinate on that axis.
    output logic                 ends_rows,  // This is the last request of a pair of rows,
    output logic                 ends_job    // or of all.
);

  function automatic logic [IndexBits-1:0] pairs_in(input logic [IndexBits-1:0] voxels);
    pairs_in = (voxels + 1'b1) >> 1;
  endfunction

  // In mini-blocks.
  logic [IndexBits-1:0] block_column, block_row, block_slice, block_depth, slices_to_come;
  logic ends_group, last_of_row, last_of_slice;

  beam_counter #(
      .Lanes(Lanes)
  ) u_groups (
      .clk_i     (clk_i),
      .rst_ni    (rst_ni),
      .start     (start),
      .step      (step && ends_group),
      .columns   (pairs_in(columns)),
      .rows      (pairs_in(rows)),
      .slices    (pairs_in(slices)),
      .running   (running),
      .part      (group),
      .column    (block_column),
      .row       (block_row),
      .slice     (block_slice),
      .ends_row  (last_of_row),
      .ends_slice(last_of_slice)
  );

  assign slices_to_come = pairs_in(slices) - block_slice - 1'b1;
  assign block_depth = reversed ? slices_to_come : block_slice;

  // A corner is a bit for each of x, y and z, from the lowest. The last corner has the bits of the
  // axes along which the group's second voxel is in the box.
  logic two_columns, two_rows, two_slices;
  logic [2:0] corner_d, corner_q, last_corner;

  assign two_columns = (block_column << 1) + 1'b1 != columns;
  assign two_rows = (block_row << 1) + 1'b1 != rows;
  assign two_slices = (block_depth << 1) + 1'b1 != slices;
  assign last_corner = axis == 2'd0 ? {two_rows, two_columns, two_slices}
      : axis == 2'd1 ? {two_rows, two_slices, two_columns}
      : {two_slices, two_rows, two_columns};
  assign ends_group = corner_q == last_corner;

  // The carry passes through the other axes' bits, and after the last corner it leaves 0.
  assign corner_d = start ? '0 : ((corner_q | ~last_corner) + 1'b1) & last_corner;

  always_ff @(posedge clk_i) if (start || step) corner_q <= corner_d;

  assign column = IndexBits'({block_column, axis == 2'd0 ? corner_q[1] : corner_q[0]});
  assign row = IndexBits'({block_row, axis == 2'd2 ? corner_q[1] : corner_q[2]});
  assign depth = IndexBits'({block_depth, corner_q[axis]});
  assign ends_rows = ends_group && last_of_row;
  assign ends_job = ends_group && last_of_slice && slices_to_come == '0;

endmodule
